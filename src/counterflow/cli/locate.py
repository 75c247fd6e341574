"""``counterflow locate``."""

import sys
import time
from pathlib import Path
from typing import Annotated

from typer import Option

from counterflow.api import Execution, plan_location, run_location
from counterflow.cli.arguments import (
    ModelName,
    Seed,
    Settings,
    check_output,
    print_warnings,
    read_settings,
)
from counterflow.inputs.validation import read_value
from counterflow.report.text import table


def locate(
    model: ModelName,
    settings: Settings = None,
    along: Annotated[
        str | None, Option(metavar="NAME", help="The parameter to search along.")
    ] = None,
    between: Annotated[str | None, Option(metavar="A,B", help="The range to search.")] = None,
    phase: Annotated[str, Option(metavar="NAME", help="The phase.")] = "jammed",
    precision: Annotated[
        str | None, Option(metavar="X", help="Stop when the 95% interval is within this.")
    ] = None,
    budget: Annotated[str, Option(metavar="N", help="The most runs for each point.")] = "1000",
    seed: Seed = "0",
    threads: Annotated[str, Option(metavar="N", help="Threads; results do not change.")] = "1",
    store: Annotated[bool, Option("--store", help="Keep and reuse runs in results/runs.")] = False,
    out: Annotated[Path | None, Option(help="Save the boundary as x.csv or x.zarr.")] = None,
    plot: Annotated[Path | None, Option(help="Draw it as x.png, with x.pdf beside it.")] = None,
) -> None:
    """Find where half of the runs are in a phase."""
    values = read_settings(settings or [])
    span = read_settings([f"between={between}"])["between"] if between else None
    given = {
        "along": along,
        "between": span,
        "phase": phase,
        "precision": precision,
        "budget": budget,
    }
    # The options may be given among the settings too.
    spec = {key: values.pop(key, value) for key, value in given.items()}
    options = {"seed": values.pop("seed", seed), "phases": values.pop("phases", None)}
    workers = read_value(Execution, "threads", values.pop("threads", threads))
    spec = {key: value for key, value in spec.items() if value is not None}
    search = plan_location(model, values, locate=spec, **options)
    check_output(out, "--out", ".zarr", ".csv")
    check_output(plot, "--plot", ".png")
    print_warnings(search.grid.warnings)
    said = time.monotonic()

    def progress(runs: int, left: int) -> None:
        nonlocal said
        if left and time.monotonic() - said > 3:
            said = time.monotonic()
            print(f"searching: {runs} runs so far, {left} points left", file=sys.stderr)

    found, trials, notes = run_location(search, workers, store, progress=progress)
    from counterflow.analysis.tables import tidy
    from counterflow.storage.store import write_csv, write_store

    rows: list[list[object]] = [
        [*search.grid.axes, search.locate.along, "95% interval", "runs", "stopped by"]
    ]
    for row in tidy(found).to_dict("records"):
        value, low, high = (f"{row['boundary' + end]:.5g}" for end in ("", "_low", "_high"))
        place = ["", ""] if value == "nan" else [value, f"{low} to {high}"]
        rows.append(
            [*(row[axis] for axis in search.grid.axes), *place, row["runs"], row["stopped"]]
        )
    print(f"{search.grid.entry.model.name}: where half of the runs are {search.locate.phase}")
    print("\n".join([table(rows), *notes]))
    if out:
        write_store(found, out) if out.suffix.lower() == ".zarr" else write_csv(tidy(found), out)
    if plot:
        from counterflow.plotting.boundaries import boundary_figure
        from counterflow.plotting.style import save, theme

        with theme():
            save(boundary_figure(found, trials)[1], plot.with_suffix(""))
