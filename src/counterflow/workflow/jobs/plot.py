"""Draw the figures of a user's experiment."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from counterflow.plotting import automatic
from counterflow.plotting.animation import animate
from counterflow.plotting.style import theme
from counterflow.sweep.grid import Grid, regrid
from counterflow.sweep.store import read_store
from counterflow.workflow import layout
from counterflow.workflow.gallery import save_gallery


def run(name: str, definition: dict[str, Any]) -> None:
    grid = regrid(**definition)
    first = grid.points[0]

    def film(path: Path) -> None:
        run = read_store(layout.dataset(name)).isel(dict.fromkeys([*grid.axes, "replica"], 0))
        on_lattice = grid.entry.model.on_lattice
        animate(
            run.sel(frame=slice(first.steps)),
            first.extent,
            path,
            on_lattice=on_lattice,
            walls=first.walls,
        )

    recorded = grid.experiment.record.snapshots and first.pedestrians
    animation = (film, "Replica 0 at the first point of the grid.") if recorded else None
    with theme():
        save_gallery(_figures(name, grid), layout.FIGURES / name, animation)


def _figures(name: str, grid: Grid) -> Iterator[automatic.Drawn]:
    tables = {store.stem: read_store(store) for store in (layout.ANALYSIS / name).glob("*.zarr")}
    boundaries = {axis: tables[k] for axis in grid.axes if (k := f"boundary_{axis}") in tables}
    if "fundamental_diagram" in tables:
        yield automatic.fundamental_figure(tables["fundamental_diagram"])
    if len(boundaries) >= 2:
        yield automatic.phase_figure(tables["phases"], boundaries)
    hidden = [
        name for name, observable in grid.entry.model.observables.items() if not observable.drawn
    ]
    yield from automatic.observable_figures(tables["summary"].drop_vars(hidden), list(boundaries))
    states = read_store(layout.final_states(name))
    if scenes := [_scene(grid, index) for index in states.point.values]:
        yield automatic.snapshot_figure(states, scenes, grid.entry.model.on_lattice)


def _scene(grid: Grid, index: int) -> dict[str, Any]:
    place = np.unravel_index(index, grid.shape) if grid.axes else ()
    point = {name: values[k] for (name, values), k in zip(grid.axes.items(), place, strict=True)}
    return {"point": point, "size": grid.points[index].extent, "walls": grid.points[index].walls}
