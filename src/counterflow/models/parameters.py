"""The base of every model's parameters."""

import math
from typing import Any, ClassVar

from pydantic import Field

from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import Schema, is_whole

MAX_STEPS = 10**10
MAX_CELLS = 16_000_000


def parameter(
    default: Any,
    description: str,
    *,
    meaning: str = "",
    units: str = "1",
    symbol: str = "",
    **bounds: Any,
) -> Any:
    """Declare a parameter.

    ``description`` labels axes and datasets, so it is short. ``meaning`` explains the parameter to
    a newcomer, and defaults to the description. ``bounds`` are pydantic's ``ge``, ``gt``, ``le``
    and ``lt``.
    """
    extra: dict[str, Any] = {"long_name": description, "units": units, "symbol": symbol}
    # An editor's tooltip shows what pydantic calls the description.
    return Field(default, description=meaning or description, json_schema_extra=extra, **bounds)


class Parameters(Schema):
    """The values that define a run. Each model extends this class."""

    # fmt: off
    warmup: int = parameter(
        1000, "steps run and discarded", units="steps", ge=0, le=MAX_STEPS,
        meaning="the number of steps that are run before measuring begins",
    )
    steps: int = parameter(
        1000, "steps measured", units="steps", ge=1, le=MAX_STEPS,
        meaning="the number of steps that are measured, after the warm-up",
    )
    # fmt: on

    #: The parameters that name a file, which a config may give relative to itself.
    file_parameters: ClassVar[tuple[str, ...]] = ()

    @property
    def pedestrians(self) -> int:
        """How many pedestrians a snapshot holds."""
        return 0

    @property
    def extent(self) -> tuple[float, float]:
        """The system's size along and across the flow; 0 across means one dimension."""
        return (math.nan, 0.0)

    @property
    def walls(self) -> Any:
        """For drawing a lattice: which cells are walls, over (x, y); None if none are."""
        return None

    @property
    def crowd_density(self) -> float:
        """Pedestrians per unit of length or area."""
        length, width = self.extent
        return self.pedestrians / (length * (width or 1))

    @property
    def free_speed(self) -> float:
        """The speed of a pedestrian who is alone; phase thresholds are relative to it."""
        return 1.0

    def resolved(self) -> dict[str, Any]:
        """The values in one spelling: a density, for one, becomes the count that it means."""
        return self.model_dump()

    @classmethod
    def for_corridor(cls, corridor: dict[str, Any]) -> dict[str, Any]:
        """The values that stand for a corridor's ``width``, ``density`` and ``right_fraction``.

        They are in the model's units. A model without a width is one lane of any corridor.
        """
        return {k: v for k, v in corridor.items() if k != "width" or k in cls.model_fields}

    @classmethod
    def for_single_file(cls, count: int, length: float) -> dict[str, Any]:
        """The values that put so many people into one lane of a ring; none if there are none."""
        fields = cls.model_fields
        on_lattice = "length" in fields and is_whole(cls, "length")
        if not ("length" in fields and fields.keys() & {"count", "density"}):
            return {}
        if "width" in fields and not on_lattice:
            return {}
        if on_lattice:  # a ring of over 100 cells, so that whole cells leave the density right
            rounds = math.ceil(100 / length)
            count, length = rounds * count, round(rounds * length)
        people = {"count": count} if "count" in fields else {"density": count / length}
        values = {"length": length, "width": 1, "right_fraction": 1} | people
        return {name: value for name, value in values.items() if name in fields}

    @classmethod
    def labels(cls, name: str) -> dict[str, str]:
        """The ``long_name``, ``units`` and ``symbol`` of a parameter."""
        field = cls.model_fields[name]
        extra = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
        return {
            "long_name": str(extra.get("long_name") or cls.meaning(name)),
            "units": str(extra.get("units", "1")),
            "symbol": str(extra.get("symbol", "")),
        }

    @classmethod
    def meaning(cls, name: str) -> str:
        """What a parameter does, in words for a newcomer."""
        return cls.model_fields[name].description or name


def share_of(total: int, fraction: float) -> int:
    """``fraction`` of ``total``, to the nearest whole number; a half rounds up."""
    return math.floor(round(total * fraction, 6) + 0.5)


def lattice_population(cells: int, count: int | None, density: float | None) -> int:
    """The number of pedestrians on a lattice that is given a count, a density or neither (0.2)."""
    if cells > MAX_CELLS:
        raise InputError(
            f"the lattice has {cells:,} cells; the limit is {MAX_CELLS:,}. Make it smaller.",
            ("length",),
        )
    if count is None:
        return share_of(cells, 0.2 if density is None else density)
    if density is not None:
        raise InputError("give either count or density, not both.", ("density",))
    if count > cells:
        raise InputError(
            f"{count} pedestrians do not fit on {cells} cells; give a count from 0 to {cells}.",
            ("count",),
        )
    return count
