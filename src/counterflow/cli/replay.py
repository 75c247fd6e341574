"""``counterflow replay``."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from counterflow.api import plan_replay, run_replay
from counterflow.cli import reading
from counterflow.cli.arguments import (
    FixedSettings,
    ModelName,
    Seed,
    Threads,
    check_output,
    print_warnings,
    read_settings,
)
from counterflow.cli.figure import write_figure
from counterflow.experiments.replay.findings import comparison_rows, set_up
from counterflow.inputs.errors import InputError
from counterflow.terminal.text import counted, table


def replay(
    model: ModelName,
    file: reading.File,
    settings: FixedSettings = None,
    walkable: reading.Walkable = None,
    unit: reading.Unit = None,
    frame_rate: reading.FrameRate = None,
    columns: reading.Columns = None,
    line: Annotated[
        reading.Four,
        Option(
            metavar="X1 Y1 X2 Y2",
            help="The line for the flow. The default is the shortest that nearly all cross.",
        ),
    ] = None,
    area: Annotated[
        reading.Four,
        Option(
            metavar="XMIN YMIN XMAX YMAX",
            help="The box for density and speed. The default is within 1 m of the line.",
        ),
    ] = None,
    polygon: reading.Polygon = None,
    frames: Annotated[
        tuple[int, int] | None,
        Option(
            metavar="FIRST LAST",
            help="The frames to average over. The default is while the line is in use.",
        ),
    ] = None,
    direction: reading.Direction = None,
    storey: reading.Storey = None,
    observables: reading.Observables = None,
    replicas: Annotated[str, Option(metavar="N", help="How many runs to make.")] = "10",
    seed: Seed = "0",
    threads: Threads = "1",
    plot: Annotated[
        Path | None,
        Option(help="The .png file to draw to, with a PDF. The default is <name>.replay.png."),
    ] = None,
    out: Annotated[
        Path | None,
        Option(help="Save the table to this .csv file, or all results to this .zarr file."),
    ] = None,
    scene: Annotated[
        Path | None, Option(help="Write the scene that was replayed to this .yaml file.")
    ] = None,
) -> None:
    """Replay a real crowd with a model, and compare the two."""
    values = read_settings(settings or [])
    given: dict[str, Any] = {
        "walkable": walkable,
        "unit": unit,
        "frame_rate": frame_rate,
        "line": line,
    }
    given |= {"area": reading.area_of(area, polygon), "columns": reading.columns_of(columns)}
    given |= {
        "frames": frames,
        "direction": direction,
        "storey": storey,
        "observables": observables,
    }
    # The options may be given among the settings too.
    replicas, seed = values.pop("replicas", replicas), values.pop("seed", seed)
    threads = values.pop("threads", threads)
    plot = plot or Path(f"{Path(file.name.removesuffix('.gz')).stem}.replay.png")
    check_output(plot, "--plot", ".png", ".pdf")
    check_output(out, "--out", ".zarr", ".csv")
    check_output(scene, "--scene", ".yaml", ".yml")
    if out and out.resolve() == file.resolve():
        raise InputError(f"{out} holds the trajectories, and would be lost. Choose another name.")
    outcome = run_replay(plan_replay(model, file, given, values, replicas, seed), threads)
    from counterflow.analysis.tables import tidy  # after the quick checks
    from counterflow.experiments.replay.figures import replay_figure
    from counterflow.experiments.replay.tables import as_dataset, outcome_tables, scene_text
    from counterflow.storage.atomic import write_text
    from counterflow.storage.store import write_csv, write_store

    tables = outcome_tables(outcome)
    found, rows = as_dataset(tables), tidy(tables["comparison"])
    print(f"{found.model} replays {file}: {counted(found.sizes['replica'], 'run')}")
    print(table(comparison_rows(rows.to_dict("records"))), end="\n\n")
    print(*set_up(found.attrs, tidy(tables["runs"]).to_dict("records")), sep="\n")
    print_warnings(found.warnings)
    if scene:
        write_text(scene, scene_text(outcome.original.scene))
    if out and out.suffix.lower() == ".zarr":
        write_store(found, out)
    elif out:
        write_csv(rows, out)
        if any(one.over for one in outcome.original.gauge.observables):
            print_warnings([f"{out} has no room for arrays. Give a .zarr file to keep them."])
    write_figure(lambda: replay_figure(found), plot)
    print(f"Both crowds are drawn in {plot}.")
