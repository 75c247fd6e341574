"""Percentile bootstrap intervals over replicas.

Replicas are independent, so a whole replica (its runs at every point) is what is resampled. An
estimate has the dimension ``statistic``: ``value``, and ``low`` and ``high`` of a 95% interval.
"""

import warnings
from collections.abc import Callable

import numpy as np
import xarray as xr

RESAMPLES = 1000
STATISTICS = ["value", "low", "high"]
_CHUNK = 4_000_000


def resampling_weights(replicas: int, seed: int = 0) -> np.ndarray:
    """How often each replica is drawn, over (replica, resample). Resample 0 is the data itself."""
    generator = np.random.default_rng(seed)
    weights = np.ones((replicas, RESAMPLES + 1), np.uint8)
    for resample in range(1, RESAMPLES + 1):
        draws = generator.integers(replicas, size=replicas)
        weights[:, resample] = np.bincount(draws, minlength=replicas)
    return weights


def resampled_means(runs: xr.DataArray, seed: int = 0) -> xr.DataArray:
    """Means over ``replica``, along the new dimension ``resample``. NaN runs are left out.

    Use different seeds for samples that are then compared.
    """
    weights = resampling_weights(runs.sizes["replica"], seed)
    return _over_replicas(runs, lambda rows: _means(rows, weights), "resample")


def interval(resampled: xr.DataArray) -> xr.DataArray:
    """Reduce any function of ``resampled_means`` to an estimate."""
    estimate = xr.apply_ufunc(
        _percentiles,
        resampled,
        input_core_dims=[["resample"]],
        output_core_dims=[["statistic"]],
        keep_attrs=True,
    )
    return estimate.assign_coords(statistic=STATISTICS)


def mean(runs: xr.DataArray) -> xr.DataArray:
    """The mean over ``replica`` as an estimate, in bounded memory. One run gives no interval."""
    weights = resampling_weights(runs.sizes["replica"])

    def estimate(rows: np.ndarray) -> np.ndarray:
        result = _percentiles(_means(rows, weights))
        result[np.isfinite(rows).sum(axis=1) < 2, 1:] = np.nan
        return result

    return _over_replicas(runs, estimate, "statistic").assign_coords(statistic=STATISTICS)


def along(
    runs: xr.DataArray, dim: str, reduce: Callable[[np.ndarray, np.ndarray], np.ndarray]
) -> xr.DataArray:
    """Estimate a number that is read off each curve of means along ``dim``, in bounded memory.

    ``reduce`` takes the axis and means over (..., axis), and drops the last dimension.
    """
    weights, axis = resampling_weights(runs.sizes["replica"]), runs[dim].values

    def estimate(curves: np.ndarray) -> np.ndarray:
        result = _percentiles(reduce(axis, _means(curves, weights).swapaxes(-1, -2)))
        if curves.shape[-1] < 2:
            result[..., 1:] = np.nan
        return result

    return _over_replicas(runs, estimate, "statistic", dim).assign_coords(statistic=STATISTICS)


def standard_error(runs: xr.DataArray) -> xr.DataArray:
    """The standard error of the mean over ``replica``."""
    return runs.std("replica", ddof=1) / np.sqrt(runs.count("replica"))


def _means(rows: np.ndarray, weights: np.ndarray) -> np.ndarray:
    known = np.isfinite(rows)
    with np.errstate(invalid="ignore"):
        counts = rows.shape[-1] if known.all() else known.astype(float) @ weights
        return np.where(known, rows, 0.0) @ weights / counts


def _percentiles(resampled: np.ndarray) -> np.ndarray:
    """A resample in which the quantity is undefined is left out; if the data's is, all are."""
    value, ordered = resampled[..., :1], np.sort(resampled[..., 1:], axis=-1)
    last = np.maximum((~np.isnan(ordered)).sum(axis=-1, keepdims=True) - 1, 0)
    ends = np.take_along_axis(ordered, np.rint(last * [0.025, 0.975]).astype(int), axis=-1)
    return np.concatenate([value, np.where(np.isnan(value), np.nan, ends)], axis=-1)


def _over_replicas(
    runs: xr.DataArray, function: Callable[[np.ndarray], np.ndarray], new: str, *core: str
) -> xr.DataArray:
    """Apply ``function`` to a few points at a time."""

    def in_chunks(values: np.ndarray) -> np.ndarray:
        outer = values.shape[: values.ndim - len(core) - 1]
        rows = values.reshape(-1, *values.shape[len(outer) :]).astype(float, copy=False)
        size = max(1, _CHUNK // (RESAMPLES * rows[0].size // rows.shape[-1] + rows[0].size))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)
            parts = [function(rows[first : first + size]) for first in range(0, len(rows), size)]
        return np.concatenate(parts).reshape(*outer, -1)

    return xr.apply_ufunc(
        in_chunks,
        runs,
        input_core_dims=[[*core, "replica"]],
        output_core_dims=[[new]],
        keep_attrs=True,
    )
