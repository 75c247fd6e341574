"""The claims of Nakayama, Hasebe and Sugiyama."""

from collections.abc import Iterator

import numpy as np

from counterflow.storage.results import Results
from counterflow.studies.verdicts import EXACT, Claim, numbers, spread, value

#: Thresholds of the phases in ``analysis``, and the triangular order that counts as structure.
WAVE, BROKEN, STRUCTURE = 0.7, 0.002, 0.5


def claims(results: Results) -> Iterator[Claim]:
    yield from _theory(results)
    yield from _one_way(results)
    yield from _counterflow(results)


def _theory(results: Results) -> Iterator[Claim]:
    table, points = results.table("table1"), results.table("points")
    distinct = table.isel(mode=np.unique(table.published, return_index=True)[1][::-1])
    yield Claim(
        claim="The critical distances are 1.05, 0.94 and 0.59",
        published=numbers(distinct.published, ".2f"),
        measured=numbers(distinct.computed, ".5f"),
        uncertainty=EXACT,
        criterion="each entry of Table I within 0.01 of its root",
        holds=(abs(table.computed - table.published) < 0.01).all(),
        figure="table1",
    )
    stable = points.point.values[(points.growth_rate > 0) & (points.full_sum_growth_rate == 0)]
    yield Claim(
        claim="Each of P1 to P8 lies in its stated region",
        published=", ".join(points.stated.values),
        measured=", ".join(points.region.values),
        uncertainty=EXACT,
        criterion="all eight agree, with six neighbours",
        holds=(points.region == points.stated).all(),
        figure="fig5_points",
        note=f"With the full sum of forces, {', '.join(stable)} become linearly stable.",
    )


def _one_way(results: Results) -> Iterator[Claim]:
    table, large = results.table("one_way"), results.table("large_box")
    means = table.sel(statistic="value")
    caveat = (
        f"It needs the cutoff: with the full sum the spread ends at "
        f"{means.velocity_spread.sel(case='P1_full'):.0e}. Among 480 particles at time 3000, the "
        f"transverse wave is {numbers(large.transverse_share, '.2f')} of the spread and a "
        f"longitudinal one {numbers(large.longitudinal_share, '.2f')}."
    )
    for point, wave, figure, note in (
        ("P1", "transverse", "fig6_transverse", caveat),
        ("P2", "longitudinal", "fig7_longitudinal", ""),
    ):
        share, one = table[f"{wave}_share"].sel(case=point), means.sel(case=point)
        yield Claim(
            claim=f"{point} forms a {wave} wave",
            published=f"a {wave} wave after relaxation",
            measured=f"amplitude {one[f'{wave}_wave']:.3f}, {numbers(share, '.2f')} of the "
            "velocity spread",
            uncertainty=spread(share, ".2f"),
            criterion=f"spread above {BROKEN}, and the wave over {WAVE} of it, in the last quarter",
            holds=one.velocity_spread > BROKEN and value(share) > WAVE,
            figure=figure,
            note=note,
        )

    def described(case: str) -> str:
        one = means.sel(case=case)
        return (
            f"ψ6 {one.psi6:.2f}; velocity spread {one.velocity_spread:.3f}, of which the "
            f"longitudinal wave is {one.longitudinal_share:.2f} and the transverse "
            f"{one.transverse_share:.2f}"
        )

    waveless = (means.longitudinal_share < WAVE) & (means.transverse_share < WAVE)
    irregular = waveless & (means.velocity_spread > BROKEN)
    random = f"spread above {BROKEN}, neither wave over {WAVE} of it"
    yield Claim(
        claim="P3 moves at random, with a partly triangular structure",
        published="random motion; triangles emerge in part",
        measured=described("P3"),
        uncertainty=f"ψ6: {spread(table.psi6.sel(case='P3'), '.2f')}",
        criterion=f"{random}, and ψ6 between {STRUCTURE} and 0.95",
        holds=(irregular & (means.psi6 > STRUCTURE) & (means.psi6 < 0.95)).sel(case="P3"),
        figure="fig8_dense",
    )
    yield Claim(
        claim="P4 moves at random, with no structure",
        published="random motion; no structure",
        measured=described("P4"),
        uncertainty=f"longitudinal share: {spread(table.longitudinal_share.sel(case='P4'), '.2f')}",
        criterion=f"{random}, and ψ6 below {STRUCTURE}",
        holds=(irregular & (means.psi6 < STRUCTURE)).sel(case="P4"),
        figure="fig9_densest",
        note="Random points have ψ6 of about 0.37. The longitudinal share is a density wave that "
        "runs through the crowd, and the cutoff is not its cause. With a cutoff of 2.4: "
        f"{described('P4_full')}.",
    )


def _counterflow(results: Results) -> Iterator[Claim]:
    summary, phases = results.aggregate("counter"), results.aggregate("counter", "phases")
    by_speed = value(results.aggregate("desired_speed", "phases").share)
    for point, phase in (("P5", "lanes"), ("P6", "lanes"), ("P7", "block"), ("P8", "block")):
        share, one = phases.share.sel(case=point, phase=phase), summary.sel(case=point)
        note = ""
        if point in by_speed.case:
            speeds = by_speed.desired_speed
            held = speeds[by_speed.sel(case=point, phase=phase) > 0.5]
            note = (
                f"V0 = 1.5 was chosen to fit. Of V0 from {speeds[0]:g} to {speeds[-1]:g}, this "
                f"holds at {numbers(held, 'g') or 'none'}."
            )
        yield Claim(
            claim=f"Counterflow at {point} " + ("forms lanes" if phase == "lanes" else "blocks"),
            published="stable lanes" if phase == "lanes" else "a blocking state",
            measured=f"in {value(share):.0%} of the runs; speed {numbers(one.speed, '.2f')}, lane "
            f"order {numbers(one.lane_order, '.2f')}",
            uncertainty=f"share: {spread(share, '.2f')}",
            criterion=f"in most runs ({phases.thresholds})",
            holds=value(share) > 0.5,
            figure="fig10_lanes" if phase == "lanes" else "fig11_blocking",
            note=note,
        )

    found = results.aggregate("counter_map", "boundary_spacing").position.sel(
        phase="block", edge="last"
    )
    edge = results.table("region_a").edge
    gap = value(found) - edge
    worst = int(abs(gap).fillna(0).argmax("sensitivity"))
    runs = results.runs("counter_map").isel(sensitivity=worst)
    between = runs.sel(
        spacing=slice(*sorted([float(value(found).fillna(0)[worst]), float(edge[worst])]))
    )
    yield Claim(
        claim="The boundary between lanes and blocks lies near the edge of region A",
        published=f"near the edge, which is at r = {numbers(edge, '.2f')} for a = "
        f"{numbers(edge.sensitivity, 'g')}",
        measured=f"r = {numbers(found, '.2f')}",
        uncertainty=f"{spread(found, '.2f')}, on a grid of 0.06 to 0.1",
        criterion="within 0.1 in r at every a",
        holds=(abs(gap) <= 0.1).all(),
        figure="simulated_phases",
        note=f"Measured less theory: {numbers(gap, '+.2f')}. At a = {runs.sensitivity:g}, between "
        f"the two, runs have speed {between.speed.mean():.2f} and lane order "
        f"{between.lane_order.mean():.2f}: an unstable one-way flow need not block. Also, region "
        "A does not depend on V0 but blocking does (see the figure desired_speed), so the two "
        "can agree only for a chosen V0.",
    )
