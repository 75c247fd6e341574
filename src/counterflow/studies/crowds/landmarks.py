"""What curves of flow against density show. A curve is a pair of arrays: density and flow."""

from typing import Any

import numpy as np

from counterflow.analysis.phases import crossing

Curve = tuple[Any, Any]
#: A two-way run has locked up if it carries less than this share of the real flow.
LOCKED_SHARE = 0.25


def landmarks(one_way: Curve, two_way: Curve, up_to: float) -> dict[str, float]:
    """The capacities and the inversion up to the density ``up_to``.

    The inversion is where two-way flow last rises above one-way flow, if it had fallen at least 5%
    below it before. It is NaN otherwise.
    """
    grid = np.linspace(max(one_way[0][0], two_way[0][0]), up_to, 500)
    one, two = (np.interp(grid, *curve) for curve in (one_way, two_way))
    behind = (two < 0.95 * one).any() and two[-1] > one[-1]
    return {
        "one_way_capacity": one.max(),
        "two_way_capacity": two.max(),
        "inversion": float(crossing(grid, two - one, 0, last=True)) if behind else np.nan,
    }


def lock_up(runs: Curve, real: Curve, within: tuple[float, float]) -> float:
    """The least density in a range at which one of these two-way runs locks up; NaN if none does.

    A run that could not be made, and so has no flow, counts as locked.
    """
    density, flow = (np.ravel(values) for values in runs)
    moves = flow >= LOCKED_SHARE * np.interp(density, *real)
    locked = ~moves & (density >= within[0]) & (density <= within[1])
    return float(density[locked].min()) if locked.any() else np.nan
