"""Mean-field curves, the phase diagram's shape, transient blocks and the egress queue."""

import numpy as np
import xarray as xr

from counterflow.analysis import bootstrap, fits
from counterflow.analysis.clusters import mixed_cluster_size
from counterflow.analysis.phases import classify, crossing_along
from counterflow.models.spin import theory
from counterflow.storage.results import Results

#: The queue is judged when this share of the crowd is still inside.
REMAINING = 0.2


def analyse(results: Results) -> dict[str, xr.Dataset]:
    return {
        "theory_1d": _mean_field(xr.DataArray(1.0), [0, 0.02, 0.2, 0.6], dimensions=1),
        "theory_2d": _mean_field(
            results.runs("mean_field").density,
            results.runs("mean_field").field.values,
            dimensions=2,
        ),
        "theory_spontaneous": _mean_field(
            xr.DataArray(results.runs("spontaneous").density), [0], 2
        ),
        "free_energy": _free_energy(results.runs("spontaneous")),
        "block_boundary": _block_boundary(results),
        "lane_region": _lane_region(results.aggregate("phases", "phases").share),
        "transient": _transient(results.runs("lanes")),
        "queue": _queue(results.runs("queue")),
        "door": _door(results.runs("door")),
    }


def _mean_field(density: xr.DataArray, fields: object, dimensions: int) -> xr.Dataset:
    """Eqs. 7 to 9 against T / T_c, for f = 1."""
    reduced = np.unique(np.r_[np.linspace(0.02, 1.9, 95), np.linspace(0.9, 1, 21)].round(6))
    grid = xr.Dataset(coords={"reduced": reduced, "field": fields})
    temperature = grid.reduced * theory.critical_temperature(density)
    flow = xr.apply_ufunc(
        lambda t, b, rho: theory.mean_field_flow(t, b, density=rho, dimensions=dimensions),
        temperature,
        grid.field,
        density,
        vectorize=True,
    )
    near = xr.apply_ufunc(
        lambda t, rho: theory.near_critical_flow(t, density=rho), temperature, density
    )
    return xr.Dataset({"eq7": flow, "eq8": near, "eq9": near / dimensions}).drop_attrs()


def _free_energy(runs: xr.Dataset) -> xr.Dataset:
    temperature, x = float(runs.temperature[1]), np.linspace(-1.1, 1.1, 67)
    flows = np.stack(np.meshgrid(x, x, indexing="ij"), axis=-1)
    energy = theory.free_energy(flows, temperature, density=runs.density, alignment=runs.alignment)
    return xr.Dataset(
        {"energy": (("x1", "x2"), energy)}, {"x1": x, "x2": x}, {"temperature": temperature}
    )


def _block_boundary(results: Results) -> xr.Dataset:
    blocked = classify(results.runs("phases"), results.phase_rules("phases")).sel(
        phase="block", drop=True
    )
    count = crossing_along(bootstrap.resampled_means(blocked), "count")
    return fits.line(count, "temperature").assign(position=count).map(bootstrap.interval)


def _lane_region(share: xr.DataArray) -> xr.Dataset:
    """How much of the diagram the lanes take, and how well they fill their bounding rectangle."""
    lanes = share.sel(phase="lanes", statistic="value", drop=True) > 0.5
    area = xr.DataArray(np.gradient(lanes.temperature), dims="temperature") * xr.DataArray(
        np.gradient(lanes["count"]), dims="count"
    )
    hottest, fullest = (lanes[axis].where(lanes).max() for axis in ("temperature", "count"))
    coldest, emptiest = (lanes[axis].where(lanes).min() for axis in ("temperature", "count"))
    box = (lanes.temperature >= coldest) & (lanes.temperature <= hottest)
    box = box & (lanes["count"] >= emptiest) & (lanes["count"] <= fullest)
    return xr.Dataset(
        {
            "area_share": (area * lanes).sum() / area.sum(),
            "filled": (area * lanes).sum() / (area * box).sum(),
            "largest_temperature": hottest,
            "largest_count": fullest,
        }
    ).drop_attrs()


def _transient(runs: xr.Dataset) -> xr.Dataset:
    block = mixed_cluster_size(runs, (runs.length, runs.width)) / runs.sizes["pedestrian"]
    return xr.Dataset(
        {
            "block": block,
            "mean_block": bootstrap.mean(block),
            "peak": bootstrap.mean(block.max("frame")),
            "mean_order": bootstrap.mean(runs.lane_order_series).rename(time="frame"),
        }
    )


def _queue(runs: xr.Dataset) -> xr.Dataset:
    """|left - right| / (left + right) of those still inside, once most have gone."""
    side = np.sign(runs.y - (runs.width - 1) / 2)
    inside = side.count("pedestrian")
    late = inside <= REMAINING * runs.sizes["pedestrian"]
    moment = {"frame": late.argmax("frame")}
    asymmetry = (
        (abs(side.sum("pedestrian")) / inside).isel(moment, drop=True).where(late.any("frame"))
    )
    asymmetry = asymmetry.drop_attrs(deep=False)
    return xr.Dataset({"asymmetry": asymmetry, "mean_asymmetry": bootstrap.mean(asymmetry)})


def _door(runs: xr.Dataset) -> xr.Dataset:
    time = bootstrap.resampled_means(runs.egress_time)
    logs = xr.apply_ufunc(np.log, time).assign_coords(door_width=np.log(time.door_width))
    power = fits.line(logs, "door_width")
    narrow = fits.knee(time.sel(door_width=slice(6)), "door_width").knee
    fit = fits.knee(time, "door_width").assign(
        exponent=power.slope, power_r_squared=power.r_squared, knee_up_to_6=narrow
    )
    return fit.map(bootstrap.interval)
