"""What the arguments of a model's equations hold, and the engine's later names."""

from typing import Literal, NamedTuple

_BOTH = ("vx", "vy", "hx", "hy", "gx", "gy", "desired_speed", "radius", "group")
ME = ("x", "y", *_BOTH, "time", "chance")
OTHER = ("distance", "ex", "ey", "contact", *_BOTH, "is_corner")
FELT = ("x", "y")
STRIPES = ("stripe_order", "stripe_angle", "stripe_alignment", "stripe_spacing")


class EngineOptions(NamedTuple):
    """Parameters that yield: a model or a scene that declares such a name has it to itself."""

    boundary: Literal["walls", "torus", "single_file"] = "walls"
    crossing_angle: float = 180.0
    angle_spread: float = 0.0
    radius_spread: float = 0.0

    @property
    def is_torus(self) -> bool:
        return self.boundary == "torus"

    @property
    def is_single_file(self) -> bool:
        return self.boundary == "single_file"
