"""What a picture needs to know of a floor in metres."""

from typing import NamedTuple

Ring = tuple[tuple[float, float], ...]


class Stage(NamedTuple):
    """``rings`` are the floor's outline and then its holes; ``walls`` are drawn as lines."""

    bounds: tuple[float, float, float, float]
    rings: tuple[Ring, ...]
    walls: tuple[Ring, ...]
    radius: float
    dt: float
    groups: tuple[str, ...]
    areas: tuple[tuple[str, Ring], ...] = ()
    lines: tuple[tuple[str, Ring], ...] = ()
