"""Order parameters with intervals, and which runs have become stationary."""

import xarray as xr

from counterflow.analysis import estimates
from counterflow.analysis.phases import shares

_RECORDED = ["time", "frame", "pedestrian", "map_x", "map_y", "moment", "rank"]


def observables(dataset: xr.Dataset) -> xr.Dataset:
    """The variables with one value a run, without what was recorded."""
    return dataset.drop_dims(_RECORDED, errors="ignore").drop_vars("drift")


def stationary(dataset: xr.Dataset, drift_limit: float) -> xr.DataArray:
    """1 for a run whose ``drift`` is within the limit, 0 if not, NaN if it cannot be judged."""
    flag = (dataset.drift <= drift_limit).where(dataset.drift.notnull())
    return flag.drop_attrs(deep=False).assign_attrs(
        long_name="share of runs that are stationary", units="1", drift_limit=drift_limit
    )


def summarise(dataset: xr.Dataset, drift_limit: float) -> xr.Dataset:
    """The mean of each observable over the replicas, and the share of stationary runs."""
    means = {
        name: (estimates.share if name in ("evacuated", "locked_up") else estimates.mean)(runs)
        for name, runs in observables(dataset).items()
    }
    return xr.Dataset(means).assign(stationary=estimates.share(stationary(dataset, drift_limit)))


def by_phase(dataset: xr.Dataset, members: xr.DataArray) -> xr.Dataset:
    """The share of the runs that are in each phase, and each observable's mean over just those."""
    defined = {name: runs for name, runs in observables(dataset).items() if runs.notnull().any()}
    means = {name: estimates.mean(runs.where(members)) for name, runs in defined.items()}
    return xr.Dataset({"share": shares(members)} | means).transpose("phase", ...)


def steady(dataset: xr.Dataset, drift_limit: float) -> xr.Dataset:
    """The dataset with NaN in place of the runs that are flagged as not stationary."""
    return dataset.where(~(dataset.drift > drift_limit))
