"""The tables that every experiment gets, whatever its model."""

import json
from typing import Any

import xarray as xr

from counterflow.analysis.fundamental import fundamental_diagram
from counterflow.analysis.phases import Rules, boundary, classify, describe, shares
from counterflow.analysis.summary import numeric_axes, stationary, summarise
from counterflow.analysis.tables import run_table
from counterflow.sweep.store import read_store, write_csv
from counterflow.workflow import layout
from counterflow.workflow.results import write_tables


def run(settings: dict[str, dict[str, Any]]) -> None:
    for name, given in settings.items():
        _aggregate(name, **given)


def _aggregate(name: str, phases: Rules, drift_limit: float, density_axes: list[str]) -> None:
    dataset = read_store(layout.dataset(name))
    members, steady = classify(dataset, phases), stationary(dataset, drift_limit)
    thresholds = {"thresholds": describe(phases), "rules": json.dumps(phases)}
    counts = {"runs": steady.size, "drifting_runs": int((steady == 0).sum())}
    tables = {
        "summary": summarise(dataset, drift_limit).assign_attrs(counts),
        "phases": xr.Dataset({"share": shares(members)}, attrs=thresholds),
    }
    axes = numeric_axes(dataset)
    for axis in axes:
        tables[f"boundary_{axis}"] = xr.Dataset(
            {"position": boundary(members, axis)}, attrs=thresholds
        )
    if "flux" in dataset and (axis := next((a for a in density_axes if a in axes), "")):
        tables["fundamental_diagram"] = fundamental_diagram(dataset, axis)
    write_tables(tables, layout.ANALYSIS / name, dataset.attrs)
    write_csv(run_table(dataset, steady, members), layout.run_table(name))
    print(name + ": {drifting_runs} of {runs} runs have not become stationary".format(**counts))
