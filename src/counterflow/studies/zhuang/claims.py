"""The claims of Zhuang."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from counterflow.models.spin.theory import FULL_LATTICE_TRANSITION, critical_temperature
from counterflow.storage.results import Results
from counterflow.studies.verdicts import EXACT, Claim, numbers, parts, spread, value

DIAGRAM = "fig5g_phase_diagram"


def claims(results: Results) -> Iterator[Claim]:
    yield from _dense(results)
    yield from _counterflow(results)
    yield from _egress(results)


def _dense(results: Results) -> Iterator[Claim]:
    near = results.table("theory_1d").sel(field=0, reduced=slice(0.95, 0.999))
    error = abs(near.eq8 / near.eq7 - 1).max()
    yield Claim(
        claim="Eq. 8 fits Eq. 7 near T_c",
        published="a good fit around the critical point",
        measured=f"within {error:.1%} from 0.95 T_c to T_c",
        uncertainty=EXACT,
        criterion="within 5% from 0.95 T_c to T_c",
        holds=error < 0.05,
        figure="fig3_mean_field",
    )

    lost = results.aggregate("transition", "boundary_temperature").position
    lost = lost.sel(phase="ordered", edge="last")
    ratio = lost / critical_temperature(lost.density)
    _, low, high = parts(ratio)
    readings = (
        f"density {one.density:g}, a = {one.avoidance:g}: {numbers(one, '.2f')}"
        for one in (ratio.sel(case=case) for case in ratio.case)
    )
    yield Claim(
        claim="The simulated critical temperature is 0.4 T_c",
        published="T_c* ≈ 0.4 T_c, for no stated density or a",
        measured="T*/T_c at " + "; ".join(readings),
        uncertainty=f"{spread(ratio, '.2f')}, on a grid of about 0.05",
        criterion="the interval meets 0.35 to 0.45 for at least one density and a",
        holds=((high >= 0.35) & (low <= 0.45)).any(),
        figure="transition",
        note=f"A full lattice is the four-state clock model, with T* = "
        f"{FULL_LATTICE_TRANSITION / 2:.3f} T_c exactly; a lattice of 32 × 32 keeps its order a "
        "little longer. 'none' means no order at any temperature tried. Counting each pair once "
        f"under Eq. 1's factor 1/2 would halve every ratio, to {FULL_LATTICE_TRANSITION / 4:.3f} "
        "on the full lattice.",
    )

    heading = results.aggregate("spontaneous").mean_heading
    cold, hot = heading.isel(temperature=1), heading.isel(temperature=-1)
    runs = results.runs("spontaneous").isel(temperature=1)
    axes = np.unique(np.rint(np.arctan2(runs.mean_flow_y, runs.mean_flow_x) / (np.pi / 2)) % 4).size
    yield Claim(
        claim="Flow arises spontaneously at B = 0",
        published="a steady flow below T_c, in a direction set by chance",
        measured=f"mean heading {numbers(cold, '.2f')} at T = {cold.temperature:g} and "
        f"{numbers(hot, '.2f')} at {hot.temperature:g}; runs took {axes} of the 4 directions",
        uncertainty=spread(cold, ".2f"),
        criterion="above 0.5 when cold, below 0.2 above T_c, and at least 3 directions",
        holds=parts(cold)[1] > 0.5 and parts(hot)[2] < 0.2 and axes >= 3,
        figure="self_organisation",
        note="The flow follows an axis of the lattice, not the diagonal of Eq. 9.",
    )


def _counterflow(results: Results) -> Iterator[Claim]:
    phases = results.aggregate("phases", "phases")
    points = (value(phases.share) > 0.5).sum(["temperature", "count"])
    disputed = int((value(phases.share).max("phase") < 1).sum())
    yield Claim(
        claim="Counterflow has three phases: block, normal and lanes",
        published="three metastable states",
        measured="grid points: " + ", ".join(f"{p} {n}" for p, n in points.to_series().items()),
        uncertainty=f"runs disagree at {disputed} points",
        criterion=f"each holds most runs at 2 or more points ({phases.thresholds})",
        holds=(points >= 2).all(),
        figure=DIAGRAM,
    )
    region = results.table("lane_region")
    yield Claim(
        claim="Lanes form only in a small, roughly rectangular region",
        published="an approximate rectangle at small M and T",
        measured=f"up to M = {region.largest_count:g} and T = {region.largest_temperature:g}: "
        f"{region.area_share:.1%} of the diagram, filling {region.filled:.0%} of its bounding box",
        uncertainty="one grid step on each side",
        criterion="under 10% of the diagram, and at least 75% of its bounding box",
        holds=region.area_share < 0.1 and region.filled >= 0.75,
        figure=DIAGRAM,
    )
    line = results.table("block_boundary")
    yield Claim(
        claim="The boundary of the block phase is linear",
        published="a straight line in the (M, T) plane",
        measured=f"M = {numbers(line.intercept, '.0f')} + {numbers(line.slope, '.0f')} T, "
        f"R² = {numbers(line.r_squared)}",
        uncertainty=f"R²: {spread(line.r_squared)}",
        criterion="R² of a straight line is at least 0.95",
        holds=value(line.r_squared) >= 0.95,
        figure=DIAGRAM,
    )
    transient = results.table("transient")
    peak, last = transient.block.max("frame"), transient.block.isel(frame=-1)
    ordered = results.runs("lanes").lane_order_series.isel(time=-1) > 0.5
    passed: xr.DataArray = (peak >= 0.05) & (last < peak / 5) & ordered
    yield Claim(
        claim="A transient block comes before the lanes",
        published="seen in Fig. 5b to 5d",
        measured=f"in {int(passed.sum())} of {passed.size} runs; the block peaks at "
        f"{numbers(transient.peak, '.2f')} of the crowd and ends at {last.mean():.2f}",
        uncertainty=f"peak: {spread(transient.peak, '.2f')}",
        criterion="in most runs a mixed cluster reaches 5% of the crowd, falls below a fifth of "
        "its peak, and lane order ends above 0.5",
        holds=passed.mean() > 0.5,
        figure="fig5_lanes",
    )


def _egress(results: Results) -> Iterator[Claim]:
    asymmetry = results.table("queue").mean_asymmetry
    control, paper = (asymmetry.sel(alignment=f, avoidance=100) for f in (0, 1))
    yield Claim(
        claim="Egress is lopsided: one side of the queue leaves first",
        published="one side waits until the other has gone",
        measured=f"|left − right| / all = {numbers(paper, '.2f')} with a fifth still inside",
        uncertainty=spread(paper, ".2f"),
        criterion="at f = 1, at least 1/3 (two to one), and above the interval of f = 0",
        holds=value(paper) >= 1 / 3 and parts(paper)[1] > parts(control)[2],
        figure="fig6_egress",
        note="The paper gives no parameters for egress; f = 1 and a = 100 are those of its "
        "counterflow. So strong an avoidance makes people step into any gap, which stirs the "
        f"queue: at f = {numbers(asymmetry.alignment, 'g')} the asymmetry is "
        f"{numbers(asymmetry.sel(avoidance=100), '.2f')} with a = 100, but "
        f"{numbers(asymmetry.sel(avoidance=1), '.2f')} with a = 1.",
    )
    door = results.table("door")
    yield Claim(
        claim="The critical door width is 3 to 4 cells",
        published="3 to 4 cells, 1.2 to 1.6 m",
        measured=f"knee at {numbers(door.knee, '.2f')} cells, {numbers(0.4 * door.knee, '.2f')} m",
        uncertainty=spread(door.knee, ".2f"),
        criterion="the interval of the knee of two lines over widths 1 to 10 meets 3 to 4",
        holds=parts(door.knee)[2] >= 3 and parts(door.knee)[1] <= 4,
        figure="fig7_egress_time",
        note=f"The curve has no scale of its own: time ∝ width^{numbers(door.exponent, '.2f')} "
        f"with R² = {numbers(door.power_r_squared, '.4f')}. A knee therefore depends on the range "
        f"fitted; over widths 1 to 6 it is at {numbers(door.knee_up_to_6, '.2f')}.",
    )
