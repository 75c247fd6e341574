"""The floor-field corridor in double precision, with no padding and no tables."""

import numba
import numpy as np

MOVES = ((-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 1), (1, 0))


@numba.njit
def step(x, y, way, traces, k_s, k_d, alpha, delta, mu, bias, choices, priorities, frictions):
    """Move everyone, in place. Returns the new traces, and each one's step along its goal."""
    _, length, width = traces.shape
    taken = np.zeros((length, width), np.bool_)
    for i in range(x.size):
        taken[x[i], y[i]] = True
    winner, wanted = np.full((length, width), -1), np.zeros((length, width), np.int64)
    chosen, sums = np.full(x.size, -1), np.empty(8)
    for i in range(x.size):
        total, group = 0.0, int(way[i] < 0)
        for k in range(8):
            dx, dy = MOVES[k]
            to_x, to_y = (x[i] + way[i] * dx) % length, y[i] + dy
            if 0 <= to_y < width and not taken[to_x, to_y]:
                total += np.exp(k_s * dx + k_d * traces[group, to_x, to_y]) * (
                    bias if k == 7 else 1.0
                )
            sums[k] = total
        if total > 0:
            k = 0
            while sums[k] <= choices[i] * total:
                k += 1
            chosen[i] = k
            to_x, to_y = (x[i] + way[i] * MOVES[k][0]) % length, y[i] + MOVES[k][1]
            wanted[to_x, to_y] += 1
            if winner[to_x, to_y] < 0 or priorities[i] > priorities[winner[to_x, to_y]]:
                winner[to_x, to_y] = i
    progress = np.zeros(x.size, np.int64)
    for i in range(x.size):
        if chosen[i] >= 0:
            dx, dy = MOVES[chosen[i]]
            to_x, to_y = (x[i] + way[i] * dx) % length, y[i] + dy
            if winner[to_x, to_y] == i and not (wanted[to_x, to_y] > 1 and frictions[i] < mu):
                traces[int(way[i] < 0), x[i], y[i]] += 1
                x[i], y[i], progress[i] = to_x, to_y, dx
    return spread(traces, alpha, delta), progress


@numba.njit
def spread(traces, alpha, delta):
    _, length, width = traces.shape
    new = np.empty_like(traces)
    for group in range(2):
        d = traces[group]
        for x in range(length):
            before, after = (x - 1) % length, (x + 1) % length
            for y in range(width):
                around = (
                    d[before, y] + d[after, y] + d[x, max(y - 1, 0)] + d[x, min(y + 1, width - 1)]
                )
                value = (1 - delta) * (d[x, y] + alpha / 4 * (around - 4 * d[x, y]))
                new[group, x, y] = value if value > 1e-30 else 0.0
    return new


def phi(rows, way):
    """The slides' order parameter, pedestrian by pedestrian."""
    return np.mean([way[rows == row].mean() ** 2 for row in rows])
