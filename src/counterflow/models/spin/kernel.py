"""The spin automaton on a periodic lattice (Zhuang, Eqs. 1 and 2).

Layout. The lattice is one byte a cell with a rim of copies from the far side, and its strides are
powers of two, so neighbours lie at fixed offsets and coordinates are bit fields of a cell's index.
A pedestrian is one 64-bit record (name, group, cell), so shuffling needs no indirection.

In a uniform field the heading probabilities depend only on the group and the neighbours' states,
so they are looked up. One random word an update serves both the Fisher-Yates shuffle, which fixes
the order of a step, and the heading. Drawing, shuffling and acting are separate loops: short
chains of dependent instructions let the CPU overlap more updates.
"""

from typing import NamedTuple

import numpy as np
from numpy import int32, int64, uint8, uint32, uint64

from counterflow.kernels.compiler import helper, kernel
from counterflow.kernels.lanes import purity
from counterflow.kernels.streams import GAMMA, below, scramble

ONE = uint64(1)
CELL = uint64(0xFFFFFFFF)
GROUP_SHIFT, NAME_SHIFT = uint64(32), uint64(33)
#: An act is the heading, plus this if the pedestrian moved.
MOVED = 8

# Entries of Lattice.sums. FLOW is followed by the other two axes.
FORWARD, BACKWARD, PURITY, HEADING, HEADING_2, HEADING_4, FLOW = range(7)


class Lattice(NamedTuple):
    """One run. ``shifts`` is over the axes and ``offsets`` over the headings."""

    cells: np.ndarray
    kinds: np.ndarray  # how each cell lies to the rim; 0 if no step from it touches a copy
    seams: np.ndarray  # [kind, 4]: the offset to the cell's copy along each axis, and to its home
    records: np.ndarray
    thresholds: np.ndarray
    shifts: np.ndarray
    offsets: np.ndarray
    key: np.ndarray
    picks: np.ndarray
    draws: np.ndarray
    acts: np.ndarray
    row_counts: np.ndarray  # empty where lane order is undefined
    sums: np.ndarray


@helper
def _shuffle(lattice: Lattice, step: int) -> None:
    """Put the records in a fresh order, and draw a number for each one's heading."""
    records, picks, draws, salt = lattice.records, lattice.picks, lattice.draws, lattice.key[1]
    count = uint64(records.size)
    position = lattice.key[0] + uint64(step) * count * GAMMA
    for i in range(count):
        word = scramble(position + i * GAMMA, salt)
        picks[i] = i + below(word >> uint64(32), uint32(count - i))
        draws[i] = word & uint64(0x7FFFFFFF)
    for i in range(count):
        j = picks[i]
        records[i], records[j] = records[j], records[i]


@helper
def _sweep(lattice: Lattice, n: int) -> None:
    """Everyone acts once. ``n``, the number of dimensions, is a constant at each call."""
    cells, records, draws, table = lattice.cells, lattice.records, lattice.draws, lattice.thresholds
    offsets, kinds, seams, acts = lattice.offsets, lattice.kinds, lattice.seams, lattice.acts
    q, base = uint64(2 * n), uint64(2 * n + 1)
    half = base if n == 1 else base * base if n == 2 else base * base * base
    strides = (ONE, offsets[min(1, n - 1)], offsets[n - 1])
    for i in range(uint64(records.size)):
        record = records[i]
        cell = record & CELL
        ahead = behind = uint64(0)
        for axis in range(n):
            ahead = ahead * base + uint64(cells[cell + strides[axis]])
            behind = behind * base + uint64(cells[cell - strides[axis]])
        row = (((record >> GROUP_SHIFT) & ONE) * half * half + ahead * half + behind) * q
        draw, heading = draws[i], uint64(0)
        for k in range(2 * n - 1):
            heading += uint64(draw >= table[row + uint64(k)])

        # All ones if the cell ahead is empty. A mask, because in a crowd a branch is a coin toss.
        free = uint64((int64(cells[cell + offsets[heading]]) - 1) >> 8)
        new, state = cell + (offsets[heading] & free), heading + ONE
        cells[cell] = 0
        cells[new] = state
        if kinds[cell]:
            new += seams[kinds[new], 3]
            for axis in range(n):
                cells[cell + seams[kinds[cell], axis]] = 0
            for axis in range(n):
                cells[new + seams[kinds[new], axis]] = state
            cells[new] = state
        records[i] = record + (new - cell)
        acts[i] = heading | (free & uint64(MOVED))


@helper
def _measure(lattice: Lattice) -> None:
    records, acts, sums, n = lattice.records, lattice.acts, lattice.sums, lattice.offsets.size // 2
    forward = backward = int32(0)
    for i in range(records.size):
        leftwards = int32(records[i] >> GROUP_SHIFT) & 1 != 0
        right, left = acts[i] == uint8(MOVED), acts[i] == uint8(MOVED + n)
        forward = int32(forward + (left if leftwards else right))
        backward = int32(backward + (right if leftwards else left))
    sums[FORWARD] += forward
    sums[BACKWARD] += backward

    squared = 0.0
    for axis in range(n):
        net = int32(0)
        for i in range(acts.size):
            heading = uint8(acts[i] & 7)
            net = int32(net + (heading == uint8(axis)) - (heading == uint8(axis + n)))
        sums[FLOW + axis] += net
        squared += (net / max(records.size, 1)) ** 2
    sums[HEADING] += np.sqrt(squared)
    sums[HEADING_2] += squared
    sums[HEADING_4] += squared**2

    counts, row_shift = lattice.row_counts, lattice.shifts[1]
    if counts.size:
        for i in range(records.size):
            row = (records[i] & CELL) >> row_shift
            counts[row + row + ((records[i] >> GROUP_SHIFT) & ONE)] += 1
        sums[PURITY] += purity(counts)


@kernel
def advance(lattice: Lattice, first: int, steps: int, measure: bool) -> None:
    """Take steps ``first`` to ``first + steps``."""
    for step in range(first, first + steps):
        _shuffle(lattice, step)
        if lattice.offsets.size == 4:
            _sweep(lattice, 2)
        elif lattice.offsets.size == 2:
            _sweep(lattice, 1)
        else:
            _sweep(lattice, 3)
        if measure:
            _measure(lattice)
