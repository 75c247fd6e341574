"""The claims of Nunes, Piet and Scipio, each judged by their equations and by their program."""

from collections.abc import Callable, Iterator

import xarray as xr

from counterflow.storage.results import Results
from counterflow.studies.evidence import found, left_out, steady_mean, steady_shares
from counterflow.studies.nunes import published
from counterflow.studies.verdicts import EXACT, Claim, each, listed, numbers, parts, spread, value

#: The slides' points rest on one to five runs, and single runs scatter by about this much.
TOLERANCE = 0.1
RULES = {"the slides' equations": "", "the program's trace": "program_"}
UNSTATED = (
    "which rule for the trace made the plots: the slides' equations, or that of revision 0f3d011 "
    "of the authors' program, which credits a trace to whoever stands in the next row"
)

Estimates = dict[str, xr.DataArray]


def claims(results: Results) -> Iterator[Claim]:
    yield _trace(results)
    yield from _density(results)
    yield from _bias(results)
    yield _congestion(results)
    yield from _size(results)


def _orders(results: Results, axis: str) -> Estimates:
    return {
        rule: steady_mean(results, prefix + axis, "lane_order") for rule, prefix in RULES.items()
    }


def _by_rule(
    results: Results, sweep: str, estimates: Estimates, meets: Callable[[xr.DataArray], object]
) -> dict:
    """The fields that every claim fills in the same way."""
    names = [prefix + sweep for prefix in RULES.values()]
    widest = xr.concat(
        list(estimates.values()), "rule", join="outer", coords="minimal", compat="override"
    )
    return {
        "measured": "; ".join(f"{rule}: {numbers(one, '.2f')}" for rule, one in estimates.items()),
        "uncertainty": f"{spread(widest, '.2f')}; {left_out(results, *names)}",
        "unstated": UNSTATED,
        "holds": {rule: meets(one) for rule, one in estimates.items()},
    }


def _trace(results: Results) -> Claim:
    trace = results.table("trace_table").trace
    miss = abs(trace - list(published.TRACE)).max("behind")
    best, name = trace.isel(miss.argmin(...)), "α = {diffusion:g}, δ = {decay:g}"
    return Claim(
        claim="The trace behind a walker has the values of the slides' table",
        published=numbers(list(published.TRACE), ".2f"),
        measured=f"{numbers(trace.sel(diffusion=0.3, decay=0.3), '.2f')} at the program's α = δ = "
        f"0.3; nearest are {numbers(best, '.2f')}, at α = {best.diffusion:g} and δ = "
        f"{best.decay:g}",
        uncertainty=EXACT,
        criterion="all five within 0.02, after a walk of five steps",
        unstated="the table's α and δ (each from 0.1 to 0.4)",
        holds=each(miss <= 0.02, name),
        figure="fields",
    )


def _density(results: Results) -> Iterator[Claim]:
    def meets(lanes: xr.DataArray) -> bool:
        sparse, dense = (value(lanes).sel(density=span) for span in (slice(0.2), slice(0.35, None)))
        return bool((sparse > 0.5).all() and (dense < 0.25).all())

    shares = {rule: steady_shares(results, f"{p}density") for rule, p in RULES.items()}
    lanes = {rule: share.sel(phase="lanes") for rule, share in shares.items()}
    jammed = next(iter(shares.values())).sel(phase="jammed")
    yield Claim(
        claim="Lanes form at low density, and none from 0.35",
        published="order above 0.9 up to density 0.2, about 0 from 0.35",
        criterion="the share of runs with lanes is over a half up to density 0.2, and under a "
        "quarter from 0.35",
        control=("the share of runs that jam", meets(jammed)),
        figure="order_vs_density",
        note="The values are shares of runs, at densities from 0.05 to 0.5. Near the transition a "
        "run has either full lanes or a jam, so no run is like the mean.",
        **_by_rule(results, "density", lanes, meets),
    )
    yield _matches(results, "density", published.ORDER_BY_DENSITY)


def _bias(results: Results) -> Iterator[Claim]:
    def rises(order: xr.DataArray) -> bool:
        return bool(parts(order)[1][-1] - parts(order)[2][0] > 0.45)

    yield Claim(
        claim="A forward bias raises lane order",
        published="from 0.076 at bias 1 to 0.978 at 2000",
        criterion="the last interval is above the first by 0.45, which is half of the published "
        "rise",
        control=("the sweep of the width", rises(steady_mean(results, "width", "lane_order"))),
        figure="order_vs_bias",
        **_by_rule(results, "bias", _orders(results, "bias"), rises),
    )
    yield _matches(results, "bias", published.ORDER_BY_BIAS)


def _matches(results: Results, axis: str, target: xr.DataArray) -> Claim:
    def meets(order: xr.DataArray) -> bool:
        return bool((abs(value(order) - target) <= TOLERANCE).all())

    orders = _orders(results, axis)
    misses = ", ".join(
        f"{abs(value(o) - target).mean():.3f} with {rule}" for rule, o in orders.items()
    )
    return Claim(
        claim=f"Lane order against {axis} has the published values",
        published=numbers(target, ".2f"),
        criterion=f"every point within {TOLERANCE} of the published one",
        control=("an order of 1 throughout", meets(xr.ones_like(next(iter(orders.values()))))),
        figure=f"order_vs_{axis}",
        note=f"The mean distance is {misses}. The published points rest on one to five runs, and "
        "the program averages the order over rows, not pedestrians.",
        **_by_rule(results, axis, orders, meets),
    )


def _congestion(results: Results) -> Claim:
    half = {rule: found(results, f"{prefix}jam") for rule, prefix in RULES.items()}
    peaks = [
        results.aggregate(f"{p}flux", "fundamental_diagram").peak_flux_density
        for p in RULES.values()
    ]
    step = float(published.FLUX.density.diff("density").max())
    return Claim(
        claim="Congestion sets in at a critical density of 0.21",
        published=f"{published.CRITICAL_DENSITY}, on a grid of {step:.3f}",
        measured="half of the runs jam at "
        + ", ".join(f"{numbers(d)} with {rule}" for rule, d in half.items()),
        uncertainty=f"{spread(xr.concat(list(half.values()), 'rule'))}; "
        + left_out(results, searches=("jam", "program_jam")),
        criterion="half of the runs jam within one step of that grid from 0.21",
        unstated=UNSTATED,
        holds={
            rule: abs(value(d) - published.CRITICAL_DENSITY) <= step for rule, d in half.items()
        },
        figure="flux",
        note=f"The mean flux peaks at {' and '.join(map(numbers, peaks))}.",
    )


def _size(results: Results) -> Iterator[Claim]:
    def is_level(order: xr.DataArray) -> bool:
        return bool(value(order).max() - value(order).min() < high - low)

    def falls(order: xr.DataArray) -> bool:
        return bool(parts(order)[1][0] - parts(order)[2][-1] > 0.3)

    (low, high), by_width = published.ORDER_AT_LENGTH_100, _orders(results, "width")
    yield Claim(
        claim="Corridor width has little effect on lane order",
        published=f"all widths from 20 to 100 lie between {low} and {high}",
        criterion="the means span less than those curves do",
        control=("the sweep of the bias", is_level(steady_mean(results, "bias", "lane_order"))),
        figure="order_vs_width",
        **_by_rule(results, "width", by_width, is_level),
    )
    yield Claim(
        claim="A corridor of length 100 has only partial lanes",
        published=f"order from {low} to {high} at every width",
        criterion="the mean over the widths lies in that range",
        control=(
            "length 20",
            low <= value(steady_mean(results, "program_length", "lane_order"))[0] <= high,
        ),
        figure="order_over_time",
        **_by_rule(results, "width", by_width, lambda order: low <= value(order).mean() <= high),
    )
    yield Claim(
        claim="Lane order falls with corridor length",
        published=f"from length {listed(published.ORDER_BY_LENGTH, '{length}')}",
        criterion="the last interval is below the first by 0.3, which is half of the published "
        "fall",
        control=("the sweep of the width", any(map(falls, by_width.values()))),
        figure="order_vs_length",
        **_by_rule(results, "length", _orders(results, "length"), falls),
    )
