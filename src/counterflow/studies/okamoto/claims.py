"""The claims of Okamoto and Tomoeda."""

from collections.abc import Iterator

from counterflow.storage.results import Results
from counterflow.studies.verdicts import EXACT, Claim, numbers, parts, spread, value

FIG4 = "fig4_fundamental_diagram"


def claims(results: Results) -> Iterator[Claim]:
    formulas = results.table("formulas")
    for claim, published, error in (
        (
            "Eq. 7 is the stationary vector",
            "(2 − q)/q on four states, 1 on eight",
            formulas.eq7_error,
        ),
        ("Eq. 13 is the flux of one pair", "Q = q²(2 − q)/(2 + q)", formulas.eq13_error),
    ):
        yield Claim(
            claim=claim,
            published=published,
            measured=f"largest difference from the chain built from the rule: {error.max():.0e}",
            uncertainty=EXACT,
            criterion="below 1e-10 at 19 values of q from 0.05 to 0.95",
            holds=error.max() < 1e-10,
            figure=FIG4,
        )

    table = results.table("fillings")
    flux, qs = table.simulated, f"at q = {numbers(table.hop_probability, 'g')}"
    miss = abs(value(flux) - table.exact)
    yield Claim(
        claim="Simulation agrees with theory at every filling",
        published="agreement in Fig. 4",
        measured=f"{miss.size} points; the largest difference is {miss.max():.1e}, and the "
        f"largest in standard errors {(miss / table.standard_error).max():.1f}",
        uncertainty=spread(flux, ".1e"),
        criterion="every point within 4 standard errors of the exact flux",
        holds=(miss <= 4 * table.standard_error + 1e-12).all(),
        figure=FIG4,
    )

    _, low, high = parts(flux)

    def exceeds(first: str, second: str) -> bool:
        return bool((low.sel(case=first, drop=True) > high.sel(case=second, drop=True)).all())

    def against(first: str, second: str) -> str:
        return f"{numbers(flux.sel(case=first))} against {numbers(flux.sel(case=second))}"

    yield Claim(
        claim="One-way flow is higher at low density, two-way flow at high density",
        published="flow inversion in Fig. 4",
        measured=f"one-way against two-way {qs}: {against('R2L0', 'R1L1')} at density 0.5; "
        f"{against('R4L0', 'R2L2')} at density 1",
        uncertainty=spread(flux, ".1e"),
        criterion="at every q, one-way is higher at density 0.5 and lower at 1, intervals apart",
        holds=exceeds("R2L0", "R1L1") and exceeds("R2L2", "R4L0"),
        figure=FIG4,
        note=f"At density 0.75 two-way flow is the higher only for q above {table.crossover:.4f}; "
        "for smaller q the inversion needs a full ring.",
    )
    yield Claim(
        claim="A full ring has two two-way flows, and the balanced one is higher",
        published="two points at density 1",
        measured=f"2 + 2 against 3 + 1 {qs}: {against('R2L2', 'R3L1')}",
        uncertainty=spread(flux, ".1e"),
        criterion="at every q, 2 + 2 is above both 3 + 1 and 1 + 3, intervals apart",
        holds=exceeds("R2L2", "R3L1") and exceeds("R2L2", "R1L3"),
        figure=FIG4,
    )

    queue = results.table("queues").longest
    _, shortest, longest = parts(queue)
    yield Claim(
        claim="Queues shorten as q grows",
        published="seen in Fig. 3",
        measured=f"longest stretch of occupied cells at q = {numbers(queue.hop_probability, 'g')}: "
        f"{numbers(queue, '.1f')}",
        uncertainty=spread(queue, ".1f"),
        criterion="each is shorter than the one before, intervals apart",
        holds=(longest.values[1:] < shortest.values[:-1]).all(),
        figure="fig3_space_time",
    )
