"""Animate a run in the way that suits its model."""

from pathlib import Path

import xarray as xr

from counterflow.models.contract import Model
from counterflow.models.parameters import Parameters
from counterflow.plotting.animation import animate
from counterflow.plotting.floors import film


def write_film(run: xr.Dataset, model: Model, parameters: Parameters, path: Path) -> None:
    """``run`` is one replica of one point, with snapshots."""
    run = run.sel(frame=slice(parameters.steps))
    if stage := model.stage(parameters):
        film(run, stage, path)
    else:
        animate(run, parameters.extent, path, on_lattice=model.on_lattice, walls=parameters.walls)
