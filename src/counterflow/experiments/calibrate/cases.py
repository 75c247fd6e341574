"""Cases of the trial as the targets of a fit."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from counterflow.experiments.calibrate.targets import Target
from counterflow.inputs.errors import InputError
from counterflow.models.contract import Model
from counterflow.real_crowds.cases import CASES, TRIAL, cases_named
from counterflow.real_crowds.runs import real_runs

#: A case with this limit has the weight 1.
_USUAL_LIMIT = 0.1


def cases_among(targets: object, model: Model) -> list[str]:
    """Those that ``targets`` names, if it is no table. ``trial`` is all that a model can take."""
    if isinstance(targets, str):
        names = [name.strip().lower() for name in targets.split(",")]
        if Path(targets).is_file() or not {TRIAL, *CASES} & set(names):
            return []
    elif isinstance(targets, list) and targets and all(isinstance(n, str) for n in targets):
        names = [name.strip().lower() for name in targets]
    else:
        return []
    obstacles = {run.case: run.obstacle(model) for run in real_runs()}
    able = [case for case in cases_named(names) if not obstacles[case]]
    for case in cases_named(names):
        if obstacles[case] and (case in names or not able):
            problem = f"{model.name} cannot take the case {case}, since {obstacles[case]}."
            raise InputError(f"{problem} Leave it out.")
    return able


def case_targets(model: Model, cases: list[str], weights: Mapping[str, Any]) -> list[Target]:
    """Every other run of each case. A case counts the same however many runs it has."""
    runs = [run for run in real_runs() if run.case in cases and run.half == "fit"]
    rows = []
    for run in runs:
        wanted, limit = run.scored, CASES[run.case].limit
        numbers = sum(len(other.scored) for other in runs if other.case == run.case)
        weight = float(weights.get(run.case, 1)) * (_USUAL_LIMIT / limit) ** 2
        if "lane_order" in run.measured.keys() & model.observables.keys():
            wanted |= {"lane_order": run.measured["lane_order"]}
        share = weight * len(runs) / (len(cases) * numbers)
        place = f"the run {run.name} of {run.case}"
        rows.append(Target(place, f"{run.case} {run.name}", {}, wanted, 0, run, share))
    return rows
