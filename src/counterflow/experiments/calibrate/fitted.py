"""The outcome of a calibration as tables, as warnings, and as a config that runs the model."""

import re
import warnings
from copy import deepcopy
from pathlib import Path
from typing import Any, cast

import numpy as np
import pandas as pd
import xarray as xr
import yaml

from counterflow.analysis import estimates
from counterflow.config.schema import Units
from counterflow.experiments.calibrate import curve
from counterflow.experiments.calibrate.fit import Fit
from counterflow.experiments.calibrate.fitting import Outcome
from counterflow.experiments.replay import keys as replay_keys
from counterflow.experiments.replay.kind import on_cells
from counterflow.real_crowds.cases import QUANTITIES
from counterflow.runs.code_hash import code_hash
from counterflow.terminal.text import with_units

#: A parameter is undetermined if its interval covers this share of its range, and on a bound if it
#: is this near to one.
UNDETERMINED, NEAR_BOUND = 0.5, 0.02
#: The search has not settled if the slopes point so much further, and past the interval.
_UNSETTLED = 0.03


def outcome_tables(outcome: Outcome) -> dict[str, xr.Dataset]:
    """``values`` of the parameters, ``errors`` by observable, the ``rows``, and the ``search``."""
    fit, rows = outcome.misfit.fit, _rows(outcome)
    values = _values(outcome)
    about = {
        "model": fit.model.name,
        "code_hash": code_hash(fit.entry),
        "seed": fit.seed,
        "runs": outcome.misfit.asked,
        "drifting_runs": 0,
        "warnings": [*fit.warnings, *_about_values(outcome, values), *_about_rows(outcome)],
    }
    sizes = xr.DataArray(outcome.misfit.sizes, dims=("row", "observable"))
    means = {
        "error": rows.simulated.sel(statistic="value", drop=True),
        "left_out_error": rows.left_out,
        "curve_error": rows.curve,
    }
    # A row that gave no value is wholly wrong, and not missing.
    misses = {name: abs(mean - rows.target) / sizes for name, mean in means.items()}
    for name in ("error", "left_out_error")[: 1 + (len(fit.rows) > 1)]:
        misses[name] = misses[name].fillna(1 + 0 * rows.target)
    rows = rows.assign({name.replace("error", "miss"): miss for name, miss in misses.items()})
    errors = xr.Dataset({name: miss.mean("row") for name, miss in misses.items()})
    attempt = outcome.found.generation * np.arange(1, len(outcome.found.course) + 1)
    course = xr.Dataset({"misfit": ("trial", np.array(outcome.found.course))}, {"trial": attempt})
    found = {"values": values, "errors": errors, "rows": rows, "search": course}
    return {name: table.assign_attrs(about | table.attrs) for name, table in found.items()}


def as_dataset(found: dict[str, xr.Dataset], config: str) -> xr.Dataset:
    """Each free parameter over ``statistic``, with the errors and the rows."""
    values = found["values"]
    free = {
        str(name): ("statistic", values.fitted.sel(parameter=name).values, {"units": str(unit)})
        for name, unit in zip(values.parameter.values, values.units.values, strict=True)
    }
    named = {
        flag: values.parameter.values[values[flag].values].tolist()
        for flag in ("undetermined", "on_bound")
    }
    rest = found["errors"].merge(found["rows"], compat="override")
    return rest.assign(free).assign_attrs(values.attrs | named | {"config": config})


def config_text(outcome: Outcome) -> str:
    """A config with an experiment ``fitted``: a case for each row, or the model's trial."""
    fit = outcome.misfit.fit
    values = fit.values(outcome.found.place)
    usable = [
        row for row, runs in zip(fit.rows, outcome.details, strict=True) if "refused" not in runs[0]
    ]
    cases = [fit.setup(row, values) for row in usable]
    own = {name: value for name, value in values.items() if name not in Units.model_fields}
    experiment: dict[str, Any] = {"model": fit.model.name, "replicas": fit.experiment.replicas}
    experiment["parameters"] = fit.fixed | own
    if fit.experiment.derived:
        experiment["derived"] = fit.experiment.derived
    if named := [item for item in fit.experiment.observables if _is_plain(item)]:
        experiment["observables"] = named
    if fit.is_scaled:
        experiment["scale"] = {name: unit for name, unit in fit.units(values).items() if unit}
    if fit.cases:
        experiment["trial"] = {"fitted": fit.cases}
    if any(cases):
        experiment["cases"] = cases
    config: dict[str, Any] = {"studies": [], "seed": fit.seed}
    if fit.entry.source.endswith(".py"):
        config["models"] = [Path(fit.entry.source).as_posix()]
    config["experiments"] = {"fitted": experiment}
    if fit.replayed:
        config |= _replays(fit, experiment, values)
    return yaml.safe_dump(config, sort_keys=False, default_flow_style=None, allow_unicode=True)


def _replays(fit: Fit, experiment: dict[str, Any], values: dict[str, float]) -> dict[str, Any]:
    """A measurement for each file, and an experiment that replays it."""
    keys = {key: value for key, value in experiment.items() if key not in ("scale", "observables")}
    keys["parameters"] = on_cells(fit.model, fit.units(values)) | keys["parameters"]
    found: dict[str, Any] = {"measurements": {}, "experiments": {}}
    for number, row in enumerate(fit.rows, 1):
        source = cast(Any, row.arrangement).original.gauge.source
        own = {
            "trajectories": row.place,
            "observables": list(filter(_is_plain, source.observables)),
        }
        found["measurements"][f"run_{number}"] = source.model_copy(update=own).model_dump(
            exclude_defaults=True
        )
        found["experiments"][f"fitted_{number}"] = deepcopy(keys) | {
            "replay": {"measurement": f"run_{number}"}
        }
    return found


def _is_plain(value: object) -> bool:
    """Whether a config can hold it, which it cannot a function or an array."""
    if isinstance(value, dict):
        return all(map(_is_plain, (*value, *value.values())))
    if isinstance(value, list):
        return all(map(_is_plain, value))
    return type(value) in (str, int, float, bool, type(None))


def _values(outcome: Outcome) -> xr.Dataset:
    fit, place, half = outcome.misfit.fit, outcome.found.place, outcome.half_widths
    ends = np.array([place, place - half, place + half]).clip(0, 1)
    fitted = np.array([list(fit.values(end).values()) for end in ends], float).T
    units = {"metres": "m", "seconds": "s"}
    columns: dict[str, Any] = {
        "least": np.array([free.low for free in fit.free.values()], float),
        "largest": np.array([free.high for free in fit.free.values()], float),
        "units": np.array([units.get(n) or fit.space.labels(n)["units"] for n in fit.free], object),
        "undetermined": (ends[2] - ends[1] > UNDETERMINED) | (half > UNDETERMINED),
        "on_bound": np.minimum(place, 1 - place) < NEAR_BOUND,
    }
    return xr.Dataset(
        {"fitted": (("parameter", "statistic"), fitted)}
        | {name: ("parameter", column) for name, column in columns.items()},
        {"parameter": np.array(list(fit.free), object), "statistic": estimates.STATISTICS},
    )


def _rows(outcome: Outcome) -> xr.Dataset:
    misfit, dims = outcome.misfit, ("replica", "row", "observable")
    fit, is_wanted = misfit.fit, np.isfinite(misfit.wanted)
    setups = pd.DataFrame([row.setup for row in fit.rows], range(len(fit.rows))).apply(_typed)
    along, curves = curve.layout(setups)
    x = setups[along].to_numpy(float) if along else np.zeros(len(setups))
    smooth = [
        curve.left_out(x, curves.to_numpy(), y, size)
        for y, size in zip(misfit.wanted.T, misfit.sizes.T, strict=True)
    ]
    fresh, left_out = (
        xr.DataArray(np.where(is_wanted, runs, np.nan), dims=dims)
        for runs in (outcome.fresh, outcome.left_out)
    )
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        means = [estimates.mean(fresh.isel(observable=k)) for k in range(len(misfit.names))]
        variables = {
            "target": (dims[1:], misfit.wanted),
            "simulated": xr.concat(means, "observable").transpose("row", ...),
            "left_out": left_out.mean("replica"),
            "left_out_least": left_out.min("replica", skipna=False),
            "curve": (dims[1:], np.transpose(smooth)),
        }
    labels = {"run": [row.label for row in fit.rows], "series": curves.tolist()}
    coordinates = {
        "row": np.arange(1, len(setups) + 1),
        "observable": np.array(misfit.names, object),
        **{name: ("row", np.array(words, object)) for name, words in labels.items()},
        **{str(name): ("row", column.to_numpy()) for name, column in setups.items()},
    }
    axes = {name: _axis_label(fit, name) for name in [*misfit.names, along] if name}
    return xr.Dataset(variables, coordinates, {"along": along, "labels": axes})


def _typed(column: pd.Series) -> pd.Series:
    try:
        return pd.to_numeric(column).astype(float)
    except ValueError:
        return column.fillna("").astype(str).astype(object)


def _axis_label(fit: Fit, name: str) -> str:
    if fit.cases and name in QUANTITIES:
        return f"{name.replace('_', ' ')} [{QUANTITIES[name]}]"
    if fit.replayed:
        return with_units(*replay_keys.QUANTITIES.get(name, (name, "1")))
    if observable := fit.model.observables.get(name):
        words, units = observable.long_name, observable.units
    elif name in fit.model.parameters.model_fields:
        words, units = (fit.model.parameters.labels(name)[key] for key in ("long_name", "units"))
    else:
        words, units = name, "1"
    if fit.is_scaled:
        metric = {"density": "1/m²", "flux": "1/(m s)", "speed": "m/s", "width": "m"}
        units = metric.get(name) or re.sub("steps?|time", "s", re.sub("cells?|length", "m", units))
    return words if units == "1" else f"{words} [{units}]"


def _about_values(outcome: Outcome, values: xr.Dataset) -> list[str]:
    each = {name: values.sel(parameter=name) for name in values.parameter.values}
    loose = [
        "{} ({:.3g} to {:.3g} may fit)".format(name, *one.fitted.values[1:])
        for name, one in each.items()
        if one.undetermined
    ]
    notes = [
        f"{name} ends on a bound, at {one.fitted.values[0]:.3g}. "
        "Widen its range if that makes sense."
        for name, one in each.items()
        if one.on_bound
    ]
    if loose:
        them = "them" if len(loose) > 1 else "it"
        mend = f"Fix {them}, or add rows that depend on {them}."
        notes.insert(0, f"The data do not determine {', '.join(loose)}. {mend}")
    if (outcome.remaining > np.maximum(outcome.half_widths / 2, _UNSETTLED)).any():
        notes.append("The search had not settled when its budget ran out. Raise budget.")
    return notes


def _about_rows(outcome: Outcome) -> list[str]:
    notes = []
    for row, runs in zip(outcome.misfit.fit.rows, outcome.details, strict=True):
        if "refused" in runs[0]:
            notes.append(f"{row.place} cannot be run with these values: {runs[0]['refused']}")
        elif stuck := sum(run.get("unfinished", 0) for run in runs):
            notes.append(
                f"{row.place}: {stuck:.0f} of {len(runs)} runs stall, lock up or do not empty. "
                "Each counts as at least twice as slow as the real one."
            )
        elif lacking := [name for name in row.wanted if any(name not in run for run in runs)]:
            notes.append(f"{row.place}: some runs leave {', '.join(lacking)} undefined.")
        elif any(run.get("evacuated") for run in runs) and any("flow" in n for n in row.wanted):
            notes.append(
                f"{row.place}: the scene emptied early, which lowers its mean flow. Shorten "
                "duration, or raise demand."
            )
    return notes
