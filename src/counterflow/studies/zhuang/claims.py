"""The claims of Zhuang."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from counterflow.analysis import estimates
from counterflow.models.spin.theory import FULL_LATTICE_TRANSITION, critical_temperature
from counterflow.storage.results import Results
from counterflow.studies.evidence import found, left_out, steady_runs, steady_shares
from counterflow.studies.verdicts import EXACT, Claim, each, listed, numbers, parts, spread, value
from counterflow.studies.zhuang.analysis import bend, critical_width, filled

DIAGRAM = "fig5g_phase_diagram"
CROWD = "density {density:g}, a = {avoidance:g}"


def claims(results: Results) -> Iterator[Claim]:
    yield from _mean_field(results)
    yield from _order(results)
    yield from _phases(results)
    yield _transient(results)
    yield from _egress(results)


def _mean_field(results: Results) -> Iterator[Claim]:
    line = results.table("theory_1d").sel(field=0)
    near, far = (
        abs(line.eq8 / line.eq7 - 1).sel(reduced=span).max()
        for span in (slice(0.95, 0.999), slice(0.5, 0.55))
    )
    yield Claim(
        claim="Eq. 8 fits Eq. 7 near T_c",
        published="a good fit around the critical point",
        measured=f"within {near:.1%} from 0.95 T_c to T_c",
        uncertainty=EXACT,
        criterion="within 5% from 0.95 T_c to T_c",
        holds=near < 0.05,
        control=("the same at 0.5 T_c", far < 0.05),
        figure="fig3_mean_field",
    )
    error, name = results.table("mean_field_error"), "density {density:g}, B = {field:g}"
    yield Claim(
        claim="Simulation fits the mean field",
        published="a good fit in general, with a lower critical temperature",
        measured=f"mean distance in flow: {listed(error['mean'], name)}",
        uncertainty=left_out(results, "mean_field"),
        criterion="the mean distance over the temperatures is under 0.1",
        unstated="the density (0.8 and 0.95 were tried) and B (0.02, 0.2 and 0.6)",
        holds=each(error["mean"] < 0.1, name),
        control=("a lattice without flow", (error.no_flow < 0.1).any()),
        figure="fig3_mean_field",
        note=f"The largest distance is {error.largest.max():.2f}, between the simulated critical "
        "temperature and that of the theory.",
    )


def _order(results: Results) -> Iterator[Claim]:
    lost = found(results, "critical")
    ratio = lost / critical_temperature(lost.density)
    exact = FULL_LATTICE_TRANSITION / 2
    yield Claim(
        claim="The simulated critical temperature is 0.4 T_c",
        published="T_c* ≈ 0.4 T_c, in a crowd with occasional vacancies",
        measured=f"T*/T_c at {listed(ratio, CROWD)}",
        uncertainty=f"{spread(ratio, '.2f')}; {left_out(results, searches=('critical',))}",
        criterion="T*/T_c is from 0.35 to 0.45",
        unstated="the density (0.9 to 1 were tried) and a (1, and the 100 of its counterflow)",
        holds=each(abs(value(ratio) - 0.4) <= 0.05, CROWD),
        control=(f"the full lattice's exact {exact:.3f}", abs(exact - 0.4) <= 0.05),
        figure="transition",
        note="'none' means that no order was found at any temperature.",
    )

    runs = steady_runs(results, "spontaneous_choices")
    heading = estimates.mean(runs.mean_heading)
    turn = np.rint(xr.apply_ufunc(np.arctan2, runs.mean_flow_y, runs.mean_flow_x) / (np.pi / 2)) % 4
    directions = sum((turn == k).any("replica").astype(int) for k in range(4))
    flows = (parts(heading)[1] > 0.5) & (directions >= 3)
    cold = heading.isel(temperature=0)
    yield Claim(
        claim="Flow arises spontaneously at B = 0",
        published="a steady flow below T_c, in a direction set by chance",
        measured=f"mean heading at T = {cold.temperature:g}: {listed(cold, CROWD)}",
        uncertainty=f"{spread(cold, '.2f')}; {left_out(results, 'spontaneous_choices')}",
        criterion="from a random start the interval is above 0.5, with at least 3 directions taken",
        unstated="the density (0.9 and 0.99 were tried) and a (1 and 100)",
        holds=each(flows.isel(temperature=0), CROWD),
        control=("the same crowds above T_c", flows.isel(temperature=-1).any()),
        figure="self_organisation",
        note="The flow follows an axis of the lattice, not the diagonal of Eq. 9.",
    )


def _phases(results: Results) -> Iterator[Claim]:
    leads = value(steady_shares(results, "phases")) > 0.5
    points, warm = (
        part.sum(["temperature", "count"])
        for part in (leads, leads.sel(temperature=slice(1, None)))
    )
    yield Claim(
        claim="Counterflow has three phases: block, normal and lanes",
        published="three metastable states",
        measured=f"grid points: {listed(points, '{phase}', 'd')}",
        uncertainty=left_out(results, "phases"),
        criterion="each holds most runs at 2 or more points "
        f"({results.aggregate('phases', 'phases').thresholds})",
        holds=(points >= 2).all(),
        control=("the part of the diagram from T = 1 up", (warm >= 2).all()),
        figure=DIAGRAM,
    )

    region, wait = results.table("lane_region"), "{warmup:,d} steps"
    edge = np.linspace(0.1, 0.9, 5)
    searches = ("lanes_fullest", "lanes_hottest")
    yield Claim(
        claim="Lanes form only in a small, roughly rectangular region",
        published="an approximate rectangle at small M and T",
        measured=f"up to M = {numbers(region.largest_count, '.0f')} and T = "
        f"{numbers(region.largest_temperature, '.2f')}; share of the bounding box after "
        f"{listed(region.filled, wait)}",
        uncertainty=f"M: {spread(found(results, searches[0]), '.0f')}; "
        f"{left_out(results, searches=searches)}",
        criterion="the region fills at least 75% of its bounding box, half-way from a triangle",
        unstated="how long the runs last (2,500 and 20,000 steps were tried)",
        holds=each(region.filled >= 0.75, wait),
        control=("a triangle", filled(edge, 1 - edge) >= 0.75),
        figure=DIAGRAM,
    )

    line = results.table("block_boundary")
    spans = {"T up to 1.5": slice(1.5), "T up to 3": slice(3)}
    bends = {name: bend(value(line.position).sel(temperature=span)) for name, span in spans.items()}
    yield Claim(
        claim="The boundary of the block phase is linear",
        published="a straight line in the (M, T) plane",
        measured=f"M = {numbers(line.intercept, '.0f')} + {numbers(line.slope, '.0f')} T; it bows "
        "by "
        + " and ".join(
            f"{numbers(bow, '.1%')} of its rise for {name}" for name, bow in bends.items()
        ),
        uncertainty=f"M: {spread(line.position, '.0f')}; "
        f"{left_out(results, searches=('block_edge',))}",
        criterion="a fitted parabola bows from its chord by under 5% of the rise",
        unstated="the range of temperatures (from 0.3 up to 1.5, and up to 3)",
        holds={name: bow < 0.05 for name, bow in bends.items()},
        control=("M proportional to √T", bend(line.temperature**0.5) < 0.05),
        figure=DIAGRAM,
    )


def _transient(results: Results) -> Claim:
    onset = results.table("onset")
    readings = {
        "a block of the whole crowd": onset.least < 0.3,
        "a partial block": onset.fall > 0.25,
    }
    seen = {name: (block & onset.ordered).mean("replica") > 0.5 for name, block in readings.items()}
    halves = onset.sel(start="halves").mean("replica")
    return Claim(
        claim="A transient block comes before the lanes",
        published="seen in Fig. 5b to 5d",
        measured=f"least speed, over a lone walker's: {listed(halves.least, 'M = {count}')}",
        uncertainty=f"means of {onset.sizes['replica']} runs at T = 0.1, which are meant to drift",
        criterion="most runs end in lanes, after a whole block (speed below 0.3, as in the block "
        "phase) or a partial one (speed falls by a quarter)",
        unstated="M (500, 750 and 1000 were tried), and how much of the crowd a block must hold",
        holds={
            f"{name} at {crowd}": held
            for name, most in seen.items()
            for crowd, held in each(most.sel(start="halves"), "M = {count}").items()
        },
        control=("a random start", any(most.sel(start="random").any() for most in seen.values())),
        figure="fig5_lanes",
        note="The dip is the meeting of the two halves in which the crowds start.",
    )


def _egress(results: Results) -> Iterator[Claim]:
    asymmetry, name = results.table("queue").mean_asymmetry, "f = {alignment:g}, a = {avoidance:g}"
    lopsided, following = value(asymmetry) >= 1 / 3, {"alignment": slice(0.5, None)}
    yield Claim(
        claim="Egress is lopsided: one side of the queue leaves first",
        published="one side waits until the other has gone",
        measured=f"|left − right| / all, with a fifth still inside: {listed(asymmetry, name)}",
        uncertainty=spread(asymmetry, ".2f"),
        criterion="at least 1/3, which is two to one",
        unstated="all parameters of egress; f (1 and 2) and a (1 and 100) were varied",
        holds=each(lopsided.sel(following), name),
        control=("a crowd that does not follow (f = 0)", lopsided.sel(alignment=0).any()),
        figure="fig6_egress",
        note="A strong avoidance makes people step into any gap, which stirs the queue.",
    )
    width, door = results.table("critical_door").width, results.table("door")
    doors = results.runs("crowds").door_width
    yield Claim(
        claim="The critical door width is 3 to 4 cells",
        published="3 to 4 cells, 1.2 to 1.6 m",
        measured=f"in cells, for {listed(width, '{count} people', '.1f')}",
        uncertainty=spread(width, ".1f"),
        criterion="the width from which the time is within a fifth of that with 10 cells rounds to "
        "3 or 4",
        unstated="the size of the crowd (50 to 500 people were tried, in a 50 × 50 room)",
        holds=each(abs(value(width) - 3.5) < 1, "{count} people"),
        control=("a time that is inverse to the width", abs(critical_width(1 / doors) - 3.5) < 1),
        figure="fig7_egress_time",
        note="A small crowd's time levels off at that of the walk to the door. That of 500 people "
        f"does not: it goes as width^{numbers(door.exponent, '.2f')}.",
    )
