"""What a user would ask of a model, answered from its scorecard."""

from collections.abc import Iterator

import xarray as xr

from counterflow.real_crowds.cases import CASES, LANES
from counterflow.studies.crowds import GENERAL, ON_TRIAL, VARIANTS
from counterflow.studies.crowds.leaderboard import entry_name
from counterflow.study import Claim, Results, numbers, parts, spread


def claims(results: Results) -> Iterator[Claim]:
    board = results.table("leaderboard")
    general = board.sel(entry=entry_name(*GENERAL))
    for name, case in CASES.items():
        row = general.sel(case=name)
        yield Claim(
            claim=f"With the preset general, the collision-free model passes the case {name}",
            published=case.title
            + f": the real runs scatter by {row.scatter.item():.1%}" * bool(row.scatter.notnull()),
            measured=f"mean error {numbers(row.test_error, '.1%')}, and "
            f"{numbers(row.stalled, '.1%')} of the runs stall",
            uncertainty=spread(row.test_error, ".0%"),
            criterion=f"on runs left out of the fit, the mean error is within {case.limit:.0%}, "
            "and no run stalls",
            holds=row.passes == 1,
            figure="leaderboard",
        )
    yield Claim(
        claim="With the preset general, the collision-free model forms lanes",
        published="real two-way crowds form lanes at every density",
        uncertainty="the least of the real runs, each a mean over the replicas",
        measured=f"the least lane order is {numbers(general.lane_order.max(), 'z.2f')}",
        criterion=f"lane order is at least {LANES} in each run of the two-way diagram",
        holds=general.lanes.max() == 1,
        figure="leaderboard",
    )
    for model, name in ON_TRIAL.items():
        default, fitted = (board.sel(entry=entry_name(model, variant)) for variant in VARIANTS)
        yield Claim(
            claim=f"Calibrated in corridors, the {name} model passes every case that it can take",
            published="the real runs of the trial",
            measured=_passed(fitted),
            uncertainty=spread(fitted.test_error, ".0%"),
            criterion="in each, the error on the test half is within the limit, and no run stalls",
            holds=_passes_all(fitted),
            control=("the default parameters", _passes_all(default)),
            figure="leaderboard",
            note=f"At its defaults, {_passed(default)}.",
        )
    yield _presets(results.table("fitted"))


def _passes_all(card: xr.Dataset) -> bool:
    return bool(card.passed == parts(card.error)[0].count())


def _passed(card: xr.Dataset) -> str:
    names = ", ".join(card.case.values[card.passes.values == 1]) or "none"
    return f"of {int(parts(card.error)[0].count())} cases it passes {names}"


def _presets(table: xr.Dataset) -> Claim:
    fitted, low, high = parts(table.fitted)
    rounding = 1e-3 * abs(fitted)
    inside = (table.preset >= low - rounding) & (table.preset <= high + rounding)
    outside = (fitted.notnull() & ~inside).to_series()
    names = [" ".join(pair) for pair in outside.index[outside]]
    return Claim(
        claim="The values of the presets are those that the fits find",
        published="the values in the package, with which the trials and the curves are run",
        measured=f"{int(inside.sum())} of {int(fitted.count())} values lie in the fits' intervals",
        uncertainty="the 95% interval of each fitted value",
        criterion="every value lies in its interval",
        holds=not names,
        figure="scoreboard",
        note=f"Outside: {', '.join(names)}." if names else "",
    )
