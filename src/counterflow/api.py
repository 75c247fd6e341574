"""Simulate and export from Python."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import Field

from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import Schema, read_value, validate
from counterflow.models.registry import load
from counterflow.sweep.grid import Grid, expand, split_parameters
from counterflow.sweep.schema import Config, Experiment

if TYPE_CHECKING:
    import xarray as xr


class Execution(Schema):
    """The bounds of the arguments that a config does not have."""

    threads: int = Field(1, ge=1, le=1024)
    replica: int = Field(0, ge=0)
    every: int = Field(1, ge=1)


def simulate(
    model: str | os.PathLike[str],
    *,
    replicas: int = 1,
    seed: int = 0,
    threads: int = 1,
    record: Mapping[str, int] | None = None,
    **parameters: Any,
) -> "xr.Dataset":
    """Run a model, and return its observables over (swept parameters, ``replica``).

    ``model`` is a built-in model's name, or the path of a Python file that defines ``MODEL``.
    Each parameter given as a list becomes a dimension. ``record={"series": 10, "snapshots": 100}``
    also keeps time series and positions, at those intervals in steps.

    The numbers are those that the workflow gives for the same parameters and seed, whatever
    ``threads`` is. Bad input raises ``counterflow.InputError``.
    """
    grid = plan_simulation(model, parameters, replicas=replicas, seed=seed, record=record)
    threads = read_value(Execution, "threads", threads)
    from counterflow.sweep.local import run_grid  # after the checks, so that errors come at once

    return run_grid(grid, threads)


def export(
    model: str | os.PathLike[str],
    path: str | os.PathLike[str],
    *,
    replica: int = 0,
    seed: int = 0,
    every: int = 1,
    metres: float | None = None,
    seconds: float | None = None,
    **parameters: Any,
) -> None:
    """Write the measured steps of one run as trajectories that ``pedpy.load_trajectory`` reads.

    The run is the one that ``simulate`` and the workflow give for these parameters, ``seed`` and
    ``replica``. A frame is written ``every`` so many steps. ``metres`` and ``seconds`` are the
    model's units of length and time; by default a cell is 0.4 m and a lone walker does 1.34 m/s.
    """
    options = {"replicas": 1, "record": {"snapshots": read_value(Execution, "every", every)}}
    grid = plan_simulation(
        model, parameters, seed=seed, scale={"metres": metres, "seconds": seconds}, **options
    )
    replica = read_value(Execution, "replica", replica)
    if grid.axes:
        raise InputError("an export is of one run; give one value.", (next(iter(grid.axes)),))
    if not grid.points[0].pedestrians:
        raise InputError("this run has no pedestrians to export.")
    from counterflow.trajectories.export import export_run

    export_run(grid, replica, Path(path))


def plan_simulation(
    model: str | os.PathLike[str], parameters: Mapping[str, Any], *, seed: object, **options: Any
) -> Grid:
    """Check the arguments of ``simulate``, and list the points."""
    entry = load(str(model))
    given = {"model": entry.model.name, **options, **split_parameters(parameters)}
    try:
        return expand(entry, validate(Experiment, given), read_value(Config, "seed", seed))
    except InputError as error:
        keys = tuple(key for key in error.keys if key not in ("parameters", "sweep", "scale"))
        raise InputError(error.problem, keys) from None
