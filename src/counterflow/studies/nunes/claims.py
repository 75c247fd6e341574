"""The claims of Nunes, Piet and Scipio."""

from collections.abc import Iterator

import xarray as xr

from counterflow.studies.nunes import published
from counterflow.studies.verdicts import Claim, numbers, parts, spread, value
from counterflow.workflow.results import Results

#: The slides' points rest on one to five runs, and single runs scatter by about this much.
TOLERANCE = 0.1


def claims(results: Results) -> Iterator[Claim]:
    yield from _density(results)
    yield from _bias(results)
    yield from _congestion(results)
    yield from _size(results)


def _density(results: Results) -> Iterator[Claim]:
    order = results.aggregate("density").lane_order
    sparse, dense = (value(order).sel(density=span) for span in (slice(0.2), slice(0.35, None)))
    yield Claim(
        claim="Lanes form at low density, and none from 0.35",
        published="order above 0.9 up to density 0.2, about 0 from 0.35",
        measured=f"order {numbers(sparse, '.2f')} up to 0.2; {numbers(dense, '.2f')} from 0.35",
        uncertainty=spread(order, ".2f"),
        criterion="order above 0.5 up to density 0.2, and within 0.1 of 0 from 0.35",
        holds=(sparse > 0.5).all() and (abs(dense) < 0.1).all(),
        figure="order_vs_density",
    )
    misfit = results.table("trace_misfit").rms
    yield _matches(
        "Lane order against density has the published values",
        order,
        published.ORDER_BY_DENSITY,
        "order_vs_density",
        "The slides' program deposits and diffuses its trace differently from their equations, "
        "which are what runs here. The curve depends on the trace's strength: at k_D = "
        f"{numbers(misfit.k_d, 'g')} its rms distance from the published one is "
        f"{numbers(misfit, '.2f')}.",
    )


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
    yield _matches(
        "Lane order against bias has the published values",
        order,
        published.ORDER_BY_BIAS,
        "order_vs_bias",
        "The slides' program lays its trace differently, and averages the order over rows, not "
        "over pedestrians.",
    )


def _matches(
    claim: str, order: xr.DataArray, target: xr.DataArray, figure: str, note: str
) -> Claim:
    excess = value(order) - target
    return Claim(
        claim=claim,
        published=numbers(target, ".2f"),
        measured=numbers(order, ".2f"),
        uncertainty=spread(order, ".2f"),
        criterion=f"every point within {TOLERANCE} of the published one",
        holds=(abs(excess) <= TOLERANCE).all(),
        figure=figure,
        note=f"Ours less theirs runs from {excess.min():+.2f} to {excess.max():+.2f}. {note}",
    )


def _congestion(results: Results) -> Iterator[Claim]:
    critical = results.aggregate("flux", "fundamental_diagram").critical_density
    half = results.aggregate("flux", "boundary_density").position.sel(phase="jammed", edge="first")
    weaker = results.aggregate("trace_flux", "fundamental_diagram").critical_density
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
        note=f"The trace decides it: at k_D = {numbers(weaker.k_d, 'g')} the peak is at "
        f"{numbers(weaker)}, and the slides' program lays its trace differently from their "
        "equations. That program's flux, width × ρ² × v, peaks at "
        f"{numbers(results.table('squared_flux').critical_density)} in our runs.",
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
        measured=f"from {numbers(by_length.isel(length=0))} to {numbers(by_length.isel(length=-1))}; "
        f"slope {numbers(slope, '.1e')} a cell",
        uncertainty=spread(slope, ".1e"),
        criterion="the interval of the fitted slope is below 0",
        holds=parts(slope)[2] < 0,
        figure="order_vs_length",
    )
