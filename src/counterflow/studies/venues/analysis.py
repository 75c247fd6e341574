"""Where flow breaks down with swapping, and whether the jam then spans the corridor."""

import numpy as np
import xarray as xr

from counterflow.analysis import bootstrap
from counterflow.analysis.clusters import spans_width
from counterflow.analysis.phases import crossing
from counterflow.storage.results import Results

STUCK_BELOW = 0.3


def analyse(results: Results) -> dict[str, xr.Dataset]:
    runs = results.runs("swap")
    spanning = _percolates(runs)
    table = {
        "percolating": bootstrap.mean(spanning),
        "percolation_density": bootstrap.along(spanning, "density", crossing),
        "critical_density": bootstrap.along(runs.flux, "density", _first_peak),
    }
    return {"swap": xr.Dataset(table).drop_attrs()}


def _first_peak(density: np.ndarray, flux: np.ndarray) -> np.ndarray:
    """With swaps a packed crowd flows too, so the flux can rise again past its breakdown."""
    falls = np.diff(flux, axis=-1) < 0
    return np.where(falls.any(axis=-1), density[falls.argmax(axis=-1)], np.nan)


def _percolates(runs: xr.Dataset) -> xr.DataArray:
    before, last = (runs.isel(frame=k, drop=True) for k in (-2, -1))
    steps, half = int(runs.frame[-1] - runs.frame[-2]), runs.length // 2
    advance = ((last.x - before.x) * last.direction + half) % runs.length - half
    return xr.apply_ufunc(
        lambda x, y, stuck: spans_width(x[stuck], y[stuck], (runs.length, runs.width)),
        last.x,
        last.y,
        advance < STUCK_BELOW * steps,
        input_core_dims=[["pedestrian"]] * 3,
        vectorize=True,
    )
