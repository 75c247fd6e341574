"""Finite-size scaling of the spin automaton, and waiting times of the floor field."""

import numpy as np
import xarray as xr

from counterflow.analysis import bootstrap, criticality, survival
from counterflow.analysis.phases import crossing_along
from counterflow.workflow.results import Results

JAMMED_BELOW = 0.3


def analyse(results: Results) -> dict[str, xr.Dataset]:
    diluted = _cumulant(results.runs("diluted"))
    small, large = (diluted.isel(case=k, drop=True) for k in (0, -1))
    found = criticality.binder_crossing(small, large, "temperature")
    # A crossing that most resamples lack is noise.
    found = found.where(found.notnull().mean("resample") > 0.9)
    return {
        "diluted": xr.Dataset({"transition": bootstrap.interval(found)}),
        **_full_lattice(results.runs("full")),
        **_waiting(results.runs("waiting")),
    }


def _cumulant(runs: xr.Dataset) -> xr.DataArray:
    moments = (runs.mean_heading_squared, runs.mean_heading_fourth)
    return criticality.binder_cumulant(*map(bootstrap.resampled_means, moments))


def _full_lattice(runs: xr.Dataset) -> dict[str, xr.Dataset]:
    runs = runs.swap_dims(case="length").reset_coords(drop=True)
    cumulant, sizes = _cumulant(runs), runs.length.values
    first, second = map(bootstrap.resampled_means, (runs.mean_heading, runs.mean_heading_squared))
    susceptibility = criticality.susceptibility(first, second, runs.length**2, runs.temperature)
    peak = criticality.peak_position(susceptibility, "temperature")
    halves = sizes[np.isin(2 * sizes, sizes)]
    doubled = cumulant.sel(length=2 * halves).assign_coords(length=halves)
    crossing = criticality.binder_crossing(cumulant.sel(length=halves), doubled, "temperature")
    curves = xr.Dataset({"cumulant": cumulant, "susceptibility": susceptibility})
    # The peak is shifted by L**(-1 / nu), and nu = 1 in the Ising class.
    limit = criticality.extrapolate(peak, runs.length).assign(peak=peak, crossing=crossing)
    return {
        "full_curves": curves.map(bootstrap.interval),
        "full_limit": limit.map(bootstrap.interval),
    }


def _waiting(runs: xr.Dataset) -> dict[str, xr.Dataset]:
    times = survival.waiting_times(runs.speed_series < JAMMED_BELOW)
    logs = np.geomspace(1, runs.sizes["time"], 30).round().astype(int)
    moments = xr.DataArray(runs.time.values[np.unique(logs) - 1], dims="wait")
    flowing = survival.survival(times, moments)
    return {
        "survival": xr.Dataset({"flowing": bootstrap.interval(flowing)}),
        "median_wait": xr.Dataset(
            {"median": bootstrap.interval(survival.median_wait(times))}, attrs={"end": runs.steps}
        ),
        "critical_density": xr.Dataset(
            {"critical": bootstrap.interval(crossing_along(flowing, "density"))}
        ),
    }
