"""A Verlet list: every pair within the cutoff plus a skin, each once.

The list stays complete until two particles have moved by the skin relative to each other, so a
crowd that drifts as a whole never needs a new one.
"""

from typing import NamedTuple

import numpy as np
from numpy import int32, uint64

from counterflow.kernels.compiler import helper

_TICKS = 256


class Pairs(NamedTuple):
    """The list, and where the particles were when it was made."""

    first: np.ndarray
    second: np.ndarray
    used: np.ndarray  # one number; -1 while there is no list
    x: np.ndarray
    y: np.ndarray


@helper
def nearest_image(delta: float, period: float, inverse: float) -> float:
    """``delta`` shifted by whole periods to lie within half of one."""
    return delta - period * np.rint(delta * inverse)


@helper
def is_stale(pairs: Pairs, x: np.ndarray, y: np.ndarray, skin: float) -> bool:
    """Whether the box round all displacements has a diagonal as long as the skin."""
    then_x, then_y, scale = pairs.x, pairs.y, _TICKS / skin
    # Integer minima and maxima vectorise; floating-point ones do not.
    low_x = low_y = int32(2**30)
    high_x = high_y = int32(-(2**30))
    for i in range(x.size):
        dx = int32(min(max((x[i] - then_x[i]) * scale, -1e9), 1e9))
        dy = int32(min(max((y[i] - then_y[i]) * scale, -1e9), 1e9))
        low_x, high_x = min(low_x, dx), max(high_x, dx)
        low_y, high_y = min(low_y, dy), max(high_y, dy)
    return bool((high_x - low_x + 2.0) ** 2 + (high_y - low_y + 2.0) ** 2 >= _TICKS**2)


@helper
def bin_of(position: float, inverse_period: float, bins: int) -> int:
    """Which of ``bins`` equal strips of the period holds ``position``."""
    turns = position * inverse_period
    return min(max(int((turns - np.floor(turns)) * bins), 0), bins - 1)


@helper
def rebuild(
    pairs: Pairs, x: np.ndarray, y: np.ndarray, length: float, width: float, radius: float
) -> bool:
    """Make the list from a grid of cells. False if its arrays are too short."""
    # With under three cells a cell would meet the same neighbour twice, so use one.
    limit = 2 * int(np.sqrt(x.size)) + 3
    across = min(int(width / radius), limit) if width >= 3 * radius else 1
    along = min(int(length / radius), 4 * x.size // across + 3) if length >= 3 * radius else 1
    inverse_length, inverse_width = 1 / length, 1 / width
    cell_of, ends = np.empty(x.size, np.uint32), np.zeros(along * across + 1, uint64)
    for i in range(x.size):
        cell_of[i] = bin_of(x[i], inverse_length, along) * across + bin_of(
            y[i], inverse_width, across
        )
    for i in range(x.size):
        ends[cell_of[i]] += uint64(1)
    starts = np.cumsum(ends)
    order, sorted_x, sorted_y = np.empty(x.size, np.uint32), np.empty(x.size), np.empty(x.size)
    for i in range(x.size - 1, -1, -1):
        starts[cell_of[i]] -= uint64(1)
        slot = starts[cell_of[i]]
        order[slot], sorted_x[slot], sorted_y[slot] = i, x[i], y[i]

    first, second, count = pairs.first, pairs.second, uint64(0)
    near = np.empty(x.size, np.uint32)
    for column in range(along):
        for row in range(across):
            cell = column * across + row
            own = starts[cell + 1] - starts[cell]
            if own == 0:
                continue
            # This cell, then the half of its neighbours that lie ahead of it or above.
            found = uint64(0)
            for ahead, up in ((0, 0), (0, 1), (1, -1), (1, 0), (1, 1)):
                if (ahead and along == 1) or (up and across == 1):
                    continue
                other_column = 0 if column + ahead == along else column + ahead
                other_row = 0 if row + up == across else across - 1 if row + up < 0 else row + up
                other = other_column * across + other_row
                for slot in range(starts[other], starts[other + 1]):
                    near[found] = slot
                    found += uint64(1)
            if count + own * found >= uint64(first.size):
                pairs.used[0] = -1
                return False
            for a in range(own):
                i = near[a]
                for b in range(a + uint64(1), found):
                    j = near[b]
                    dx = nearest_image(sorted_x[j] - sorted_x[i], length, inverse_length)
                    dy = nearest_image(sorted_y[j] - sorted_y[i], width, inverse_width)
                    first[count], second[count] = order[i], order[j]
                    count += uint64(dx * dx + dy * dy < radius * radius)
    pairs.used[0] = count
    for i in range(x.size):
        pairs.x[i], pairs.y[i] = x[i], y[i]
    return True
