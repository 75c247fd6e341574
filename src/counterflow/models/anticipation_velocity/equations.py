"""Walkers sidestep those ahead by where these will be, and slide along walls.

The source is Xu, Chraibi and Seyfried, Transportation Research Part C 133, 103464 (2021)
(arXiv:2107.00624). The speed is that of the collision-free speed model.
"""

from functools import partial
from typing import Any

import numpy as np

from counterflow.models.walkers.engine.equations import Equations, Felt, Me, Number, Other
from counterflow.models.walkers.runs import start_run


def push(p: Any, me: Me, other: Other) -> tuple[Number, Number]:
    """The source's three steps: perceive who is ahead, predict the distance, choose a side."""
    ex, ey, ahead = other.ex, other.ey, p.anticipation_time
    closing = (me.vx - other.vx) * ex + (me.vy - other.vy) * ey
    expected = np.minimum(ahead * closing + other.contact - other.distance, 0)
    opposed = 1.5 - 0.5 * (me.gx * other.hx + me.gy * other.hy)
    strength = p.repulsion * opposed * np.exp(expected * (1 / p.repulsion_range))
    left = me.gx * (other.distance * ey + ahead * other.vy)
    left -= me.gy * (other.distance * ex + ahead * other.vx)
    is_ahead = np.maximum(me.gx * ex + me.gy * ey, me.hx * ex + me.hy * ey) >= 0
    strength = np.where(np.where(left == 0, me.chance, left) > 0, strength, -strength)
    strength = np.where(is_ahead, strength, 0)
    return strength * me.gy, -strength * me.gx


def wall(p: Any, me: Me, other: Other) -> tuple[float, float]:
    """Walls do not push. The engine keeps walkers clear of them."""
    return 0.0, 0.0


def move(p: Any, me: Me, felt: Felt) -> tuple[Number, Number]:
    """The heading relaxes towards the optimal direction, with the time constant τ."""
    x, y = me.gx + felt.x, me.gy + felt.y
    size = np.hypot(x, y) + 1e-20
    share = np.where(me.gx * me.hx + me.gy * me.hy < 0, 1, p.dt / p.reaction_time)
    return me.hx + share * (x / size - me.hx), me.hy + share * (y / size - me.hy)


def pace(p: Any, me: Me, gap: Number) -> Number:
    """The speed model, which is that of the collision-free model's source."""
    return np.clip(gap * (1 / p.time_gap), 0, me.desired_speed)


start = partial(start_run, Equations(push, move, wall, pace))
