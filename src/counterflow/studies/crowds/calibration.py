"""Choose a model's parameters and scale to match measured runs, and score the match.

A model's ``speed`` is over its swept parameters, ``way`` (one-way, two-way) and ``point``, and has
the coordinate ``crowd_density`` along ``point``. Measured ``runs`` have ``way``, ``density`` and
``flow`` along ``run``.
"""

from typing import Any

import numpy as np
import xarray as xr

from counterflow.analysis.phases import crossing
from counterflow.trajectories.scale import Scale

#: The speeds at which a lone walker may go, in m/s.
FREE_SPEEDS = np.arange(110, 181) / 100
#: Two-way flow has locked up below this, in 1/(m s): under a quarter of what real crowds keep.
LOCKED_BELOW = 0.3


def relative_errors(speed: xr.DataArray, scale: Scale, runs: xr.Dataset) -> xr.DataArray:
    """Simulated over measured flow, less 1. Past the densest point of the sweep, nothing flows."""
    axis, wanted = speed.crowd_density.values, runs.density.values * scale.metres**2
    weights = np.array([np.interp(wanted, axis, hat, right=0) for hat in np.eye(axis.size)])
    curve = speed.sel(way=runs.way).drop_vars("crowd_density")
    there = xr.dot(curve, xr.DataArray(weights, dims=("point", "run")), dim="point")
    return runs.density * there * scale.metres / scale.seconds / runs.flow - 1


def fit(speed: xr.DataArray, runs: xr.Dataset, lengths: np.ndarray) -> tuple[dict[str, Any], Scale]:
    """The swept values and the scale with the least mean absolute relative error in flow.

    ``lengths`` are the length units to try, in metres. The first of equally good fits wins.
    """
    lone = speed.sel(way="one-way", drop=True).isel(point=0, drop=True)
    seconds_per_metre = lone.where(lone > 0) / xr.DataArray(FREE_SPEEDS, dims="free")
    errors = [
        abs(relative_errors(speed, Scale(metres, metres * seconds_per_metre), runs)).mean("run")
        for metres in lengths
    ]
    total = xr.concat(errors, "length")
    best = dict(zip(total.dims, np.unravel_index(np.nanargmin(total), total.shape), strict=True))
    metres = float(lengths[best.pop("length")])
    scale = Scale(metres, round(metres * float(seconds_per_metre.isel(best)), 4))
    return {
        str(dim): speed[dim].values[k].item() for dim, k in best.items() if dim != "free"
    }, scale


def landmarks(one_way: tuple[Any, Any], two_way: tuple[Any, Any], up_to: float) -> dict[str, float]:
    """What two curves of (density, flow) show up to the density ``up_to``; NaN if they do not.

    The inversion is where two-way flow last rises above one-way flow, if it had fallen at least 5%
    below it before.
    """
    grid = np.linspace(max(one_way[0][0], two_way[0][0]), up_to, 500)
    one, two = (np.interp(grid, *curve) for curve in (one_way, two_way))
    behind = (two < 0.95 * one).any() and two[-1] > one[-1]
    locked = (two < LOCKED_BELOW) & (grid > grid[two.argmax()])
    return {
        "one_way_capacity": one.max(),
        "two_way_capacity": two.max(),
        "inversion": float(crossing(grid, two - one, 0, last=True)) if behind else np.nan,
        "lock_up": grid[locked.argmax()] if locked.any() else np.nan,
    }
