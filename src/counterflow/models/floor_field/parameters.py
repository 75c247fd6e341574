"""Parameters of the floor-field model."""

from typing import Any, Self

from pydantic import model_validator

from counterflow.models.parameters import (
    MAX_CELLS,
    Parameters,
    lattice_population,
    parameter,
    share_of,
)


class FloorFieldParameters(Parameters):
    """Give ``count`` or ``density``."""

    length: int = parameter(50, "corridor length", units="cells", ge=3, le=MAX_CELLS)
    width: int = parameter(25, "corridor width", units="cells", ge=1, le=MAX_CELLS)
    count: int | None = parameter(None, "pedestrians", symbol="N", ge=0)
    density: float | None = parameter(None, "density", units="1/cell", symbol="ρ", ge=0, le=1)
    right_fraction: float = parameter(0.5, "share of right-movers", ge=0, le=1)
    k_s: float = parameter(2.5, "static coupling", symbol="k_S", ge=0, le=1000)
    k_d: float = parameter(3.0, "dynamic coupling", symbol="k_D", ge=-1000, le=1000)
    diffusion: float = parameter(0.3, "trace diffusion", symbol="α", ge=0, le=1)
    decay: float = parameter(0.3, "trace decay", symbol="δ", ge=0, le=1)
    friction: float = parameter(0.0, "friction", symbol="μ", ge=0, le=1)
    bias: float = parameter(5000.0, "forward bias", gt=0, le=1e30)

    @model_validator(mode="after")
    def _fits(self) -> Self:
        lattice_population(self.cells, self.count, self.density)
        return self

    @property
    def cells(self) -> int:
        return self.length * self.width

    @property
    def pedestrians(self) -> int:
        return lattice_population(self.cells, self.count, self.density)

    @property
    def groups(self) -> tuple[int, int]:
        """The numbers of right- and left-movers."""
        right = share_of(self.pedestrians, self.right_fraction)
        return right, self.pedestrians - right

    @property
    def extent(self) -> tuple[float, float]:
        return self.length, self.width

    def resolved(self) -> dict[str, Any]:
        return self.model_dump(exclude={"density"}) | {"count": self.pedestrians}
