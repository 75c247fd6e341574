"""``counterflow simulate``."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from counterflow.api import Execution, plan_simulation
from counterflow.cli.arguments import ModelName, Seed, Settings, check_output, read_settings
from counterflow.cli.progress import showing_progress
from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import read_value
from counterflow.report.text import table
from counterflow.sweep.grid import Grid

if TYPE_CHECKING:
    import xarray as xr

_FRAMES = 120


def simulate(
    model: ModelName,
    settings: Settings = None,
    replicas: Annotated[str, Option(metavar="N", help="Independent runs at each point.")] = "10",
    seed: Seed = "0",
    threads: Annotated[str, Option(metavar="N", help="Threads; results do not change.")] = "1",
    out: Annotated[Path | None, Option(help="Save every run, as x.zarr or x.csv.")] = None,
    gif: Annotated[Path | None, Option("--animate", help="Save the first run as x.gif.")] = None,
) -> None:
    """Run a model, and print its observables with 95% intervals."""
    values = read_settings(settings or [])
    options: dict[str, Any] = {"replicas": replicas, "seed": seed, "threads": threads}
    # The options, and record, may be given among the settings too.
    options = options | {key: values.pop(key) for key in (*options, "record") if key in values}
    threads = read_value(Execution, "threads", options.pop("threads"))
    grid = plan_simulation(model, values, **options)
    check_output(out, "--out", ".zarr", ".csv")
    check_output(gif, "--animate", ".gif")
    film = _first_run(model, grid) if gif else None

    dataset, *filmed = run_with_progress([grid, film] if film else [grid], threads)
    if out:
        _save(dataset, grid, out)
    if gif:
        from counterflow.workflow.films import write_film

        write_film(filmed[0].isel(replica=0), grid.entry.model, grid.points[0], gif)
    _print_summary(dataset, grid)


def run_with_progress(grids: list[Grid], threads: int = 1) -> list["xr.Dataset"]:
    """The dataset of each grid."""
    cost = sum(
        g.experiment.replicas * g.entry.model.run_seconds(p) for g in grids for p in g.points
    )
    with showing_progress(cost) as advance:
        from counterflow.sweep.local import run_grid

        return [run_grid(grid, threads, advance) for grid in grids]


def _first_run(model: str, grid: Grid) -> Grid:
    """Replica 0 of the first point again, with snapshots."""
    first = grid.points[0]
    if not first.pedestrians:
        raise InputError("--animate: the first point has no pedestrians to show.")
    values = {name: axis[0] for name, axis in grid.axes.items()} | grid.experiment.parameters
    record = {"snapshots": math.ceil(first.steps / _FRAMES)}
    return plan_simulation(model, values, seed=grid.seed, replicas=1, record=record)


def _save(dataset: "xr.Dataset", grid: Grid, path: Path) -> None:
    from counterflow.analysis.phases import classify
    from counterflow.analysis.summary import stationary
    from counterflow.analysis.tables import run_table
    from counterflow.storage.store import write_csv, write_store
    from counterflow.sweep.phases import phase_rules

    if path.suffix.lower() == ".zarr":
        write_store(dataset, path)
    else:
        members = classify(dataset, phase_rules(grid.entry.model, grid.experiment))
        write_csv(
            run_table(dataset, stationary(dataset, grid.experiment.drift_limit), members), path
        )


def _print_summary(dataset: "xr.Dataset", grid: Grid) -> None:
    from counterflow.analysis.summary import stationary, summarise
    from counterflow.analysis.tables import tidy

    summary = tidy(summarise(dataset, grid.experiment.drift_limit))
    observables = grid.entry.model.observables
    defined = [name for name in observables if summary[name].notna().any()]
    rows: list[list[object]] = [[*grid.axes, "observable", "mean", "95% interval", "units"]]
    for point in summary.to_dict("records"):
        for name in defined:
            mean, low, high = (point[name + suffix] for suffix in ("", "_low", "_high"))
            interval = "" if math.isnan(low) else f"{low:.5g} to {high:.5g}"
            units = observables[name].units
            place = [point[axis] for axis in grid.axes]
            rows.append([*place, name, f"{mean:.5g}", interval, "" if units == "1" else units])
    print(f"{grid.entry.model.name}: {grid.experiment.replicas} replicas, seed {grid.seed}")
    print(table(rows))
    if drifting := int((stationary(dataset, grid.experiment.drift_limit) == 0).sum()):
        print(f"{drifting} of {grid.runs} runs have not become stationary; raise warmup.")
