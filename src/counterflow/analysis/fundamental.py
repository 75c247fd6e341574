"""Fundamental diagrams."""

import numpy as np
import xarray as xr

from counterflow.analysis import bootstrap


def fundamental_diagram(dataset: xr.Dataset, dim: str) -> xr.Dataset:
    """``flux`` along the axis ``dim`` that sets the density, its peak, and where the peak is.

    ``capacity`` is the largest mean flux at a simulated density, and ``critical_density`` is that
    density, so it is no finer than the grid. ``peak_inside`` is false where the peak lies at an
    end of the sweep, and the true one may be beyond it.
    """
    capacity = bootstrap.along(dataset.flux, dim, lambda _, flux: np.fmax.reduce(flux, axis=-1))
    # Density is monotonic along the axis, so percentiles of the index are those of the density.
    index = bootstrap.along(dataset.flux, dim, lambda _, flux: _peak(flux))
    density = dataset.crowd_density.drop_vars(list(dataset.crowd_density.coords))
    at_peak = density.isel({dim: index.fillna(0).astype(int)}).where(index.notnull())
    value, *ends = (at_peak.sel(statistic=name, drop=True) for name in bootstrap.STATISTICS)
    critical = xr.concat([value, np.minimum(*ends), np.maximum(*ends)], capacity.statistic)
    peak = index.sel(statistic="value", drop=True).drop_attrs(deep=False)
    return xr.Dataset(
        {
            "flux": bootstrap.mean(dataset.flux),
            "capacity": capacity.assign_attrs(long_name="capacity"),
            "critical_density": critical.transpose(*capacity.dims).assign_attrs(
                long_name="critical density", units=dataset.crowd_density.attrs.get("units", "1")
            ),
            "peak_inside": (peak > 0) & (peak < dataset.sizes[dim] - 1),
        },
        attrs={"axis": dim},
    )


def _peak(flux: np.ndarray) -> np.ndarray:
    index = np.nan_to_num(flux, nan=-np.inf).argmax(axis=-1)
    return np.where(np.isnan(flux).all(axis=-1), np.nan, index)
