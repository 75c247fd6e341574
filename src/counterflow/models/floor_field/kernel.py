"""The floor-field model in a corridor that is periodic along x. See ``stages`` for the layout."""

import numpy as np
from numpy import float32, uint32, uint64

from counterflow.kernels.compiler import helper, kernel
from counterflow.kernels.lanes import purity
from counterflow.kernels.streams import fill
from counterflow.models.floor_field import encounters, stages
from counterflow.models.floor_field.stages import Crowd, Floor, Rule

FORWARD, BACKWARD, PURITY = range(3)


@helper
def _join_ends(planes: np.ndarray, pitch: int) -> None:
    """Copy each end of the corridor to the rim beyond the other, in both groups' planes."""
    size, row = uint64(planes.size // 2), uint64(pitch)
    for start in (uint64(0), size):
        for y in range(start, start + row):
            planes[y] = planes[y + size - row - row]
            planes[y + size - row] = planes[y + row]


@helper
def _measure(
    crowd: Crowd, right: int, row_of: np.ndarray, counts: np.ndarray, sums: np.ndarray
) -> None:
    moves, cells = crowd.move, crowd.cell
    forward = backward = 0
    for i in range(moves.size):
        forward += (moves[i] >= 5) & (moves[i] < stages.STAY)
        backward += moves[i] < 3
    sums[FORWARD] += forward
    sums[BACKWARD] += backward
    for i in range(cells.size):
        counts[uint32(2 * row_of[cells[i]] + (i >= right))] += 1
    sums[PURITY] += purity(counts)


@kernel
def advance(
    floor: Floor,
    crowd: Crowd,
    rule: Rule,
    static: tuple[float32, ...],
    tally: tuple[np.ndarray, np.ndarray, np.ndarray],
    right: int,
    steps: tuple[int, int],
    measure: bool,
) -> None:
    """Take the ``steps`` (first, last + 1). The first ``right`` pedestrians move right."""
    count = crowd.cell.size
    span = (0, right, right, count)
    for step in range(steps[0], steps[1]):
        now, word = step % 2, uint64(step) * uint64(count * stages.WORDS)
        fill(crowd.words, crowd.key, word)
        if rule.anticipation > 0:
            encounters.anticipate(floor, crowd, rule, span)
        _join_ends(floor.attraction, rule.pitch)
        for group in range(2):
            stages.look(floor, crowd, group, span[2 * group], span[2 * group + 1])
        stages.choose(crowd, static, 0, count)
        if rule.swap > 0:
            swaps = encounters.swap(floor, crowd, rule, now, word + uint64(2 * count), span)
            tally[2][FORWARD] += 2 * swaps * measure
        stages.settle(floor, crowd, rule, now, word + uint64(count), span)
        _join_ends(floor.traces[now], rule.pitch)
        stages.spread(floor, rule, now)
        if measure:
            _measure(crowd, right, tally[0], tally[1], tally[2])
