"""Simulate from Python."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from pydantic import Field

from counterflow.errors import InputError
from counterflow.models.registry import load
from counterflow.sweep.grid import Grid, expand, split_parameters
from counterflow.sweep.schema import Config, Experiment
from counterflow.validation import Schema, read_value, validate

if TYPE_CHECKING:
    import xarray as xr


class Execution(Schema):
    """How a simulation uses the machine."""

    threads: int = Field(1, ge=1, le=1024)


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


def plan_simulation(
    model: str | os.PathLike[str], parameters: Mapping[str, Any], *, seed: object, **options: Any
) -> Grid:
    """Check the arguments of ``simulate``, and list the points."""
    entry = load(str(model))
    given = {"model": entry.model.name, **options, **split_parameters(parameters)}
    try:
        return expand(entry, validate(Experiment, given), read_value(Config, "seed", seed))
    except InputError as error:
        keys = tuple(key for key in error.keys if key not in ("parameters", "sweep"))
        raise InputError(error.problem, keys) from None
