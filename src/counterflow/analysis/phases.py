"""Sort runs into phases by stated thresholds, and find the boundaries between the phases."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from counterflow.analysis import bootstrap

Rules = Mapping[str, Mapping[str, Mapping[str, float]]]


def mobility(dataset: xr.Dataset) -> xr.DataArray:
    """Speed as a share of a lone pedestrian's; NaN where that is 0."""
    ratio = dataset.speed / dataset.free_speed.where(dataset.free_speed != 0)
    return ratio.drop_attrs(deep=False).assign_attrs(long_name="mobility", units="1")


def classify(dataset: xr.Dataset, rules: Rules) -> xr.DataArray:
    """Whether each run is in each ``phase``: the first one whose conditions it meets.

    A condition on an undefined quantity is not met.
    """
    free = xr.ones_like(dataset.drift, bool).drop_attrs(deep=False)
    members = []
    for conditions in rules.values():
        member = free
        for name, bounds in conditions.items():
            value = mobility(dataset) if name == "mobility" else dataset[name]
            inside = (value > bounds.get("above", -np.inf)) & (value < bounds.get("below", np.inf))
            member = member & inside.variable
        members.append(member)
        free = free & ~member
    phases = xr.DataArray(np.array(list(rules), dtype=object), dims="phase", name="phase")
    return xr.concat(members, phases).drop_attrs(deep=False)


def describe(rules: Rules) -> str:
    """The thresholds in words."""
    signs = {"above": ">", "below": "<"}
    parts = []
    for phase, conditions in rules.items():
        tests = [
            f"{q} {signs[k]} {v:g}" for q, bounds in conditions.items() for k, v in bounds.items()
        ]
        parts.append(f"{phase}: {' and '.join(tests) or 'all others'}")
    return "; ".join(parts)


def shares(members: xr.DataArray) -> xr.DataArray:
    """The share of the runs at each point that are in each phase, as an estimate."""
    return bootstrap.mean(members).assign_attrs(long_name="share of runs", units="1")


def crossing(
    axis: np.ndarray, curves: np.ndarray, level: float = 0.5, *, last: bool = False
) -> np.ndarray:
    """Where each curve first (or last) crosses ``level``, by linear interpolation; NaN if never."""
    if axis.size < 2:
        return np.full(curves.shape[:-1], np.nan)
    if last:
        axis, curves = axis[::-1], curves[..., ::-1]
    before, after = curves[..., :-1], curves[..., 1:]
    crosses = ((before < level) & (after >= level)) | ((before >= level) & (after < level))
    k = crosses.argmax(axis=-1)
    y0, y1 = (np.take_along_axis(y, k[..., None], axis=-1)[..., 0] for y in (before, after))
    with np.errstate(invalid="ignore", divide="ignore"):
        position = axis[k] + (level - y0) / (y1 - y0) * (axis[k + 1] - axis[k])
    return np.where(crosses.any(axis=-1), position, np.nan)


def crossing_along(
    curves: xr.DataArray, dim: str, level: float = 0.5, *, last: bool = False
) -> xr.DataArray:
    """``crossing`` for labelled curves."""
    options = {"level": level, "last": last}
    found = xr.apply_ufunc(
        crossing, curves[dim], curves, input_core_dims=[[dim]] * 2, kwargs=options
    )
    return found.drop_attrs(deep=False)


def boundary(members: xr.DataArray, dim: str) -> xr.DataArray:
    """Where along ``dim`` half of the runs are in a phase: its ``first`` and ``last`` ``edge``.

    The interval is the sampling error only; the grid's own spacing comes on top.
    """
    edges = [
        bootstrap.along(members, dim, crossing),
        bootstrap.along(members, dim, lambda axis, curves: crossing(axis, curves, last=True)),
    ]
    names = xr.DataArray(np.array(["first", "last"], dtype=object), dims="edge", name="edge")
    return xr.concat(edges, names).assign_attrs(members[dim].attrs)
