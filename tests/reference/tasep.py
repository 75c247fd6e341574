"""The bidirectional TASEP, a cell at a time. A cell is +1 (right), -1 (left) or 0."""

from itertools import permutations, product

import numpy as np

from tests.reference.streams import generator, word


def step(cells, coins):
    """The next state, and the number of moves."""
    size = len(cells)
    new, moves = [0] * size, 0
    for x, way in enumerate(cells):
        if way:
            ahead, beyond = (x + way) % size, (x + 2 * way) % size
            contested = cells[beyond] == -way and coins[beyond]
            hops = cells[ahead] == 0 and not contested
            swaps = cells[ahead] == -way and coins[ahead]
            goes = bool(coins[x] and (hops or swaps))
            new[ahead if goes else x] = way
            moves += goes
    return new, moves


def coins(key, time, length, q):
    """The kernel's coins. The first random bits say where a cell's number differs from q."""
    threshold = min(int(q * 2**64), 2**64 - 1)
    count, eager = -(-length // 64), min(len(f"{threshold:064b}".rstrip("0")), 8)
    tossed = []
    for w in range(count):
        digits = generator(key, w, count).random_raw((time + 1) * eager)[time * eager :].tolist()
        for bit in range(64):
            difference = sum((digit >> bit & 1) << k for k, digit in enumerate(digits))
            first = (threshold >> 64 - eager) ^ difference
            rest = word(key, (time * count + w) * 64 + bit)
            tossed.append(first * 2**64 + rest < threshold << eager)
    return tossed[:length]


def chain_flux(length, n_right, n_left, q):
    """The exact flux, from every state and every outcome of the coins."""
    states = sorted(
        set(permutations([1] * n_right + [-1] * n_left + [0] * (length - n_right - n_left)))
    )
    matrix, moves = np.zeros((len(states), len(states))), np.zeros(len(states))
    for i, state in enumerate(states):
        for tossed in product((0, 1), repeat=length):
            chance = q ** sum(tossed) * (1 - q) ** (length - sum(tossed))
            new, moved = step(state, tossed)
            matrix[states.index(tuple(new)), i] += chance
            moves[i] += chance * moved
    values, vectors = np.linalg.eig(matrix)
    weights = vectors[:, values.real.argmax()].real
    return weights @ moves / weights.sum() / length
