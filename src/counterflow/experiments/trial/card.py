"""The scorecard: each real run beside the model, and each case's error."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy import special

from counterflow.analysis import estimates
from counterflow.experiments.trial.running import Simulated, simulate
from counterflow.experiments.trial.trial import Trial
from counterflow.real_crowds.cases import CASES, LANES, QUANTITIES, STALLED, WAVES
from counterflow.real_crowds.runs import RealRun
from counterflow.runs.code_hash import code_hash
from counterflow.runs.supply import Supply
from counterflow.terminal.progress import Progress
from counterflow.terminal.text import counted
from counterflow.trajectories.scale import scale_for

_ESTIMATES, _PATTERNS = (
    ("error", "fit_error", "test_error", "simulated"),
    ("lane_order", "stop_and_go"),
)
_CHECKS = ("stalled", "unfinished", "at_the_end")
_LABELS = {
    "error": "mean relative error on the scored runs",
    "fit_error": "the same on the half of the runs that a fit to the trial takes",
    "test_error": "the same on the half that it leaves out",
    "bias": "mean of the same errors with their signs",
    "scatter": "mean relative distance of the real runs from a smooth curve",
    "limit": "largest error that passes",
    "stalled": "share of the simulations that stall or lock up",
    "unfinished": "share of the simulations that end before everybody has left",
    "lane_order": "least lane order of the two-way diagram",
    "stop_and_go": "least share of time spent both standing and going, where real files did so",
    "miss": "simulated over real, less 1",
}


def make_tables(
    trial: Trial, name: str, supplies: Mapping[str, Supply], progress: Progress
) -> dict[str, xr.Dataset]:
    """``card`` is over ``case``, and ``runs`` has a ``row`` for each number of each real run."""
    with supplies[trial.model.name] as supply:
        made = simulate(trial, supply, progress)
    rows = pd.DataFrame([row for one in made for row in _rows(one, trial.fitted)])
    cases = pd.DataFrame([_case(trial, case, rows[rows.case == case]) for case in trial.cases])
    about = {
        "model": trial.model.name,
        "parameters": trial.fixed,
        "code_hash": code_hash(trial.entry),
        "seed": trial.seed,
        "runs": trial.experiment.replicas * sum(not one.failure for one in made),
        "drifting_runs": 0,
        "warnings": _warnings(rows),
    }
    numbered = rows.drop(columns="standard_error").rename(columns={"case": "of_case"})
    runs = numbered.set_axis(pd.RangeIndex(1, len(rows) + 1, name="row"))
    tables = {"card": cases.set_index("case"), "runs": runs}
    return {stem: _dataset(table).assign_attrs(about) for stem, table in tables.items()}


def as_dataset(tables: Mapping[str, xr.Dataset]) -> xr.Dataset:
    """Both tables in one. What the card has for each case, the rows have as ``<name>_of_run``."""
    card, runs = tables["card"], tables["runs"]
    runs = runs.rename({name: f"{name}_of_run" for name in runs.data_vars if name in card})
    return card.merge(runs, compat="override").assign_attrs(card.attrs)


def _rows(one: Simulated, fitted: set[str]) -> Iterator[dict[str, Any]]:
    """A run that cannot be made, or that gives no number, is wholly wrong."""
    real, numbers = one.real, one.numbers
    known = numbers.reindex(columns=[*QUANTITIES, *_CHECKS, *_PATTERNS])
    for quantity, value in real.scored.items():
        values = known[quantity] if len(known) else pd.Series([np.nan])
        mean, low, high = estimates.mean(xr.DataArray(values, dims="replica"), (0, np.inf)).values
        if not real.scene:
            known["stalled"] = known[[quantity, "at_the_end"]].min(axis=1) < STALLED * value
            known["stop_and_go"] *= ~known.stalled  # to stop for good is no wave
        yield {
            "case": real.case,
            "run": real.name,
            "along": real.along,
            "quantity": quantity,
            "units": QUANTITIES[quantity],
            "measured": value,
            **{"simulated": mean, "simulated_low": low, "simulated_high": high},
            "miss": mean / value - 1 if np.isfinite(mean) else -1.0,
            "standard_error": np.nan_to_num(values.sem() / value),
            "half": real.half,
            "fitted": real.name in fitted,
            "stalled": known.stalled.mean(),
            "unfinished": known.unfinished.fillna(0).mean(),
            **{name: known[name].mean() for name in _PATTERNS},
            **{f"measured_{name}": real.measured.get(name, np.nan) for name in _PATTERNS},
            "failure": one.failure,
            "credit": real.credit,
        }


def _case(trial: Trial, case: str, rows: pd.DataFrame) -> dict[str, Any]:
    """A run that is scored on two numbers counts with the worse."""
    reals = [run for run in trial.runs if run.case == case]
    runs = rows.loc[rows.miss.abs().groupby(rows.run).idxmax()]
    scored = runs if runs.fitted.all() else runs[~runs.fitted]
    error = _error("error", runs, scored)
    stalled, limit = runs.stalled.mean(), CASES[case].limit
    lane_order = runs.lane_order.min()
    stop_and_go = runs.stop_and_go[runs.measured_stop_and_go >= WAVES].min()
    return {
        "case": case,
        **error,
        **_error("fit_error", runs, runs[runs.half == "fit"]),
        **_error("test_error", runs, runs[runs.half == "test"]),
        "bias": scored.miss.mean(),
        "scatter": _scatter(reals),
        "limit": limit,
        "passes": bool(error["error"] <= limit and not stalled + runs.unfinished.mean() > 0),
        "real_runs": len(reals),
        "fitted_runs": int(runs.fitted.sum()),
        "fitted_test_runs": int(runs.fitted[runs.half == "test"].sum()),
        "scored_runs": len(scored),
        "stalled": stalled,
        "unfinished": runs.unfinished.mean(),
        "lane_order": lane_order,
        "lanes": _forms(lane_order, LANES),
        "stop_and_go": stop_and_go,
        "waves": _forms(stop_and_go, WAVES),
        "obstacle": reals[0].obstacle(trial.model),
        "scale": _scale(trial),
    }


def _scale(trial: Trial) -> str:
    """In words. It is empty for a model in metres."""
    if (unit := trial.model.length_unit) == "m":
        return ""
    return scale_for(unit, trial.example.free_speed, **trial.units).described(unit)


def _forms(value: float, least: float) -> float:
    return float(value >= least) if np.isfinite(value) else np.nan


def _error(name: str, runs: pd.DataFrame, scored: pd.DataFrame) -> dict[str, float]:
    """The interval covers how the error differs among the case's runs, and the replicas' noise."""
    error = half = scored.miss.abs().mean()
    if len(scored):
        among = special.stdtrit(len(runs) - 1, 1 - estimates.TAIL) * runs.miss.abs().std()
        noise = 2 * np.linalg.norm(scored.standard_error) / len(scored)
        half = np.hypot(among / np.sqrt(len(scored)), noise)
    return {name: error, f"{name}_low": np.maximum(error - half, 0), f"{name}_high": error + half}


def _scatter(reals: list[RealRun]) -> float:
    """About a polynomial in the logarithm, allowing for the freedom that it has."""
    x = np.array([run.along for run in reals])
    y = np.log([next(iter(run.scored.values())) for run in reals])
    terms = min(4, x.size // 2 + 1, np.unique(x).size)
    if terms == x.size:
        return np.nan
    powers = np.vander(x, terms)
    residuals = y - powers @ np.linalg.lstsq(powers, y)[0]
    return float(abs(residuals).mean() * np.sqrt(x.size / (x.size - terms)))


def _warnings(rows: pd.DataFrame) -> list[str]:
    notes, runs = [], rows.drop_duplicates(["case", "run"])
    for case, own in runs[runs.failure != ""].groupby("case", sort=False):
        notes.append(
            f"{case}: {len(own)} of the real runs cannot be made, and count as 100% off. "
            f"In {own.run.iloc[0]}: {own.failure.iloc[0]}"
        )
    for case, own in runs[runs.unfinished > 0].groupby("case", sort=False):
        notes.append(
            f"{case}: people were left inside in simulations of {counted(len(own), 'real run')}, "
            f"such as {own.run.iloc[0]}. They count up to their end, so the error may be larger."
        )
    return notes


def _dataset(table: pd.DataFrame) -> xr.Dataset:
    dim = str(table.index.name)
    variables: dict[str, Any] = {}
    for name in table.columns:
        ends = [name, f"{name}_low", f"{name}_high"]
        labels = {"long_name": _LABELS[name]} if name in _LABELS else {}
        if name in _ESTIMATES:
            variables[name] = (dim, "statistic"), table[ends].to_numpy(float), labels
        elif not name.startswith(tuple(f"{own}_" for own in _ESTIMATES)):
            variables[name] = dim, table[name].to_numpy(), labels
    return xr.Dataset(variables, {dim: table.index.to_numpy(), "statistic": estimates.STATISTICS})
