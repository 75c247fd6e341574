"""Simulate the real runs of a trial."""

from itertools import groupby
from typing import NamedTuple

import pandas as pd

from counterflow.experiments.trial.trial import Trial
from counterflow.inputs.errors import InputError
from counterflow.real_crowds.runs import RealRun
from counterflow.runs.grid import point_id
from counterflow.runs.supply import Run, Supply
from counterflow.terminal.progress import Progress


class Simulated(NamedTuple):
    """A row of ``numbers`` for each replica. If there are none, ``failure`` says why."""

    real: RealRun
    numbers: pd.DataFrame
    failure: str = ""


def simulate(trial: Trial, supply: Supply, progress: Progress) -> list[Simulated]:
    """A run that the model cannot be put into, or that blows up, leaves the others their say."""
    found: list[Simulated] = []
    for case, runs in groupby(trial.taken, key=lambda run: run.case):
        progress(len(found) / len(trial.taken), case)
        found += _together(trial, supply, list(runs))
    if all(one.failure for one in found):
        raise InputError(found[0].failure)
    return found


def _together(trial: Trial, supply: Supply, reals: list[RealRun]) -> list[Simulated]:
    count = trial.experiment.replicas
    try:
        results = supply.results([run for real in reals for run in _replicas(trial, real)])
    except InputError as error:
        if len(reals) == 1:
            return [Simulated(reals[0], pd.DataFrame(), _reason(error))]
        return [one for real in reals for one in _together(trial, supply, [real])]
    parts = (results[k * count : (k + 1) * count] for k in range(len(reals)))
    return [Simulated(real, pd.DataFrame(part)) for real, part in zip(reals, parts, strict=True)]


def _reason(error: InputError) -> str:
    """A floor or a crowd that a real run sets is not the user's to mend, so that advice is cut."""
    if not {"scene", "count", "density"} & set(error.keys[:1]):
        return str(error)
    text = error.problem.rpartition(": ")[2] if error.keys[0] == "scene" else str(error)
    return text.partition(". ")[0].rstrip(".") + "."


def _replicas(trial: Trial, real: RealRun) -> list[Run]:
    p, probe = trial.point(real), real.probe(trial.units)
    point = point_id(trial.model.name, p, trial.seed)
    return [Run(point, replica, p, probe) for replica in range(trial.experiment.replicas)]
