"""Turn datasets into tidy tables."""

import numpy as np
import pandas as pd
import xarray as xr

from counterflow.analysis.summary import observables


def tidy(dataset: xr.Dataset) -> pd.DataFrame:
    """One row for each combination of coordinates.

    An estimate becomes three columns: ``name``, ``name_low`` and ``name_high``.
    """
    columns = {}
    for name, values in dataset.data_vars.items():
        if "statistic" in values.dims:
            for statistic, suffix in (("value", ""), ("low", "_low"), ("high", "_high")):
                columns[f"{name}{suffix}"] = values.sel(statistic=statistic, drop=True)
        else:
            columns[str(name)] = values
    flat = xr.Dataset(columns)
    order = list(dict.fromkeys(dim for values in columns.values() for dim in values.dims))
    if not order:
        return flat.expand_dims("row").to_dataframe().reset_index(drop=True)
    table = flat.to_dataframe(dim_order=order).reset_index()
    return table[[name for name in table if name not in columns] + list(columns)]


def run_table(dataset: xr.Dataset, stationary: xr.DataArray, members: xr.DataArray) -> pd.DataFrame:
    """One row a run, with its drift, whether it is stationary, and its phase."""
    table = tidy(observables(dataset).assign(drift=dataset.drift, stationary=stationary))
    flags = members.transpose("phase", *dataset.drift.dims).values.reshape(
        members.sizes["phase"], -1
    )
    codes = np.where(flags.any(axis=0), flags.argmax(axis=0), -1)
    return table.assign(
        stationary=table.stationary.astype("Int8"),
        phase=pd.Categorical.from_codes(codes, list(members.phase.values)),
    )
