"""Gather the leaderboard, each model's curves, and the values that the fits find."""

import numpy as np
import pandas as pd
import xarray as xr

from counterflow.models.presets import preset
from counterflow.real_crowds.cases import DENSITIES
from counterflow.studies.crowds import (
    GENERAL,
    MODELS,
    ON_TRIAL,
    UNSEEN,
    VARIANTS,
    corridors,
    unseen,
)
from counterflow.studies.crowds.landmarks import landmarks, lock_up
from counterflow.studies.crowds.leaderboard import entry_name, ranked
from counterflow.studies.crowds.measured import corridor_curve, measured_runs, runs_where
from counterflow.study import Results

_CURVES = {"door": unseen.door, "file": unseen.single_file}
#: The case of the trial that each column of the scoreboard repeats.
_COLUMNS = {
    "one_way_error": "one_way_diagram",
    "two_way_error": "two_way_diagram",
    "door_error": "door",
    "file_error": "single_file",
    "replay_error": "one_way",
}


def analyse(results: Results) -> dict[str, xr.Dataset]:
    runs, leaderboard, board = measured_runs(), ranked(results), []
    one_way, two_way = (corridor_curve(runs, way) for way in corridors.WAYS)
    fitted = {model: _fitted(results, model, "calibrated") for model in ON_TRIAL}
    fitted["_".join(GENERAL)] = _fitted(results, *GENERAL)
    replays = {model: unseen.replay(results, model) for model in UNSEEN["replay"]}
    tables = {"measured": runs, "fitted": _joined(fitted), "replay": _joined(replays)}
    for model in MODELS:
        rows = {}
        for variant in VARIANTS:
            tables[f"{model}_{variant}"], row = corridors.curves(results, model, variant, two_way)
            for test, curve in _CURVES.items():
                if model in UNSEEN[test]:
                    tables[f"{model}_{variant}_{test}"] = curve(results, model, variant)
            card = leaderboard.sel(entry=entry_name(model, variant), drop=True)
            words = _words(fitted[model]) if variant == "calibrated" else "the defaults"
            about = {"lane_order": card.lane_order.max(), "parameters": np.array(words, object)}
            rows[variant] = row.assign(_columns(card.test_error) | about).drop_attrs()
        board.append(_joined(rows, "variant"))
    real = landmarks(one_way, two_way, DENSITIES[1]) | {
        "lock_up": lock_up(two_way, two_way, DENSITIES),
        "lane_order": runs_where(runs, way="two-way").lane_order.min(),
    }
    scatter = leaderboard.scatter.max("entry").broadcast_like(leaderboard.statistic)
    return tables | {
        "leaderboard": leaderboard,
        "scoreboard": _joined(dict(zip(MODELS, board, strict=True))),
        "landmarks": xr.Dataset(real | _columns(scatter.where(scatter.statistic == "value"))),
    }


def _columns(errors: xr.DataArray) -> dict[str, xr.DataArray]:
    """``error`` is that of the two diagrams together."""
    found = {name: errors.sel(case=case, drop=True) for name, case in _COLUMNS.items()}
    return {"error": (found["one_way_error"] + found["two_way_error"]) / 2} | found


def _fitted(results: Results, model: str, name: str) -> xr.Dataset:
    """The values that this run has fitted, beside those that the package ships."""
    experiment = f"{model}_fit" if name == "calibrated" else f"{model}_{name}_fit"
    values, shipped = results.aggregate(experiment, "values"), preset(model, name)
    known = shipped["parameters"] | shipped.get("scale", {})
    own = [known.get(parameter, np.nan) for parameter in values.parameter.values]
    numbers = values[["fitted", "undetermined", "on_bound"]].astype(float)
    return numbers.assign(preset=("parameter", np.array(own, float))).drop_attrs()


def _joined(parts: dict[str, xr.Dataset], dim: str = "model") -> xr.Dataset:
    names = pd.Index(list(parts), name=dim, dtype=object)
    return xr.concat(list(parts.values()), names, data_vars="all", join="outer")


def _words(values: xr.Dataset) -> str:
    numbers = values.fitted.sel(statistic="value").to_series()
    return ", ".join(f"{name} {number:.3g}" for name, number in numbers.items())
