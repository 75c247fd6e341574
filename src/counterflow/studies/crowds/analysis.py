"""Gather the scoreboard: each model at its defaults and calibrated, against the measured runs."""

import numpy as np
import pandas as pd
import xarray as xr

from counterflow.models.presets import calibrated
from counterflow.real_crowds.cases import DENSITIES
from counterflow.studies.crowds import MODELS, UNSEEN, VARIANTS, corridors, unseen
from counterflow.studies.crowds.landmarks import landmarks, lock_up
from counterflow.studies.crowds.measured import corridor_curve, measured_runs, runs_where
from counterflow.study import Results

_CURVES = {
    "door": (unseen.door, unseen.door_error),
    "file": (unseen.single_file, unseen.file_error),
}


def analyse(results: Results) -> dict[str, xr.Dataset]:
    runs, board = measured_runs(), []
    one_way, two_way = (corridor_curve(runs, way) for way in corridors.WAYS)
    fitted = {model: _fitted(results, model) for model in (*MODELS, "power_law")}
    replays = {model: unseen.replay(results, model) for model in UNSEEN["replay"]}
    tables = {"measured": runs, "fitted": _joined(fitted), "replay": _joined(replays)}
    for model in MODELS:
        rows = {}
        for variant in VARIANTS:
            tables[f"{model}_{variant}"], row = corridors.score(results, model, variant, two_way)
            row = row.assign({f"{test}_error": np.nan * row.error for test in UNSEEN})
            for test, (curve, error) in _CURVES.items():
                if model in UNSEEN[test]:
                    tables[f"{model}_{variant}_{test}"] = table = curve(results, model, variant)
                    row[f"{test}_error"] = error(table, runs)
            if variant == "calibrated" and model in replays:
                row["replay_error"] = unseen.replay_error(replays[model], runs)
            words = _words(fitted[model]) if variant == "calibrated" else "the defaults"
            rows[variant] = row.assign(parameters=np.array(words, object)).drop_attrs()
        board.append(_joined(rows, "variant"))
    scatter = corridors.flow_errors(corridors.target_rows(results, "tasep", ""), "curve_miss")
    real = landmarks(one_way, two_way, DENSITIES[1]) | {
        "lock_up": lock_up(two_way, two_way, DENSITIES),
        "lane_order": runs_where(runs, way="two-way").lane_order.min(),
    }
    return tables | {
        "scoreboard": _joined(dict(zip(MODELS, board, strict=True))),
        "landmarks": xr.Dataset(real | scatter),
    }


def _fitted(results: Results, model: str) -> xr.Dataset:
    """The values that this run has fitted, beside those that the package ships."""
    values, preset = results.aggregate(f"{model}_fit", "values"), calibrated(model)
    shipped = preset["parameters"] | preset.get("scale", {})
    own = [shipped.get(name, np.nan) for name in values.parameter.values]
    numbers = values[["fitted", "undetermined", "on_bound"]].astype(float)
    return numbers.assign(preset=("parameter", np.array(own, float))).drop_attrs()


def _joined(parts: dict[str, xr.Dataset], dim: str = "model") -> xr.Dataset:
    names = pd.Index(list(parts), name=dim, dtype=object)
    return xr.concat(list(parts.values()), names, data_vars="all", join="outer")


def _words(values: xr.Dataset) -> str:
    numbers = values.fitted.sel(statistic="value").to_series()
    return ", ".join(f"{name} {number:.3g}" for name, number in numbers.items())
