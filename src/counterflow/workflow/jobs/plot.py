"""Draw the figures of a user's experiment."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from counterflow.plotting import automatic
from counterflow.storage import layout
from counterflow.storage.store import read_store
from counterflow.sweep.grid import Grid, regrid
from counterflow.workflow.films import film_anew, write_film
from counterflow.workflow.gallery import save_gallery
from counterflow.workflow.products import table_names


def run(name: str, definition: dict[str, Any]) -> list[Path]:
    grid = regrid(**definition)
    first = grid.points[0]

    def film(path: Path) -> None:
        run = read_store(layout.dataset(name)).isel(dict.fromkeys([*grid.axes, "replica"], 0))
        write_film(run, grid.entry.model, first, path)

    recorded = grid.experiment.record.snapshots and first.pedestrians
    animation = (film, "Replica 0 at the first point of the grid.") if recorded else None
    if grid.has_scene:
        caption = f"Replica 0{' at the last point of the grid' * bool(grid.axes)}."
        return save_gallery(_figures(name, grid), name, (partial(film_anew, grid, -1), caption))
    return save_gallery(_figures(name, grid), name, animation)


def _figures(name: str, grid: Grid) -> Iterator[automatic.Drawn]:
    if grid.has_scene:
        from counterflow.workflow.scene_figures import scene_figures  # others need no shapely

        yield from scene_figures(grid, read_store(layout.dataset(name)))
    tables = {k: read_store(layout.ANALYSIS / name / f"{k}.zarr") for k in table_names(name)}
    boundaries = {axis: tables[f"boundary_{axis}"] for axis in grid.numeric_axes}
    if "fundamental_diagram" in tables:
        yield automatic.fundamental_figure(tables["fundamental_diagram"], tables["by_phase"])
    if len(boundaries) >= 2:
        yield automatic.phase_figure(tables["phases"], boundaries)
    hidden = [
        name for name, observable in grid.entry.model.observables.items() if not observable.drawn
    ]
    if grid.axes or not grid.has_scene:
        shown = tables["summary"].drop_vars(hidden)
        yield from automatic.observable_figures(
            shown, tables["by_phase"], grid.main_axis, bool(boundaries)
        )
    states = read_store(layout.final_states(name))
    if scenes := [_scene(grid, index) for index in states.point.values]:
        yield automatic.snapshot_figure(states, scenes, grid.entry.model.on_lattice)


def _scene(grid: Grid, index: int) -> dict[str, Any]:
    place = np.unravel_index(index, grid.shape) if grid.axes else ()
    point = {name: values[k] for (name, values), k in zip(grid.axes.items(), place, strict=True)}
    p, model = grid.points[index], grid.entry.model
    about = {"size": p.extent, "walls": p.walls, "stage": model.stage(p), "unit": model.length_unit}
    return about | {"point": point}
