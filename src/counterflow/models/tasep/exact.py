"""The stationary state of a small ring, from the Markov chain of the rule.

The rule is the same all round the ring, so states that differ by a rotation are lumped into one:
a necklace. A state is the pair of bit masks (right, left), packed as ``right << length | left``.

Each step splits into independent events, which keeps the transitions few: a lone pedestrian
before a gap hops (q), two who face each other swap (q^2), and either side wins a gap between them
(q (1 - q) each).
"""

from itertools import combinations
from math import comb

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, gmres

from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import validate
from counterflow.kernels.compiler import allocating_kernel, helper
from counterflow.models.tasep.parameters import TasepParameters

MAX_LENGTH = 16


def exact_flux(length: int, n_right: int, n_left: int, hop_probability: float) -> float:
    """Moves per cell and step in the stationary state (Okamoto and Tomoeda, Eq. 11).

    Rings of up to 16 cells are solved. ``hop_probability`` must lie strictly between 0 and 1.
    """
    _, weights, moves = _solve(_checked(length, n_right, n_left, hop_probability))
    return float(weights @ moves / length)


def stationary_distribution(
    length: int, n_right: int, n_left: int, hop_probability: float
) -> dict[str, float]:
    """The stationary probability of every state, written as in the paper: ``"0RL0"``."""
    p = _checked(length, n_right, n_left, hop_probability)
    distribution: dict[str, float] = {}
    for state, weight in zip(*_solve(p)[:2], strict=True):
        cells = "".join(
            "R" if state >> (p.length + x) & 1 else "L" if state >> x & 1 else "0"
            for x in range(p.length)
        )
        rotations = {cells[k:] + cells[:k] for k in range(p.length)}
        distribution |= dict.fromkeys(sorted(rotations), float(weight) / len(rotations))
    return distribution


def _checked(length: int, n_right: int, n_left: int, q: float) -> TasepParameters:
    values = {"length": length, "n_right": n_right, "n_left": n_left, "hop_probability": q}
    p = validate(TasepParameters, values)
    if p.length > MAX_LENGTH:
        raise InputError(
            f"the exact solver's limit is {MAX_LENGTH} cells, not {p.length}. "
            "Use counterflow.simulate for longer rings.",
            ("length",),
        )
    if p.hop_probability in (0, 1):
        raise InputError(
            "at q = 0 and q = 1 the chain is not irreducible (at q = 1, R0L freezes), so the flux "
            "depends on the starting state. Give a number above 0 and below 1.",
            ("hop_probability",),
        )
    return p


def _solve(p: TasepParameters) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The necklaces, their stationary weights, and their mean number of moves a step."""
    states = _necklaces(p.length, *p.groups)
    starts, targets, rates, moves = _transitions(states, p.length, p.hop_probability)
    size = states.size
    if size == 1:
        return states, np.ones(1), moves
    # Solve for the flow out of each state, not its weight: the chain of jumps stays well
    # conditioned when q is so near 0 or 1 that most steps change nothing.
    jumps = sparse.csc_array((rates, targets, starts), shape=(size, size))
    leaving = jumps.sum(axis=0)
    even = np.full(size, 1 / size)
    balance = LinearOperator(
        (size, size), lambda v: v - jumps @ (v / leaving) + even * v.sum(), dtype=float
    )
    flow, failed = gmres(balance, even, rtol=1e-13, atol=1e-15, restart=150, maxiter=40)
    if failed:
        raise InputError(
            "the chain mixes too slowly to be solved. Give a number further from 0 and 1.",
            ("hop_probability",),
        )
    weights = flow / leaving
    return states, weights / weights.sum(), moves


def _necklaces(length: int, n_right: int, n_left: int) -> np.ndarray:
    """The least rotation of every state, ascending."""
    occupied = n_right + n_left
    cells = np.array(list(combinations(range(length), occupied)), np.int64)
    bits = 1 << cells.reshape(comb(length, occupied), occupied)
    deals = np.zeros((comb(occupied, n_right), occupied), np.int64)
    for row, chosen in enumerate(combinations(range(occupied), n_right)):
        deals[row, list(chosen)] = 1
    states = ((bits @ deals.T) << length | (bits @ (1 - deals).T)).ravel()
    return np.sort(states[_are_least(states, length)])


@helper
def _least_rotation(state: int, length: int) -> int:
    tops = (1 << (length - 1)) | (1 << (2 * length - 1))
    least = state
    for _ in range(length - 1):
        state = ((state & ~tops) << 1) | ((state & tops) >> (length - 1))
        least = min(least, state)
    return least


@allocating_kernel
def _are_least(states: np.ndarray, length: int) -> np.ndarray:
    least = np.empty(states.size, np.bool_)
    for i in range(states.size):
        least[i] = _least_rotation(states[i], length) == states[i]
    return least


@helper
def _outcomes(
    state: int, length: int, q: float, reached: np.ndarray, chances: np.ndarray
) -> tuple[int, float]:
    """List the states one step on, the unchanged one first; return their count and mean moves."""
    reached[0], chances[0] = state, 1.0
    count, moves = 1, 0.0
    for x in range(length):
        l0, l1, l2 = 1 << x, 1 << ((x + 1) % length), 1 << ((x + 2) % length)
        r0, r1 = l0 << length, l1 << length
        # The event centred on cell x + 1: up to two exclusive changes, equally likely.
        first = second = 0
        chance = q
        if state & r0 and state & l1:
            first, chance = r0 | r1 | l0 | l1, q * q
            moves += chance
        elif not state & (r1 | l1):
            if state & r0 and state & l2:
                first, second, chance = r0 | r1, l1 | l2, q * (1 - q)
            elif state & r0:
                first = r0 | r1
            elif state & l2:
                first = l1 | l2
        if first:
            options = 2 if second else 1
            moves += options * chance
            for k in range(count):
                for option in range(1, options + 1):
                    reached[option * count + k] = reached[k] ^ (first if option == 1 else second)
                    chances[option * count + k] = chances[k] * chance
                chances[k] *= 1 - options * chance
            count *= options + 1
    return count, moves


@allocating_kernel
def _transitions(
    states: np.ndarray, length: int, q: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The chain's transitions that move somebody, column by column."""
    reached, chances = np.empty(3 ** (length // 2), np.int64), np.empty(3 ** (length // 2))
    starts, moves = np.zeros(states.size + 1, np.int64), np.empty(states.size)
    for i in range(states.size):
        count, moves[i] = _outcomes(states[i], length, q, reached, chances)
        starts[i + 1] = starts[i] + count - 1
    targets, rates = np.empty(starts[-1], np.int64), np.empty(starts[-1])
    for i in range(states.size):
        for k in range(1, _outcomes(states[i], length, q, reached, chances)[0]):
            target = _least_rotation(reached[k], length)
            targets[starts[i] + k - 1] = np.searchsorted(states, target)
            rates[starts[i] + k - 1] = chances[k]
    return starts, targets, rates, moves
