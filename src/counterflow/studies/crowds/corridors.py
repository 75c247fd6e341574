"""A model's curves in one-way and two-way corridors, and what they show."""

import numpy as np
import pandas as pd
import xarray as xr

from counterflow.analysis import estimates
from counterflow.real_crowds.cases import DENSITIES
from counterflow.studies.crowds.landmarks import Curve, landmarks, lock_up
from counterflow.studies.crowds.units import along_density, scaled_runs
from counterflow.study import Results
from counterflow.trajectories.scale import physical_diagram

WAYS = {"one-way": "one", "two-way": "two"}


def curves(
    results: Results, model: str, variant: str, real_two_way: Curve
) -> tuple[xr.Dataset, xr.Dataset]:
    """The model's flow against density, and its landmarks."""
    rows = target_rows(results, model, variant)
    (one, scale), (two, _) = (scaled_runs(results, model, variant, s) for s in WAYS.values())
    speeds = [along_density(one), along_density(two)]
    # A calibrated model also has a narrow and a wide corridor, which count for the lock-up.
    usual = [speed.isel(case=0, drop=True) if "case" in speed.dims else speed for speed in speeds]
    diagrams = [physical_diagram(estimates.mean(speed), scale) for speed in usual]
    one_way, two_way = ((d.people.values, d.flow.sel(statistic="value").values) for d in diagrams)
    each_run, opposed = physical_diagram(speeds[1], scale), rows.isel(row=~_is_one_way(rows))
    density, flow = xr.broadcast(each_run.people, each_run.flow)
    left_out = (opposed.density, opposed.left_out_least.sel(observable="flux"))
    lock_ups = [lock_up(runs, real_two_way, DENSITIES) for runs in ((density, flow), left_out)]
    numbers = landmarks(one_way, two_way, DENSITIES[1]) | {
        "lock_up": np.fmin(lock_ups[0], lock_ups[1]),
        "fit_error": rows.miss.sel(observable="flux", drop=True).mean(),
    }
    row = xr.Dataset(numbers | scale._asdict())
    parts = [d.assign_coords(point=np.arange(d.sizes["point"])) for d in diagrams]
    ways = pd.Index(list(WAYS), name="way", dtype=object)
    return xr.concat(parts, ways, coords="different", compat="equals", join="outer"), row


def target_rows(results: Results, model: str, variant: str) -> xr.Dataset:
    """The measured runs, each beside the model in the same corridor."""
    return results.aggregate(f"{model}_{'fit' if variant == 'calibrated' else 'score'}", "rows")


def lane_orders(rows: xr.Dataset) -> xr.DataArray:
    """By row, where it was measured and the model has lanes; NaN elsewhere."""
    return rows.left_out.reindex(observable=["lane_order"]).isel(observable=0, drop=True)


def _is_one_way(rows: xr.Dataset) -> np.ndarray:
    return rows.right_fraction.values == 1
