"""The spin automaton on a periodic lattice (Zhuang, Eqs. 1 and 2).

Layout. The lattice is one byte a cell with a rim of copies from the far side, and its strides are
powers of two, so neighbours lie at fixed offsets and coordinates are bit fields of a cell's index.
A pedestrian is one 64-bit record (see the shifts below), so shuffling needs no indirection.

In a uniform field the heading probabilities depend only on the group and the neighbours' states,
so they are looked up. One random word an update serves both the Fisher-Yates shuffle, which picks
who acts next, and the heading.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint8, uint64

from counterflow.kernels.compiler import helper, kernel
from counterflow.kernels.lanes import purity
from counterflow.kernels.streams import below, fill

ONE = uint64(1)
CELL = uint64(0xFFFFFFFF)
HEADING_SHIFT, MOVED_SHIFT, GROUP_SHIFT, NAME_SHIFT = (uint64(n) for n in (32, 35, 36, 40))

# Entries of Lattice.sums. FLOW is followed by the other two axes.
FORWARD, BACKWARD, PURITY, HEADING, HEADING_2, HEADING_4, FLOW = range(7)


class Lattice(NamedTuple):
    """One run. ``sizes`` and ``shifts`` are over the axes, ``offsets`` over the headings."""

    cells: np.ndarray
    near_rim: np.ndarray  # cells from which a step may touch a cell that has a copy
    records: np.ndarray
    thresholds: np.ndarray
    sizes: np.ndarray
    shifts: np.ndarray
    offsets: np.ndarray
    key: np.ndarray
    words: np.ndarray
    row_counts: np.ndarray  # empty where lane order is undefined
    sums: np.ndarray


@helper
def _coordinate(shifts: np.ndarray, cell: uint64, axis: int) -> uint64:
    return (cell & ((ONE << shifts[axis + 1]) - ONE)) >> shifts[axis]


@helper
def _settle(
    cells: np.ndarray, sizes: np.ndarray, shifts: np.ndarray, cell: uint64, state: uint8, n: int
) -> uint64:
    """Write ``state`` to ``cell`` and all its copies; return the one inside the lattice."""
    for axis in range(n):
        x, period = _coordinate(shifts, cell, axis), sizes[axis] << shifts[axis]
        cell = cell + period if x == 0 else cell - period if x > sizes[axis] else cell
    cells[cell] = state
    for axis in range(n):
        x, period = _coordinate(shifts, cell, axis), sizes[axis] << shifts[axis]
        cells[cell + period if x == 1 else cell - period if x == sizes[axis] else cell] = state
    return cell


@helper
def _sweep(lattice: Lattice, n: int) -> None:
    """Everyone acts once. ``n``, the number of dimensions, is a constant at each call."""
    cells, records, words, table = lattice.cells, lattice.records, lattice.words, lattice.thresholds
    offsets, near_rim, sizes, shifts = (
        lattice.offsets,
        lattice.near_rim,
        lattice.sizes,
        lattice.shifts,
    )
    count, q = uint64(records.size), uint64(2 * n)
    strides = (ONE, ONE << shifts[1], ONE << shifts[min(2, n)])
    for i in range(count):
        j = i + below(words[i] >> uint64(32), count - i)
        record = records[j]
        records[j] = records[i]
        cell = record & CELL

        row = (record >> GROUP_SHIFT) & ONE
        for axis in range(n):
            row = row * (q + ONE) + uint64(cells[cell + strides[axis]])
        for axis in range(n):
            row = row * (q + ONE) + uint64(cells[cell - strides[axis]])
        draw, heading = words[i] & uint64(0x7FFFFFFF), uint64(0)
        for k in range(2 * n - 1):
            heading += uint64(draw >= table[row * q + uint64(k)])

        moved = uint64(cells[cell + offsets[heading]] == 0)
        new = cell + offsets[heading] * moved
        cells[cell] = 0
        cells[new] = heading + ONE
        if near_rim[cell]:
            _settle(cells, sizes, shifts, cell, uint8(0), n)
            new = _settle(cells, sizes, shifts, new, uint8(heading + ONE), n)
        fixed = (record >> GROUP_SHIFT) << GROUP_SHIFT
        records[i] = fixed | (moved << MOVED_SHIFT) | (heading << HEADING_SHIFT) | new


@helper
def _measure(lattice: Lattice) -> None:
    records, sums, n = lattice.records, lattice.sums, lattice.sizes.size
    rightwards, leftwards, other_group = 8, 8 + n, 16  # as (group, moved, heading) bits
    forward = backward = 0
    for i in range(records.size):
        act = np.int32(records[i] >> HEADING_SHIFT) & 31
        forward += (act == rightwards) | (act == leftwards + other_group)
        backward += (act == leftwards) | (act == rightwards + other_group)
    sums[FORWARD] += forward
    sums[BACKWARD] += backward

    squared = 0.0
    for axis in range(n):
        net = 0
        for i in range(records.size):
            heading = np.int32(records[i] >> HEADING_SHIFT) & 7
            net += int(heading == axis) - int(heading == axis + n)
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
        fill(lattice.words, lattice.key, uint64(step) * uint64(lattice.words.size))
        if lattice.sizes.size == 2:
            _sweep(lattice, 2)
        elif lattice.sizes.size == 1:
            _sweep(lattice, 1)
        else:
            _sweep(lattice, 3)
        if measure:
            _measure(lattice)
