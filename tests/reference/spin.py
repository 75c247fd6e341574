"""The spin automaton with an exponential for every heading.

``cells`` is over (x, y, z) and holds a heading's row of ``vectors``, EMPTY or WALL.
"""

import numba
import numpy as np

EMPTY, WALL = -1, -2


def headings(dimensions):
    forwards = np.eye(3, dtype=np.int64)[:dimensions]
    return np.vstack([forwards, -forwards])


@numba.njit
def wrap(x, size):
    return x - size if x >= size else x + size if x < 0 else x


@numba.njit
def step(cells, places, goals, order, vectors, f, a, temperature, shuffle, draws):
    """Everyone in ``order`` acts once; ``goals`` is each one's field. Returns each one's step."""
    q, (nx, ny, nz) = len(vectors), cells.shape
    energy, around = np.empty(q), np.empty(q, np.int64)
    moved = np.full(len(places), -1)
    for i in range(order.size):
        j = i + int(shuffle[i] * (order.size - i))
        order[i], order[j] = order[j], order[i]
        who = order[i]
        x, y, z = places[who, 0], places[who, 1], places[who, 2]
        pull_x, pull_y, pull_z = goals[who, 0], goals[who, 1], goals[who, 2]
        for d in range(q):
            other = cells[
                wrap(x + vectors[d, 0], nx),
                wrap(y + vectors[d, 1], ny),
                wrap(z + vectors[d, 2], nz),
            ]
            around[d] = other
            if other >= 0:
                pull_x += f * vectors[other, 0]
                pull_y += f * vectors[other, 1]
                pull_z += f * vectors[other, 2]
        lowest = np.inf
        for d in range(q):
            gain = pull_x * vectors[d, 0] + pull_y * vectors[d, 1] + pull_z * vectors[d, 2]
            energy[d] = np.inf if around[d] == WALL else a * (around[d] >= 0) - gain
            lowest = min(lowest, energy[d])
        total = 0.0
        for d in range(q):
            total += np.exp((lowest - energy[d]) / temperature)
            energy[d] = total
        d = 0
        while energy[d] <= draws[i] * total:
            d += 1
        if around[d] == EMPTY:
            cells[x, y, z] = EMPTY
            x, y, z = (
                wrap(x + vectors[d, 0], nx),
                wrap(y + vectors[d, 1], ny),
                wrap(z + vectors[d, 2], nz),
            )
            places[who, 0], places[who, 1], places[who, 2] = x, y, z
            moved[who] = d
        # In a walled room, the last column is the door's: who steps there is gone.
        if not (cells[0, 0, 0] == WALL and x == nx - 1):
            cells[x, y, z] = d
    return moved
