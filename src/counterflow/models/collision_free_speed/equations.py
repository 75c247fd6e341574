"""Others turn a walker aside, and the gap ahead sets its speed.

The source is Tordeux, Chraibi and Seyfried, Traffic and Granular Flow '15 (arXiv:1512.05597). What
stands under an ``if`` here is not in the source, and is left out at the default parameters.
"""

from functools import cache
from typing import Any

import numpy as np

from counterflow.models.collision_free_speed.parameters import SHORTEST_TIME_GAP, SHYNESS_RANGE
from counterflow.models.contract import Simulation
from counterflow.models.walkers.engine.equations import Equations, Felt, Me, Number, Other
from counterflow.models.walkers.runs import start_run

#: A walker's recent speed is a mean over about so many seconds.
_MEMORY = 5.0


def push(p: Any, me: Me, other: Other) -> tuple[Number, Number]:
    """One neighbour's term in the source's direction model: a exp((l − s) / D), away from it."""
    strength = -p.repulsion * np.exp((other.contact - other.distance) * (1 / p.repulsion_range))
    if p.additions.rear_weight != 1:
        ahead = np.maximum(me.gx * other.ex + me.gy * other.ey, 0)
        strength = strength * (p.additions.rear_weight + (1 - p.additions.rear_weight) * ahead)
    return strength * other.ex, strength * other.ey


def wall(p: Any, me: Me, other: Other) -> tuple[Number, Number]:
    depth, more = other.contact - other.distance, p.additions
    strength = -p.wall_repulsion * np.exp(depth * (1 / p.wall_range))
    x, y = strength * other.ex, strength * other.ey
    if more.wall_shyness or more.corner_shyness:
        size = np.where(other.is_corner, more.corner_shyness, more.wall_shyness)
        left = size * np.exp(depth * (1 / SHYNESS_RANGE)) * (me.gy * other.ex - me.gx * other.ey)
        x, y = x - left * me.gy, y + left * me.gx
    return x, y


def move(p: Any, me: Me, felt: Felt) -> tuple[Number, Number]:
    """The direction model: the way to the goal plus the repulsions, before normalising."""
    return me.gx + felt.x, me.gy + felt.y


def pace(p: Any, me: Me, gap: Number) -> Number:
    """The source's speed model, an optimal velocity function: min(v_0, max(0, (s − l) / T))."""
    speed = usual = (gap - p.additions.buffer if p.additions.buffer else gap) * (1 / p.time_gap)
    if p.additions.eagerness:
        me.recent_speed += p.dt / _MEMORY * (np.hypot(me.vx, me.vy) - me.recent_speed)
        speed = usual + p.additions.eagerness * np.maximum(usual - me.recent_speed, 0)
    if p.additions.eagerness or p.additions.creep:
        safe = np.maximum(usual, gap * (1 / SHORTEST_TIME_GAP))
        speed = np.minimum(np.maximum(speed, p.additions.creep), safe)
    return np.clip(speed, 0, me.desired_speed)


def start(parameters: Any, keys: np.ndarray) -> Simulation:
    return start_run(_equations(bool(parameters.additions.eagerness)), parameters, keys)


@cache
def _equations(remembers: bool) -> Equations:
    return Equations(push, move, wall, pace, {"recent_speed": 0.0} if remembers else {})
