"""Order parameters with intervals, and which runs have become stationary."""

import xarray as xr

from counterflow.analysis import bootstrap


def observables(dataset: xr.Dataset) -> xr.Dataset:
    """The variables with one value a run, without what was recorded."""
    return dataset.drop_dims(["time", "frame", "pedestrian"], errors="ignore").drop_vars("drift")


def stationary(dataset: xr.Dataset, drift_limit: float) -> xr.DataArray:
    """1 for a run whose ``drift`` is within the limit, 0 if not, NaN if it cannot be judged."""
    flag = (dataset.drift <= drift_limit).where(dataset.drift.notnull())
    return flag.drop_attrs(deep=False).assign_attrs(
        long_name="share of runs that are stationary", units="1", drift_limit=drift_limit
    )


def summarise(dataset: xr.Dataset, drift_limit: float) -> xr.Dataset:
    """The mean of each observable over the replicas, and the share of stationary runs."""
    runs = observables(dataset).assign(stationary=stationary(dataset, drift_limit))
    return xr.Dataset({name: bootstrap.mean(values) for name, values in runs.items()})
