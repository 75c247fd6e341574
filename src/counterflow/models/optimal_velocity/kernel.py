"""The optimal velocity model in a periodic box (Nakayama, Hasebe and Sugiyama, Eqs. 4 to 6).

Layout. Each coordinate is its own array. Positions are never wrapped; a pair uses its nearest
image, which is the only one within the cutoff because the box is over two cutoffs wide. Pairs go
through three loops in blocks that fit the cache: gather, a vectorised f(r), scatter to both.

Integration. The optimal velocity U is evaluated once a step, at the midpoint x + v dt / 2, and
x'' = a (U - x') is then solved exactly for that constant U. This is of second order in dt.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from counterflow.kernels.compiler import helper, kernel
from counterflow.kernels.exponential import exp64
from counterflow.kernels.lanes import purity
from counterflow.models.optimal_velocity.neighbours import (
    Pairs,
    bin_of,
    is_stale,
    nearest_image,
    rebuild,
)

BLOCK = 256
#: Lane order and the waves are sampled at this interval, in steps, and held in between.
SAMPLE_EVERY = 10
PURITY, LONGITUDINAL, TRANSVERSE, SPREAD = range(4)


class Particles(NamedTuple):
    """One run."""

    x: np.ndarray
    y: np.ndarray
    vx: np.ndarray
    vy: np.ndarray
    direction: np.ndarray  # +1 or -1
    held: np.ndarray
    sums: np.ndarray
    clock: np.ndarray  # steps taken, steps measured


class Rule(NamedTuple):
    """The constants of a run."""

    length: float
    width: float
    columns: int
    lanes: int  # strips along the flow, for lane order
    cutoff: float
    skin: float
    dt: float
    sensitivity: float
    desired_speed: float
    alpha: float
    beta: float
    b: float
    c: float


@helper
def _pair_forces(dx: np.ndarray, dy: np.ndarray, cosine: np.ndarray, size: int, rule: Rule) -> None:
    """Replace each separation by f(r) n, and give the x component of n."""
    inverse_length, inverse_width = 1 / rule.length, 1 / rule.width
    for k in range(size):
        sx = nearest_image(dx[k], rule.length, inverse_length)
        sy = nearest_image(dy[k], rule.width, inverse_width)
        r = np.sqrt(sx * sx + sy * sy) + 1e-100
        # Eq. 6 with tanh z = 1 - 2 / (1 + exp 2z). One division gives 1 / r and that fraction.
        denominator = 1 + exp64(2 * rule.beta * (r - rule.b))
        both = 1 / (r * denominator)
        f = rule.alpha * (1 + rule.c - 2 * r * both) if r < rule.cutoff else 0.0
        inverse_r = denominator * both
        cosine[k] = sx * inverse_r
        dx[k], dy[k] = f * (sx * inverse_r), f * (sy * inverse_r)


@helper
def _add_interactions(
    pairs: Pairs, work: np.ndarray, direction: np.ndarray, block: np.ndarray, rule: Rule
) -> None:
    """Add Eq. 5 to the optimal velocities; the angle is from each particle's own goal."""
    x, y, ux, uy = work[0], work[1], work[2], work[3]
    dx, dy, cosine = block[0], block[1], block[2]
    for start in range(0, pairs.used[0], BLOCK):
        size = min(BLOCK, pairs.used[0] - start)
        first, second = pairs.first[start:], pairs.second[start:]
        for k in range(size):
            dx[k], dy[k] = x[second[k]] - x[first[k]], y[second[k]] - y[first[k]]
        _pair_forces(dx, dy, cosine, size, rule)
        for k in range(size):
            i, j, fx, fy = first[k], second[k], dx[k], dy[k]
            weight_i, weight_j = 1 + direction[i] * cosine[k], 1 - direction[j] * cosine[k]
            ux[i] += weight_i * fx
            uy[i] += weight_i * fy
            ux[j] -= weight_j * fx
            uy[j] -= weight_j * fy


@helper
def _sample(p: Particles, rule: Rule, row_counts: np.ndarray, strips: np.ndarray) -> None:
    """Lane order, and how much the velocity differs among strips across the flow."""
    count = p.x.size
    mean_x = mean_y = 0.0
    for i in range(count):
        mean_x += p.vx[i] * p.direction[i]
        mean_y += p.vy[i]
    mean_x, mean_y, spread = mean_x / count, mean_y / count, 0.0
    strips[:] = 0
    for i in range(count):
        along, across = p.vx[i] * p.direction[i] - mean_x, p.vy[i] - mean_y
        strip = uint64(bin_of(p.x[i], 1 / rule.length, rule.columns))
        strips[strip, 0] += 1
        strips[strip, 1] += along
        strips[strip, 2] += across
        spread += along**2 + across**2
        row_counts[
            uint64(2 * bin_of(p.y[i], 1 / rule.width, rule.lanes) + (p.direction[i] < 0))
        ] += 1
    longitudinal = transverse = 0.0
    for s in range(rule.columns):
        longitudinal += strips[s, 1] ** 2 / max(strips[s, 0], 1)
        transverse += strips[s, 2] ** 2 / max(strips[s, 0], 1)
    p.held[PURITY] = purity(row_counts)
    p.held[LONGITUDINAL] = np.sqrt(longitudinal / count)
    p.held[TRANSVERSE] = np.sqrt(transverse / count)
    p.held[SPREAD] = np.sqrt(spread / count)


@kernel
def advance(p: Particles, pairs: Pairs, rule: Rule, last: int, measure: bool) -> None:
    """Go on to step ``last``, or stop short of it if the pair list needs longer arrays."""
    x, y, vx, vy, direction = p.x, p.y, p.vx, p.vy, p.direction
    # The rows are padded so that the same index in each does not share a cache set.
    work, block = np.empty((4, x.size + 24)), np.empty((3, BLOCK + 8))
    mid_x, mid_y, ux, uy = work[0][: x.size], work[1][: x.size], work[2], work[3]
    row_counts, strips = np.zeros(2 * rule.lanes, np.int32), np.empty((rule.columns, 3))
    fade = np.exp(-rule.sensitivity * rule.dt)
    coast = -np.expm1(-rule.sensitivity * rule.dt) / rule.sensitivity
    while p.clock[0] < last:
        for i in range(x.size):
            mid_x[i], ux[i] = x[i] + vx[i] * (rule.dt / 2), rule.desired_speed * direction[i]
        for i in range(x.size):
            mid_y[i], uy[i] = y[i] + vy[i] * (rule.dt / 2), 0.0
        if (pairs.used[0] < 0 or is_stale(pairs, mid_x, mid_y, rule.skin)) and not rebuild(
            pairs, mid_x, mid_y, rule.length, rule.width, rule.cutoff + rule.skin
        ):
            return
        _add_interactions(pairs, work, direction, block, rule)
        for position, velocity, optimal in ((x, vx, ux), (y, vy, uy)):
            # Particles set off at their optimal velocity.
            moving = 1.0 if p.clock[0] else 0.0
            for i in range(x.size):
                lag = (velocity[i] - optimal[i]) * moving
                position[i] += optimal[i] * rule.dt + lag * coast
                velocity[i] = optimal[i] + lag * fade
        p.clock[0] += 1
        if measure:
            if p.clock[1] % SAMPLE_EVERY == 0:
                _sample(p, rule, row_counts, strips)
            for k in range(p.sums.size):
                p.sums[k] += p.held[k]
            p.clock[1] += 1
