"""Straight walls, each with the floor on its left."""

import numpy as np

from counterflow.kernels.compiler import helper
from counterflow.kernels.lanewise import maximum, minimum, sqrt
from counterflow.kernels.vectors import Vector

#: A wall's row: a point on it, its direction, where it begins and ends along that, the direction
#: of the wall that follows it, and its bounds.
AX, AY, UX, UY, BEGIN, END, NEXT_X, NEXT_Y, LEFT, BOTTOM, RIGHT, TOP = range(12)
_FAR = 1e30


def corridor_walls(width: float) -> np.ndarray:
    """Two endless walls, at y = 0 and at ``width``."""
    rows = [[0, y, u, 0, -_FAR, _FAR, u, 0, -_FAR, y, _FAR, y] for y, u in ((0, 1), (width, -1))]
    return np.array(rows, np.float32)


def ring_walls(rings: list[np.ndarray]) -> np.ndarray:
    """The walls along closed rings of corners, whose last repeats the first."""
    tables = []
    for ring in rings:
        start, end = ring[:-1], ring[1:]
        length = np.hypot(*(end - start).T)
        way = (end - start) / length[:, None]
        bounds = np.minimum(start, end), np.maximum(start, end)
        tables.append(np.c_[start, way, 0 * length, length, np.roll(way, -1, axis=0), *bounds])
    return np.ascontiguousarray(np.concatenate(tables), np.float32)


@helper
def seen_from(walls: np.ndarray, k: int, x: Vector, y: Vector) -> tuple[Vector, Vector]:
    """Points as (along wall ``k``, in front of it)."""
    dx, dy = x - walls[k, AX], y - walls[k, AY]
    return dx * walls[k, UX] + dy * walls[k, UY], dy * walls[k, UX] - dx * walls[k, UY]


@helper
def nearest(walls: np.ndarray, k: int, x: Vector, y: Vector) -> tuple[Vector, ...]:
    """The distance to a wall's nearest point, the unit vector to it, and whether it is felt.

    It is felt if no point beside it on the boundary is nearer. So a corner counts once, and a round
    pillar counts as one wall, however many pieces it has.
    """
    along, front = seen_from(walls, k, x, y)
    beyond = along - minimum(maximum(along, walls[k, BEGIN]), walls[k, END])
    dx = front * walls[k, UY] - beyond * walls[k, UX]
    dy = 0 - front * walls[k, UX] - beyond * walls[k, UY]
    distance = sqrt(maximum(beyond * beyond + front * front, 1e-12))
    at_corner = (beyond > 0) & (dx * walls[k, NEXT_X] + dy * walls[k, NEXT_Y] > 0)
    inverse = 1 / distance
    return distance, dx * inverse, dy * inverse, ((beyond == 0) & (front > 0)) | at_corner
