"""Choose the run to show by a rule, not by eye."""

import numpy as np
import xarray as xr


def median_run(runs: xr.Dataset, by: str) -> xr.Dataset:
    """The replica whose observable ``by`` is the median; the higher one if there are two."""
    order = np.argsort(runs[by].values, kind="stable")
    return runs.isel(replica=order[order.size // 2])


def first_reaching(series: xr.DataArray, level: float) -> int:
    """The first time at which a series is at or above ``level``; its end if it never is."""
    reached = series.values >= level
    return int(series[series.dims[0]][reached.argmax() if reached.any() else -1])
