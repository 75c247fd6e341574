"""The cases of the trial, each a kind of experiment with several real runs."""

from collections.abc import Iterable
from typing import NamedTuple

from counterflow.inputs.errors import InputError, unknown


class Case(NamedTuple):
    """``along`` is what its runs differ in. A model passes with a mean error within ``limit``."""

    title: str
    along: str
    limit: float


_INFLOW, _DENSITY, _WIDTH = "flow [1/(m s)]", "density [1/m²]", "width [m]"
CASES = {
    "one_way": Case("one-way corridor", _DENSITY, 0.1),
    "two_way": Case("two-way corridor", _DENSITY, 0.1),
    "one_way_diagram": Case("one-way diagram", _DENSITY, 0.1),
    "two_way_diagram": Case("two-way diagram", _DENSITY, 0.1),
    "single_file": Case("single file", "density [1/m]", 0.1),
    "corner": Case("corner", _INFLOW, 0.1),
    "t_junction": Case("T-junction", _INFLOW, 0.15),
    "gate": Case("gate of 0.5 m", _WIDTH, 0.15),
    "narrow_door": Case("door of 0.5 to 0.9 m", _WIDTH, 0.15),
    "door": Case("door of 1 to 2.5 m", _WIDTH, 0.1),
    "wide_bottleneck": Case("wide bottleneck", _WIDTH, 0.15),
}
#: The densities of the two diagrams, in 1/m². Denser runs are queues at a narrowed exit.
DENSITIES = (0.4, 2.6)
#: It stands for all cases.
TRIAL = "trial"
#: What a run is scored on, with its unit.
QUANTITIES = {
    "travel_time": "s",
    "flow": "1/s",
    "mean_flow": "1/s",
    "flux": "1/(m s)",
    "speed": "m/s",
}
#: Lanes form if every two-way run has this lane order. A file has waves at this ``stop_and_go``.
LANES, WAVES = 0.7, 0.1
#: A periodic run has stalled if it keeps less than this share of the real flow.
STALLED = 0.25


def cases_named(given: Iterable[object]) -> list[str]:
    """In the trial's order."""
    names = [str(name).strip().lower() for name in given]
    for name in names:
        if name not in (*CASES, TRIAL):
            raise InputError(unknown("case", name, CASES))
    return [case for case in CASES if case in names or TRIAL in names]
