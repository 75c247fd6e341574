"""The stages of a floor-field step: choose, claim, move, spread the traces.

Layout. The floor is a flat array with a rim, ``pitch`` cells for each x; planes that exist for
each group are two such arrays end to end. Pedestrians are arrays, right-movers first.

The stencil that spreads the traces also writes each cell's ``attraction``: k_D D if it is free,
and a huge negative number if not. The exponentials are taken afterwards, across pedestrians, of
each one's eight log-weights less their largest, so no coupling or trace can overflow them.
"""

from typing import NamedTuple

import numpy as np
from numpy import float32, int32, uint32, uint64

from counterflow.kernels.compiler import helper
from counterflow.kernels.exponential import exp32
from counterflow.kernels.streams import GAMMA, scramble

BLOCKED = float32(-1e30)
#: Traces below this are set to 0 before they become denormal, which is very slow.
FLUSH = float32(1e-12)
#: The Moore neighbours as (along the goal, across). The least likely come first, so that their
#: weights are not lost in the running sum.
MOVES = ((-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 1), (1, 0))
STAY = 8
#: A pedestrian's random word is 40 bits of priority in a conflict, and these 24 for its choice.
LOW = uint64(0xFFFFFF)
#: Each step has this many words a pedestrian: choice and priority, friction, swap, inflow.
WORDS = 4


class Floor(NamedTuple):
    """What is known of each cell."""

    traces: np.ndarray  # [2, 2 * cells]: this step's and the next
    attraction: np.ndarray  # [2 * cells]
    blocked: np.ndarray  # 0 or BLOCKED
    keep: np.ndarray  # the stencil's weight on a cell itself; 0 in a wall
    share: np.ndarray  # its weight on each neighbour; 0 in a wall
    home: np.ndarray  # the cell that a rim cell is a copy of; elsewhere the cell itself
    claims: np.ndarray
    rivals: np.ndarray
    offsets: np.ndarray  # [group, move], STAY included
    ahead: np.ndarray  # [2 * cells]: the cell straight ahead


class Crowd(NamedTuple):
    """What is known of each pedestrian."""

    cell: np.ndarray
    target: np.ndarray
    move: np.ndarray
    log_weights: np.ndarray  # [move, pedestrian]
    words: np.ndarray
    key: np.ndarray


class Rule(NamedTuple):
    """The constants of a run."""

    pitch: int
    k_d: float
    friction: float
    swap: float
    anticipation: float
    anticipation_range: float


@helper
def happens(key: np.ndarray, word: uint64, probability: float) -> bool:
    """Whether the event that uses this word of the stream takes place."""
    return (scramble(key[0] + uint64(word) * GAMMA, key[1]) >> uint64(11)) * 2.0**-53 < probability


@helper
def look(floor: Floor, crowd: Crowd, group: int, first: int, last: int) -> None:
    """Copy the attraction of each pedestrian's eight neighbours into its log-weights."""
    attraction, cells, out = floor.attraction, crowd.cell, crowd.log_weights
    plane = uint64(group * floor.blocked.size)
    o = floor.offsets[group]
    offsets = (o[0], o[1], o[2], o[3], o[4], o[5], o[6], o[7])
    for i in range(uint64(first), uint64(last)):
        cell = plane + uint64(cells[i])
        for k in range(8):
            out[k, i] = attraction[cell + offsets[k]]


@helper
def choose(crowd: Crowd, static: tuple[float32, ...], first: int, last: int) -> None:
    """Draw each move with probability exp(k_S S + k_D D) xi / Z; ``static`` is added by move."""
    log_weights, words, moves = crowd.log_weights, crowd.words, crowd.move
    for i in range(uint64(first), uint64(last)):
        l0, l1 = log_weights[0, i] + static[0], log_weights[1, i] + static[1]
        l2, l3 = log_weights[2, i] + static[2], log_weights[3, i] + static[3]
        l4, l5 = log_weights[4, i] + static[4], log_weights[5, i] + static[5]
        l6, l7 = log_weights[6, i] + static[6], log_weights[7, i] + static[7]
        top = max(max(max(l0, l1), max(l2, l3)), max(max(l4, l5), max(l6, l7)))
        z0 = exp32(l0 - top)
        z1 = z0 + exp32(l1 - top)
        z2 = z1 + exp32(l2 - top)
        z3 = z2 + exp32(l3 - top)
        z4 = z3 + exp32(l4 - top)
        z5 = z4 + exp32(l5 - top)
        z6 = z5 + exp32(l6 - top)
        draw = float32(int32(words[i] & LOW)) * float32(2.0**-24) * (z6 + exp32(l7 - top))
        move = (z0 <= draw) + (z1 <= draw) + (z2 <= draw) + (z3 <= draw)
        move += (z4 <= draw) + (z5 <= draw) + (z6 <= draw)
        moves[i] = move if top > BLOCKED / float32(2) else STAY


@helper
def claim(floor: Floor, crowd: Crowd, rule: Rule, group: int, first: int, last: int) -> None:
    """Leave on each wanted cell the highest priority among those who want it."""
    claims, home, offsets = floor.claims, floor.home, floor.offsets[group]
    cells, moves, words, targets = crowd.cell, crowd.move, crowd.words, crowd.target
    for i in range(uint64(first), uint64(last)):
        target = home[uint64(cells[i]) + offsets[moves[i]]]
        targets[i] = target
        claims[target] = max(claims[target], (words[i] & ~LOW) | i)
    if rule.friction > 0:
        for i in range(uint64(first), uint64(last)):
            floor.rivals[targets[i]] += 1


@helper
def rub(floor: Floor, crowd: Crowd, rule: Rule, word: uint64, first: int, last: int) -> None:
    """With probability mu, the winner of a conflict stays where it is, like the losers."""
    for i in range(uint64(first), uint64(last)):
        target = crowd.target[i]
        if floor.claims[target] == (crowd.words[i] & ~LOW) | i:
            if floor.rivals[target] > 1 and happens(crowd.key, word + i, rule.friction):
                floor.claims[target] = 0
            floor.rivals[target] = 0


@helper
def walk(floor: Floor, crowd: Crowd, now: int, group: int, first: int, last: int) -> None:
    """Move the winners and lay their trace. Everyone else's move becomes STAY."""
    claims, blocked, trace = floor.claims, floor.blocked, floor.traces[now]
    cells, moves, words, targets = crowd.cell, crowd.move, crowd.words, crowd.target
    plane = uint64(group * blocked.size)
    for i in range(uint64(first), uint64(last)):
        cell, target = cells[i], targets[i]
        best = claims[target]
        # Masks, not branches: who wins cannot be predicted.
        lost = uint64(best == (words[i] & ~LOW) | i) - uint64(1)
        claims[target] = best & lost
        new = uint32(target ^ ((cell ^ target) & lost))
        blocked[cell] = 0
        blocked[new] = BLOCKED
        trace[plane + uint64(cell)] += float32(new != cell)
        cells[i] = new
        moves[i] ^= (moves[i] ^ uint32(STAY)) & uint32(lost)


@helper
def settle(
    floor: Floor, crowd: Crowd, rule: Rule, now: int, word: uint64, span: tuple[int, ...]
) -> None:
    """Resolve the conflicts and move. ``span`` has each group's first and last + 1 pedestrian."""
    for group in range(2):
        claim(floor, crowd, rule, group, span[2 * group], span[2 * group + 1])
    if rule.friction > 0:
        for group in range(2):
            rub(floor, crowd, rule, word, span[2 * group], span[2 * group + 1])
    for group in range(2):
        walk(floor, crowd, now, group, span[2 * group], span[2 * group + 1])


@helper
def spread(floor: Floor, rule: Rule, now: int) -> None:
    """D' = (1 - delta) (D + alpha / 4 Laplacian D), with no flow into walls."""
    old, new, attraction = floor.traces[now], floor.traces[1 - now], floor.attraction
    keep, share, blocked = floor.keep, floor.share, floor.blocked
    pitch, one, k_d = uint64(rule.pitch), uint64(1), float32(rule.k_d)
    for group in range(2):
        plane = uint64(group * blocked.size)
        for cell in range(pitch, uint64(blocked.size) - pitch):
            i = plane + cell
            around = (old[i - one] + old[i + one]) + (old[i - pitch] + old[i + pitch])
            value = keep[cell] * old[i] + share[cell] * around
            value = value if value > FLUSH else float32(0)
            new[i] = value
            attraction[i] = k_d * value + blocked[cell]
