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


def numeric_axes(dataset: xr.Dataset) -> list[str]:
    """The swept parameters that are numbers and take more than one value."""
    swept = [str(dim) for dim in dataset.drift.dims if dim not in ("replica", "case")]
    return [dim for dim in swept if dataset[dim].dtype.kind in "if" and dataset.sizes[dim] > 1]
