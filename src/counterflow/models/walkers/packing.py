"""How many discs fit into a periodic corridor or onto a torus, in staggered rows along x."""

import math
from functools import lru_cache
from typing import Any, NamedTuple


class Packing(NamedTuple):
    """A floor, and the radius of the discs."""

    length: float
    width: float
    radius: float
    is_torus: bool = False

    def pitch(self, rows: int) -> float:
        """The distance from one of so many rows to the next."""
        if rows == 1:
            return math.inf
        return self.width / rows if self.is_torus else (self.width - 2 * self.radius) / (rows - 1)

    @property
    def row_counts(self) -> range:
        if self.is_torus:  # the last row must be staggered against the first
            return range(2, int(self.width / self.radius + 1e-9) + 1, 2)
        free = self.width - 2 * self.radius
        return range(1, max(int(free / self.radius + 1e-9) + 1, 2 if free > 1e-9 else 1) + 1)


def packing_of(p: Any) -> Packing:
    """At the start, everybody has room for the largest radius."""
    radius, options = p.extreme_radii[1], p.engine_options
    width = 2 * radius if options.is_single_file else p.width
    return Packing(p.length, width, radius, options.is_torus)


@lru_cache(maxsize=256)
def most(floor: Packing) -> int:
    """The largest number that fits."""
    best, radius = 0, floor.radius
    for rows in floor.row_counts:
        apart = max(2 * radius, 2 * math.sqrt(max(4 * radius**2 - floor.pitch(rows) ** 2, 0)))
        best = max(best, rows * int(floor.length / apart + 1e-9))
    return best


def roomiest(count: int, floor: Packing) -> int:
    """The number of rows that keeps so many the furthest apart."""

    def closest(rows: int) -> float:
        along, pitch = floor.length / max(-(-count // rows), 1), floor.pitch(rows)
        return min(along, math.hypot(along / 2, pitch), 2 * pitch if rows > 2 else math.inf)

    return max(floor.row_counts, key=closest)
