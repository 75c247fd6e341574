"""Parameters of the spin automaton."""

import math
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import model_validator

from counterflow.inputs.errors import InputError
from counterflow.models.parameters import MAX_CELLS, lattice_population, parameter
from counterflow.models.presets import WithPresets

_STARTS = {
    "uniform": ("random", "aligned"),
    "counterflow": ("random", "halves"),
    "egress": ("random",),
}


class SpinParameters(WithPresets):
    """Give ``count`` or ``density``. In egress, ``warmup`` defaults to 0."""

    preset_of = "spin"

    # fmt: off
    scenario: Literal["uniform", "counterflow", "egress"] = parameter(
        "counterflow", "scenario",
        meaning="whether all want to go one way, half go each way, or all leave a room by its door",
    )
    dimensions: int = parameter(
        2, "dimensions", symbol="N", ge=1, le=3,
        meaning="whether the lattice is a line (1), a plane (2) or a volume (3)",
    )
    length: int = parameter(
        100, "length along the field", units="cells", ge=2, le=MAX_CELLS,
        meaning="the number of cells along the direction in which people want to go",
    )
    width: int = parameter(
        100, "width", units="cells", ge=1, le=MAX_CELLS,
        meaning="the number of cells across the direction in which people want to go",
    )
    count: int | None = parameter(
        None, "pedestrians", symbol="M", ge=0,
        meaning="the number of pedestrians; give this or the density",
    )
    density: float | None = parameter(
        None, "density", units="1/cell", symbol="M/n", ge=0, le=1,
        meaning="the share of cells that are occupied; give this or the count",
    )
    temperature: float = parameter(
        1.0, "temperature", symbol="T", ge=1e-12, le=1e12,
        meaning="how random the choice of a heading is; near 0, the best heading is always taken",
    )
    alignment: float = parameter(
        1.0, "alignment", symbol="f", ge=0, le=1e12,
        meaning="how strongly a pedestrian prefers the headings of the neighbours",
    )
    avoidance: float = parameter(
        100.0, "avoidance", symbol="a", ge=0, le=1e12,
        meaning="how strongly a pedestrian avoids heading for an occupied cell",
    )
    field: float = parameter(
        1.0, "field", symbol="B", ge=0, le=1e12,
        meaning="how strongly a pedestrian prefers to head for the goal",
    )
    start: Literal["random", "halves", "aligned"] = parameter(
        "random", "starting state",
        meaning="whether people start at random, with each group in its own half, or all aligned",
    )
    door_width: int = parameter(
        3, "door width", units="cells", ge=1,
        meaning="in egress, the number of cells in the room's door",
    )
    # fmt: on

    @model_validator(mode="before")
    @classmethod
    def _egress_starts_at_once(cls, values: Any) -> Any:
        if isinstance(values, Mapping) and str(values.get("scenario")).lower() == "egress":
            return {"warmup": 0, **values}
        return values

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.dimensions > 1 and self.width < 2:
            raise InputError("give a width of at least 2, or set dimensions to 1.", ("width",))
        if self.start not in (starts := _STARTS[self.scenario]):
            raise InputError(f"{self.scenario} starts from {' or '.join(starts)}.", ("start",))
        if self.scenario == "egress" and self.dimensions != 2:
            raise InputError("the room of egress has 2 dimensions; give 2.", ("dimensions",))
        if self.scenario == "egress" and self.door_width > self.width:
            problem = f"the door does not fit its wall; give a whole number from 1 to {self.width}."
            raise InputError(problem, ("door_width",))
        half = self.cells // self.length * (self.length // 2)
        if self.pedestrians > 2 * half and self.start == "halves":
            problem = f"each half has {half} cells; give a count from 0 to {2 * half}."
            raise InputError(problem, ("count",))
        return self

    @classmethod
    def for_corridor(cls, corridor: dict[str, Any]) -> dict[str, Any]:
        """The two directions can only be equally strong."""
        values = dict(corridor)
        if (share := values.pop("right_fraction", None)) is not None:
            values["scenario"] = "counterflow" if 0.1 < share < 0.9 else "uniform"
        return values

    @classmethod
    def for_single_file(cls, count: int, length: float) -> dict[str, Any]:
        values = super().for_single_file(count, length)
        del values["width"]
        return values | {"dimensions": 1, "scenario": "uniform", "start": "aligned"}

    @property
    def shape(self) -> tuple[int, ...]:
        """Cells along each axis; the field points along the first."""
        return (self.length, self.width, self.width)[: self.dimensions]

    @property
    def cells(self) -> int:
        return math.prod(self.shape)

    @property
    def pedestrians(self) -> int:
        return lattice_population(self.cells, self.count, self.density)

    @property
    def extent(self) -> tuple[float, float]:
        return self.length, self.width if self.dimensions > 1 else 0

    @property
    def crowd_density(self) -> float:
        return self.pedestrians / self.cells

    @property
    def periodic(self) -> tuple[bool, bool]:
        return self.scenario != "egress", self.scenario != "egress"

    @property
    def free_speed(self) -> float:
        """sinh(B/T) / (cosh(B/T) + N - 1), which is tanh(B / 2T) in two dimensions."""
        back = math.exp(-self.field / self.temperature)
        return (1 - back**2) / (1 + back**2 + 2 * (self.dimensions - 1) * back)

    def resolved(self) -> dict[str, Any]:
        return self.model_dump(exclude={"density"}) | {"count": self.pedestrians}
