"""Parameters of the optimal velocity model."""

import math
from typing import Any, Literal, Self

from pydantic import model_validator

from counterflow.inputs.errors import InputError
from counterflow.models.parameters import parameter, share_of
from counterflow.models.presets import WithPresets

MAX_PARTICLES = 4_000_000
MAX_PAIRS = 100_000_000
#: The default cutoff, in spacings. It holds the six nearest neighbours of the lattice.
SIX_NEIGHBOURS = 1.5
#: A usual margin of the neighbour list, in spacings.
_SKIN = 0.5
#: Single precision would disturb a start that is closer to the lattice than this, in spacings.
_FAINT = 1e-3


class OptimalVelocityParameters(WithPresets):
    """A step lasts ``dt``. Lengths and times are the paper's, and have no unit."""

    preset_of = "optimal_velocity"

    columns: int = parameter(14, "lattice columns (even)", ge=2, le=MAX_PARTICLES)
    rows: int = parameter(10, "lattice rows", ge=1, le=MAX_PARTICLES)
    spacing: float = parameter(1.2, "spacing", units="length", symbol="r", ge=1e-3, le=1e3)
    sensitivity: float = parameter(2.0, "sensitivity", units="1/time", symbol="a", ge=1e-6, le=1e6)
    desired_speed: float = parameter(
        1.5, "desired speed", units="length/time", symbol="V_0", ge=0, le=1e3
    )
    right_fraction: float = parameter(1.0, "share of right-movers", ge=0, le=1)
    cutoff: float | None = parameter(None, "cutoff (default 1.5 spacing)", units="length", gt=0)
    dt: float = parameter(0.05, "time step", units="time", gt=0, le=1)
    noise: float = parameter(0.01, "largest starting offset", units="length", ge=0, le=1e3)
    alpha: float = parameter(0.25, "force scale", units="length/time", symbol="α", ge=0, le=1e3)
    beta: float = parameter(2.5, "force steepness", units="1/length", symbol="β", ge=0, le=1e3)
    b: float = parameter(1.0, "force midpoint", units="length", symbol="b", ge=0, le=1e3)
    c: float = parameter(-1.0, "force offset", symbol="c", ge=-1e3, le=1e3)
    wave_amplitude: float = parameter(
        0.0, "amplitude of a starting wave", units="length", ge=0, le=1e3
    )
    wave_x: int = parameter(1, "its periods along the box", ge=0, le=MAX_PARTICLES)
    wave_y: int = parameter(0, "its periods across the box", ge=0, le=MAX_PARTICLES)
    arithmetic: Literal["auto", "single", "double"] = parameter("auto", "precision of the forces")

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.columns % 2:
            problem = "a periodic triangular lattice needs an even number of columns, 2 or more."
            raise InputError(problem, ("columns",))
        if self.pedestrians > MAX_PARTICLES:
            problem = f"{self.pedestrians:,} particles are past the limit of {MAX_PARTICLES:,}."
            raise InputError(f"{problem} Use fewer.", ("columns",))
        if min(self.extent) <= 2 * self.reach:
            raise InputError(
                f"the box ({self.extent[0]:.3g} x {self.extent[1]:.3g}) must be more than two "
                f"cutoffs wide. Add columns or rows, or give a cutoff below "
                f"{min(self.extent) / 2:.3g}.",
                ("cutoff",),
            )
        if self.pairs > MAX_PAIRS:
            problem = f"about {self.pairs:,} pairs would interact; the limit is {MAX_PAIRS:,}."
            raise InputError(f"{problem} Give a smaller cutoff.", ("cutoff",))
        return self

    @classmethod
    def for_corridor(cls, corridor: dict[str, Any]) -> dict[str, Any]:
        """The box has no walls, and the spacing of its lattice sets the density."""
        values = super().for_corridor(corridor)
        if "density" in values:
            values["spacing"] = round((2 / (3**0.5 * max(values.pop("density"), 1e-6))) ** 0.5, 4)
        return values

    @property
    def reach(self) -> float:
        """The cutoff in force."""
        return round(SIX_NEIGHBOURS * self.spacing, 12) if self.cutoff is None else self.cutoff

    @property
    def is_double(self) -> bool:
        """Left to itself, single precision serves unless it would hide what the run is to show."""
        faint = self.noise < _FAINT * self.spacing or self.wave_amplitude > 0
        vast = max(self.extent) > 4096 * self.spacing
        return faint or vast if self.arithmetic == "auto" else self.arithmetic == "double"

    @property
    def pairs(self) -> int:
        """About how many pairs the neighbour list holds."""
        disc = math.pi * (self.reach + _SKIN * self.spacing) ** 2
        return math.ceil(self.pedestrians * self.crowd_density * disc / 2)

    @property
    def pedestrians(self) -> int:
        return self.columns * self.rows

    @property
    def strips(self) -> int:
        """Lane order is taken in so many, each half a spacing wide."""
        return 2 * self.rows

    @property
    def groups(self) -> tuple[int, int]:
        """The numbers of right- and left-movers."""
        right = share_of(self.pedestrians, self.right_fraction)
        return right, self.pedestrians - right

    @property
    def extent(self) -> tuple[float, float]:
        return self.columns * self.spacing * math.sqrt(3) / 2, self.rows * self.spacing

    @property
    def free_speed(self) -> float:
        return self.desired_speed

    def resolved(self) -> dict[str, Any]:
        return self.model_dump() | {"cutoff": self.reach}
