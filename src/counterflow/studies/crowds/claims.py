"""What a user would ask of a model, held against the runs that no fit has seen."""

from collections.abc import Iterator

import xarray as xr

from counterflow.storage.results import Results
from counterflow.studies.verdicts import Claim, numbers, spread, value

#: The aim for the mean error in flow; and how near the measured inversion must be met, in 1/m².
AIM, NEAR = 0.1, 0.4


def claims(results: Results) -> Iterator[Claim]:
    board, real = results.table("scoreboard"), results.table("landmarks")
    for name in board.model.values:
        published, fitted = (board.sel(model=name, variant=v) for v in ("published", "calibrated"))
        yield Claim(
            claim=f"Calibrated, {name} gives the flow of real crowds",
            published="measured runs from 0.4 to 2.6/m², left out of the fit",
            measured=f"mean error {_errors(fitted)}",
            uncertainty=f"both flows together: {spread(fitted.error, '.1%')}, over the runs",
            criterion=f"the mean error is within {AIM:.0%} in each flow",
            holds=max(value(fitted.one_way_error), value(fitted.two_way_error)) <= AIM,
            figure="comparison",
            note=f"Fitted: {fitted.parameters.item()}; length unit {fitted.metres:.2f} m, time "
            f"unit {fitted.seconds:.3f} s; error on the fitted runs {fitted.fit_error:.1%}. As "
            f"published, the error is {_errors(published)}.",
        )
        yield Claim(
            claim=f"Calibrated, {name} shows the flow inversion and does not lock up",
            published=f"real crowds invert at {numbers(real.inversion, '.2f')}/m² and never lock "
            "up",
            measured=_landmarks(fitted),
            uncertainty="read off curves that are interpolated between the simulated densities",
            criterion=f"an inversion within {NEAR}/m² of the measured one, and no lock-up up to "
            "2.6/m²",
            holds=abs(fitted.inversion - real.inversion) <= NEAR and fitted.lock_up.isnull(),
            figure="scoreboard",
            note=f"As published: {_landmarks(published)}.",
        )


def _errors(row: xr.Dataset) -> str:
    one, two = (numbers(error, ".1%") for error in (row.one_way_error, row.two_way_error))
    return f"{one} one-way and {two} two-way"


def _landmarks(row: xr.Dataset) -> str:
    found = {"inversion": row.inversion, "lock-up": row.lock_up}
    return ", ".join(
        f"{name} at {at:.2f}/m²" if at.notnull() else f"no {name}" for name, at in found.items()
    )
