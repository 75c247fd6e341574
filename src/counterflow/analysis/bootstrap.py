"""Intervals for a function of several means, such as a slope, from draws of those means.

Each draw is a weighted mean of whole replicas, so observables keep their correlations. The weights
make the draws follow Student's distribution; plain resampling is too narrow for few runs.
"""

import numpy as np
import xarray as xr

from counterflow.analysis.estimates import STATISTICS, TAIL

RESAMPLES = 1000


def resampling_weights(replicas: int, seed: int = 0) -> np.ndarray:
    """How often plain resampling draws each replica, over (replica, resample).

    Resample 0 is the data itself.
    """
    draws = np.random.default_rng(seed).multinomial(
        replicas, np.full(replicas, 1 / replicas), RESAMPLES
    )
    return np.vstack([np.ones(replicas), draws]).T


def resampled_means(runs: xr.DataArray, seed: int = 0) -> xr.DataArray:
    """Means over ``replica``, along the new dimension ``resample``. NaN runs are left out.

    Resample 0 is the data itself. Use different seeds for samples that are then compared.
    """
    generator, replicas = np.random.default_rng(seed), runs.sizes["replica"]
    freedom = max(replicas - 1, 1)
    weights = generator.normal(size=(replicas, RESAMPLES + 1))
    weights *= np.sqrt(freedom / generator.chisquare(freedom, RESAMPLES + 1))
    weights[:, 0] = 0
    mean, count = runs.astype(float).mean("replica"), runs.count("replica")
    scaled = ((runs - mean) / (count * (count - 1)).where(count > 1) ** 0.5).fillna(0)
    draws = mean + xr.dot(
        scaled, xr.DataArray(weights, dims=("replica", "resample")), dim="replica", optimize=True
    )
    return draws.drop_attrs(deep=False).assign_attrs(runs.attrs)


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


def _percentiles(resampled: np.ndarray) -> np.ndarray:
    """A resample in which the quantity is undefined is left out; if the data's is, all are."""
    value, ordered = resampled[..., :1], np.sort(resampled[..., 1:], axis=-1)
    last = np.maximum((~np.isnan(ordered)).sum(axis=-1, keepdims=True) - 1, 0)
    ends = np.take_along_axis(ordered, np.rint(last * [TAIL, 1 - TAIL]).astype(int), axis=-1)
    return np.concatenate([value, np.where(np.isnan(value), np.nan, ends)], axis=-1)
