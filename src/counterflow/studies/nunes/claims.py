"""The claims of Nunes, Piet and Scipio."""

from collections.abc import Iterator

import xarray as xr

from counterflow.storage.results import Results
from counterflow.studies.nunes import published
from counterflow.studies.verdicts import Claim, numbers, parts, spread, value

#: The slides' points rest on one to five runs, and single runs scatter by about this much.
TOLERANCE = 0.1
CAUSE = (
    "Revision 0f3d011 of the authors' program credits a trace to whoever stands in the next row; "
    "which revision made the slides is not recorded. With that trace (see the figure program_trace)"
)


def claims(results: Results) -> Iterator[Claim]:
    yield from _density(results)
    yield from _bias(results)
    yield from _congestion(results)
    yield from _size(results)


def _density(results: Results) -> Iterator[Claim]:
    order = results.aggregate("density").lane_order
    other = results.aggregate("program_density").lane_order.sel(density=slice(0.35, None))
    sparse, dense = (value(order).sel(density=span) for span in (slice(0.2), slice(0.35, None)))
    yield Claim(
        claim="Lanes form at low density, and none from 0.35",
        published="order above 0.9 up to density 0.2, about 0 from 0.35",
        measured=f"order {numbers(sparse, '.2f')} up to 0.2; {numbers(dense, '.2f')} from 0.35",
        uncertainty=spread(order, ".2f"),
        criterion="order above 0.5 up to density 0.2, and within 0.1 of 0 from 0.35",
        holds=(sparse > 0.5).all() and (abs(dense) < 0.1).all(),
        figure="order_vs_density",
        note=f"{CAUSE} the order from 0.35 is {numbers(other, '.2f')}.",
    )
    yield _matches(results, "density", published.ORDER_BY_DENSITY)


def _bias(results: Results) -> Iterator[Claim]:
    order = results.aggregate("bias").lane_order
    _, low, high = parts(order)
    yield Claim(
        claim="A forward bias raises lane order",
        published="from 0.076 at bias 1 to 0.978 at 2000",
        measured=f"from {numbers(order.isel(bias=0))} to {numbers(order.isel(bias=-1))}",
        uncertainty=spread(order, ".2f"),
        criterion="the last interval is above the first, and none is below the one before it",
        holds=low[-1] > high[0] and (high.values[1:] >= low.values[:-1]).all(),
        figure="order_vs_bias",
    )
    yield _matches(results, "bias", published.ORDER_BY_BIAS)


def _matches(results: Results, axis: str, target: xr.DataArray) -> Claim:
    order, other = (results.aggregate(prefix + axis).lane_order for prefix in ("", "program_"))
    miss, other_miss = (abs(value(estimate) - target) for estimate in (order, other))
    return Claim(
        claim=f"Lane order against {axis} has the published values",
        published=numbers(target, ".2f"),
        measured=numbers(order, ".2f"),
        uncertainty=spread(order, ".2f"),
        criterion=f"every point within {TOLERANCE} of the published one",
        holds=(miss <= TOLERANCE).all(),
        figure=f"order_vs_{axis}",
        note=f"{CAUSE} the order is {numbers(other, '.2f')}, and the mean distance from the "
        f"published values is {other_miss.mean():.3f} in place of {miss.mean():.3f}. The program "
        "also averages the order over rows, not pedestrians.",
    )


def _congestion(results: Results) -> Iterator[Claim]:
    critical, other = (
        results.aggregate(name, "fundamental_diagram").critical_density
        for name in ("flux", "program_flux")
    )
    half, other_half = (
        results.aggregate(name, "boundary_density").position.sel(phase="jammed", edge="first")
        for name in ("flux", "program_flux")
    )
    step = float(results.aggregate("flux").density.diff("density").max())
    _, low, high = parts(critical)
    yield Claim(
        claim="Congestion sets in at a critical density of 0.21",
        published=f"{published.CRITICAL_DENSITY}, the peak of the flux",
        measured=f"the flux peaks at {numbers(critical)}; half of the runs jam at {numbers(half)}",
        uncertainty=f"{spread(critical)}, on a grid of {step:.3f}",
        criterion="0.21 lies within half a grid step of the peak's interval",
        holds=low - step / 2 <= published.CRITICAL_DENSITY <= high + step / 2,
        figure="flux",
        note=f"{CAUSE} the flux peaks at {numbers(other)} and half of the runs jam at "
        f"{numbers(other_half)}. The slides have one run at each density.",
    )


def _size(results: Results) -> Iterator[Claim]:
    by_width = results.aggregate("width").lane_order
    yield Claim(
        claim="Corridor width has little effect on lane order",
        published="little change from width 20 to 100",
        measured=f"order from {value(by_width).min():.3f} to {value(by_width).max():.3f}",
        uncertainty=spread(by_width),
        criterion=f"the means span less than {TOLERANCE}",
        holds=value(by_width).max() - value(by_width).min() < TOLERANCE,
        figure="order_vs_width",
    )
    by_length, slope = results.aggregate("length").lane_order, results.table("length_trend").slope
    yield Claim(
        claim="Lane order falls with corridor length",
        published="a fall from length 20 to 100",
        measured=f"from {numbers(by_length.isel(length=0))} to "
        f"{numbers(by_length.isel(length=-1))}; slope {numbers(slope, '.1e')} a cell",
        uncertainty=spread(slope, ".1e"),
        criterion="the interval of the fitted slope is below 0",
        holds=parts(slope)[2] < 0,
        figure="order_vs_length",
    )
