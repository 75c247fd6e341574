"""Let in the people whom a scene lists, each at their own time and place.

One takes the nearest free place within ``REACH`` of their own, and waits outside while there is
none. Nobody else has to wait for them.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from counterflow.kernels.compiler import helper
from counterflow.scenes.layout import REACH, Layout, nearest_in
from counterflow.scenes.scene import holds, polygons

#: The places that are tried lie on rings, so many metres apart.
_SPACING = 0.05
#: Entering over so many metres from one's place, or seconds after one's time, is counted.
MOVED, LATE = 0.1, 0.5


class Listed(NamedTuple):
    """The rows are those of all groups' lists, one after another."""

    first_rows: np.ndarray  # by group; -1 if it has no list
    wanted: np.ndarray  # time, x, y, vx and vy, as they are listed
    places: np.ndarray  # the nearest x and y at which a body is clear of the walls
    choices: np.ndarray  # the place that is tried first in this run
    shifts: np.ndarray  # from there to the places that are tried, the nearest first
    allowed: np.ndarray  # over (row, shift)


@lru_cache(maxsize=4)
def listed_of(layout: Layout) -> Listed:
    """They are the same in every run."""
    radii = np.arange(round(REACH / _SPACING) + 1)
    rings = [
        _SPACING * k * np.exp(2j * np.pi * np.arange(n) / n) for k in radii for n in [8 * k or 1]
    ]
    shifts = np.c_[np.concatenate(rings).real, np.concatenate(rings).imag]
    lists = [np.reshape(group.people, (-1, 5)) for group in layout.scene.groups.values()]
    places, allowed = [], []
    for own, start in zip(lists, layout.starts, strict=True):
        places.append(nearest_in(start, own[:, 1:3]))
        allowed += [_in_sight(start, place, shifts) for place in places[-1]]
    sizes = np.array(list(map(len, lists)))
    return Listed(
        np.where(sizes > 0, sizes.cumsum() - sizes, -1),
        np.concatenate(lists).astype(float),
        np.concatenate(places),
        np.concatenate(places),
        shifts,
        np.array(allowed, bool).reshape(-1, len(shifts)),
    )


def scattered(layout: Layout, uniforms: Callable[[int], np.ndarray]) -> Listed:
    """With each first choice shifted towards a random one of the places within the ``scatter``."""
    listed, groups = listed_of(layout), layout.scene.groups.values()
    most = np.repeat([group.scatter for group in groups], [len(group.people) for group in groups])
    if not most.any():
        return listed
    lengths = np.hypot(*listed.shifts.T)
    is_near = listed.allowed & (lengths <= np.maximum(most, _SPACING)[:, None] + 1e-9)
    which, how_far = uniforms(2 * most.size).reshape(2, -1)
    chosen = (
        is_near.cumsum(axis=1, dtype=np.int16) > (which * is_near.sum(axis=1))[:, None]
    ).argmax(axis=1)
    shares = how_far * np.minimum(most / _SPACING, 1)
    return listed._replace(choices=listed.places + shares[:, None] * listed.shifts[chosen])


def _in_sight(start: shapely.Geometry, place: np.ndarray, shifts: np.ndarray) -> np.ndarray:
    """Which shifts stay on this side of every wall."""
    near = shapely.clip_by_rect(start, *place - 2 * REACH, *place + 2 * REACH)
    own = min(polygons(near), key=shapely.Point(place).distance, default=near)
    return np.r_[True, holds(own, *(place + shifts[1:]).T)]


@helper
def place_for(listed: Listed, row: int, shift: int) -> tuple[float, float]:
    """One of the places that are tried."""
    if not shift:
        return listed.choices[row, 0], listed.choices[row, 1]
    x, y = listed.places[row, 0], listed.places[row, 1]
    return x + listed.shifts[shift, 0], y + listed.shifts[shift, 1]


def entry_totals(listed: Listed, persons: np.ndarray, now: float) -> dict[str, tuple[float, float]]:
    """The shares of those who were moved and who were late, and by how much on average."""
    own = persons[persons["row"] >= 0]
    own = own[own["comes"] <= now]
    wanted = listed.wanted[own["row"]]
    moved = np.hypot(own["first_x"] - wanted[:, 1], own["first_y"] - wanted[:, 2])
    late = np.fmin(own["enters"], now) - wanted[:, 0]
    moved, late = moved[(moved > MOVED) & (own["enters"] >= 0)], late[late > LATE]
    return {
        "entry_moved": (moved.size, own.size),
        "entry_moved_by": (moved.sum(), moved.size),
        "entry_late": (late.size, own.size),
        "entry_late_by": (late.sum(), late.size),
    }
