"""Replay a real crowd from Python."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from counterflow.api.planning import Execution, ModelGiven, as_arguments, planned, warn
from counterflow.config.measurement import Measurement
from counterflow.experiments.replay.kind import Replay
from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import read_value, validate
from counterflow.runs.expansion import split_parameters
from counterflow.terminal.progress import shown

if TYPE_CHECKING:
    import xarray as xr

    from counterflow.experiments.replay.replaying import Outcome

#: The further keys of a measurement that a replay takes. They are given among the parameters.
_READING = ("columns", "frames", "direction", "storey")


def replay(
    model: ModelGiven,
    path: str | os.PathLike[str],
    *,
    walkable: Any = None,
    unit: str | None = None,
    frame_rate: float | None = None,
    line: Any = None,
    area: Any = None,
    observables: Any = None,
    replicas: int = 10,
    seed: int = 0,
    threads: int = 1,
    **parameters: Any,
) -> "xr.Dataset":
    """Let a model's people enter where and when those in a file of trajectories did, and compare.

    ``walkable`` is the floor, as WKT, a file or a polygon. ``unit``, ``frame_rate``, ``line``,
    ``area``, ``observables``, ``columns``, ``frames``, ``direction`` and ``storey`` are as for
    ``measure``. Any other keyword is a parameter of the model.

    Over ``observable``, the result has the ``measured`` value, and the ``simulated`` one and its
    relative ``error`` over ``statistic``. Over ``replica`` it says which runs ``stalled`` or
    ``locked_up``. Maps, curves and paths are over ``source``, which is real or simulated. Warnings
    are issued, and kept in its attributes.
    """
    reading = {"walkable": walkable, "unit": unit, "frame_rate": frame_rate, "line": line}
    reading |= {"area": area, "observables": observables}
    reading |= {key: parameters.pop(key) for key in _READING if key in parameters}
    outcome = run_replay(plan_replay(model, path, reading, parameters, replicas, seed), threads)
    from counterflow.experiments.replay.tables import as_dataset, outcome_tables

    found = as_dataset(outcome_tables(outcome))
    warn([f"{path}: {note}" for note in found.attrs["warnings"]])
    return found


def plan_replay(
    model: ModelGiven,
    path: str | os.PathLike[str],
    reading: Mapping[str, Any],
    parameters: Mapping[str, Any],
    replicas: object,
    seed: object,
) -> Replay:
    """Check the arguments of ``replay``. ``reading`` has the keys of a measurement."""
    source = validate(Measurement, {**reading, "trajectories": str(path)})
    for name in split_parameters(parameters)["sweep"].keys() - {"derived"}:
        raise InputError("a replay is of one set of values, so give one.", (name,))
    options = {"replicas": replicas, "replay": {"measurement": "file"}}
    return planned(Replay, model, parameters, seed, options, {"file": source})


def run_replay(one: Replay, threads: object) -> "Outcome":
    """Read the file, and make the runs."""
    cores = read_value(Execution, "threads", threads)
    from counterflow.experiments.replay.replaying import replayed

    with as_arguments(), shown("replaying") as progress:
        return replayed(one, cores, progress)
