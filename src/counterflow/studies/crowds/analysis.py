"""Calibrate each model on half of the measured runs, and score it on the other half."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from counterflow.analysis import estimates
from counterflow.models.registry import load
from counterflow.storage.results import Results
from counterflow.studies.crowds import calibration
from counterflow.trajectories.scale import Scale, physical_diagram, physical_egress, scale_for

MODELS = ("tasep", "spin", "floor_field", "optimal_velocity")
WAYS = {"one-way": "one", "two-way": "two"}
#: The densities that are fitted and scored, in 1/m².
SCORED = (0.4, 2.6)
#: The length units that a fit may choose, in metres.
LENGTHS = {"cells": np.arange(30, 61) / 100, "length": np.arange(40, 141, 2) / 100}
#: The experiments with each model's single file and door.
SINGLE_FILE = {"tasep": "tasep_one", "spin": "spin_file", "floor_field": "floor_field_file"}
DOOR = {"spin": "spin_door", "floor_field": "floor_field_door"}


def measured_runs() -> xr.Dataset:
    """The table that ``counterflow tabulate`` makes."""
    table = pd.read_csv(Path(__file__).with_name("measured_runs.csv")).fillna({"half": ""})
    return xr.Dataset(
        {name: ("run", column.to_numpy()) for name, column in table.set_index("run").items()},
        {"run": table.run.to_numpy()},
    )


def scored_half(runs: xr.Dataset, half: str) -> xr.Dataset:
    """The corridor runs of one half that lie in the scored range."""
    return runs.isel(
        run=(runs.half == half) & (runs.density >= SCORED[0]) & (runs.density <= SCORED[1])
    )


def analyse(results: Results) -> dict[str, xr.Dataset]:
    runs = measured_runs()
    tables, board = {"measured": runs}, []
    for name in MODELS:
        model, speed = load(name).model, _speeds(results, name)
        mean = speed.sel(statistic="value", drop=True)
        fitted, scale = calibration.fit(mean, scored_half(runs, "fit"), LENGTHS[model.length_unit])
        defaults = model.parameters()
        variants = {
            "published": ({key: getattr(defaults, key) for key in fitted}, None),
            "calibrated": (fitted, scale),
        }
        rows = []
        for variant, (values, given) in variants.items():
            curve, used = (
                _at(speed, values),
                given or scale_for(model.length_unit, defaults.free_speed),
            )
            tables[f"{name}_{variant}"] = diagram = physical_diagram(curve, used)
            rows.append(_score(curve, diagram, used, runs).assign(parameters=_words(values)))
            tables |= _other_setups(results, name, variant, values, given)
        board.append(xr.concat(rows, pd.Index(list(variants), name="variant", dtype=object)))
    corridor = runs.isel(run=runs.setup == "corridor").sortby("density")
    curves = [
        (part.density.values, part.flow.values)
        for part in (corridor.isel(run=corridor.way == way) for way in WAYS)
    ]
    return tables | {
        "scoreboard": xr.concat(board, pd.Index(MODELS, name="model", dtype=object)),
        "landmarks": xr.Dataset(calibration.landmarks(curves[0], curves[1], SCORED[1])),
    }


def _speeds(results: Results, name: str) -> xr.DataArray:
    """Estimates of speed over (way, the swept parameters, point), by rising density."""
    parts = []
    for suffix in WAYS.values():
        runs = results.runs(f"{name}_{suffix}")
        (axis,) = (dim for dim in load(name).model.density_parameters if dim in runs.dims)
        speed = results.aggregate(f"{name}_{suffix}").speed.drop_vars(["free_speed", axis])
        density = runs.crowd_density.isel(
            {dim: 0 for dim in runs.crowd_density.dims if dim != axis}
        )
        parts.append(
            speed.assign_coords(crowd_density=(axis, density.values)).rename({axis: "point"})
        )
    both = xr.concat(
        xr.broadcast(*parts),
        pd.Index(list(WAYS), name="way", dtype=object),
        coords="minimal",
        compat="equals",
    )
    return both.sortby("crowd_density")


def _at(table: Any, values: dict[str, Any]) -> Any:
    return table.sel({key: value for key, value in values.items() if key in table.dims}, drop=True)


def _score(speed: xr.DataArray, diagram: xr.Dataset, scale: Scale, runs: xr.Dataset) -> xr.Dataset:
    mean, flow = speed.sel(statistic="value", drop=True), diagram.flow.sel(statistic="value")
    fit, test = (
        abs(calibration.relative_errors(mean, scale, scored_half(runs, h))) for h in ("fit", "test")
    )
    # The measured runs take the place of replicas: they, not the simulation, limit the precision.
    groups = {"error": test} | {
        f"{s}_way_error": test.isel(run=test.way == way) for way, s in WAYS.items()
    }
    errors = {
        name: estimates.mean(part.reset_coords(drop=True).drop_vars("run").rename(run="replica"))
        for name, part in groups.items()
    }
    one, two = ((diagram.people.values, flow.sel(way=way).values) for way in WAYS)
    marks = calibration.landmarks(one, two, SCORED[1])
    return xr.Dataset(errors | marks | scale._asdict() | {"fit_error": fit.mean()}).drop_attrs()


def _other_setups(
    results: Results, name: str, variant: str, values: dict[str, Any], scale: Scale | None
) -> dict[str, xr.Dataset]:
    tables = {}
    if name in SINGLE_FILE:
        summary = _at(results.aggregate(SINGLE_FILE[name]), values)
        used = scale or scale_for("cells", summary.free_speed)
        tables[f"{name}_{variant}_file"] = physical_diagram(summary.speed, used, single_file=True)
    if name in DOOR:
        summary = _at(results.aggregate(DOOR[name]), values)
        used = scale or scale_for("cells", summary.free_speed)
        tables[f"{name}_{variant}_door"] = physical_egress(
            summary.egress_time, summary.attrs["count"], used
        )
    return tables


def _words(values: dict[str, Any]) -> str:
    return ", ".join(f"{name} {value:g}" for name, value in values.items())
