"""The ``counterflow`` command: arguments and help. The work is in ``commands``."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from counterflow import __version__
from counterflow.errors import InputError

app = typer.Typer(
    help="Simulate models of pedestrian counterflow, and look after a study folder.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

ConfigFiles = Annotated[
    list[Path] | None, Option("--configfile", help="A config, as given to snakemake. Repeatable.")
]
ModelName = Annotated[str, Argument(help="A model's name, or a Python file that defines MODEL.")]
Settings = Annotated[
    list[str] | None, Argument(help="Parameters, as key=value. A list, density=0.1,0.2, is swept.")
]


def _version(asked: bool) -> None:
    if asked:
        print(f"counterflow {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


@app.command()
def init(folder: Annotated[Path, Argument(help="The folder to make or fill.")]) -> None:
    """Write a study folder in which snakemake can run."""
    from counterflow.commands.init import write_study_folder

    write_study_folder(folder)


@app.command()
def models(model: Annotated[str | None, Argument(help="Only this model or file.")] = None) -> None:
    """List the models, with their parameters, defaults and units."""
    from counterflow.commands.describe import list_models

    list_models(model)


@app.command()
def schema() -> None:
    """Print the JSON schema of a config, for editors."""
    from counterflow.commands.describe import config_schema

    print(config_schema(), end="")


@app.command()
def simulate(
    model: ModelName,
    settings: Settings = None,
    replicas: Annotated[str, Option(metavar="N", help="Independent runs at each point.")] = "10",
    seed: Annotated[str, Option(metavar="N", help="Chooses the random streams.")] = "0",
    threads: Annotated[str, Option(metavar="N", help="Threads; results do not change.")] = "1",
    out: Annotated[Path | None, Option(help="Save every run, as x.zarr or x.csv.")] = None,
    animate: Annotated[Path | None, Option(help="Save the first run as x.gif.")] = None,
) -> None:
    """Run a model, and print its observables with 95% intervals."""
    from counterflow.commands.simulate import simulate_and_print

    options = {"replicas": replicas, "seed": seed, "threads": threads}
    simulate_and_print(model, settings or [], options, out, animate)


@app.command()
def export(
    model: ModelName,
    out: Annotated[Path, Option(help="The file to write, x.txt.")],
    settings: Settings = None,
    replica: Annotated[str, Option(metavar="N", help="Which replica.")] = "0",
    seed: Annotated[str, Option(metavar="N", help="Chooses the random streams.")] = "0",
    every: Annotated[str, Option(metavar="N", help="Steps between frames.")] = "1",
    metres: Annotated[str | None, Option(metavar="X", help="A cell or unit of length.")] = None,
    seconds: Annotated[str | None, Option(metavar="X", help="A step or unit of time.")] = None,
) -> None:
    """Write one run as trajectories, in metres and seconds, that PedPy loads."""
    from counterflow import api
    from counterflow.commands.arguments import check_output, read_settings

    check_output(out, "--out", ".txt")
    options: dict[str, Any] = {
        "replica": replica,
        "seed": seed,
        "every": every,
        "metres": metres,
        "seconds": seconds,
    }
    api.export(model, out, **(options | read_settings(settings or [])))


@app.command()
def measure(
    file: Annotated[Path, Argument(help="Trajectories: PeTrack text or CSV.")],
    frame_rate: Annotated[str | None, Option(metavar="FPS", help="If the file omits it.")] = None,
    unit: Annotated[str | None, Option(metavar="m|cm|mm", help="If the file omits it.")] = None,
    area: Annotated[
        tuple[float, float, float, float] | None,
        Option(metavar="XMIN YMIN XMAX YMAX", help="In metres. Default: the middle 2 m."),
    ] = None,
    frames: Annotated[
        tuple[int, int] | None, Option(metavar="FIRST LAST", help="Default: the steady window.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
) -> None:
    """Measure density, speed, flow and lane order in a file of trajectories."""
    from counterflow.commands.measure import measure_and_print

    given = {"frame_rate": frame_rate, "unit": unit, "area": area, "frames": frames}
    measure_and_print(given | {"trajectories": file}, as_json)


@app.command()
def tabulate(
    folder: Annotated[Path, Argument(help="The public experiments; see docs/crowds.md.")],
    out: Annotated[Path, Option(help="The table to write, x.csv.")],
) -> None:
    """Rebuild the table of per-run means that the study crowds uses."""
    from counterflow.commands.arguments import check_output

    check_output(out, "--out", ".csv")
    from counterflow.empirical.archive import tabulate
    from counterflow.sweep.store import write_csv

    write_csv(tabulate(folder), out)


@app.command()
def status(configfile: ConfigFiles = None) -> None:
    """Say what is done, what is missing, and what that will cost."""
    from counterflow.commands.housekeeping import print_status

    print_status(configfile or [])


@app.command()
def prune(
    configfile: ConfigFiles = None,
    delete: Annotated[bool, Option("--delete", help="Delete what is listed.")] = False,
) -> None:
    """List the shards that no experiment of the config uses."""
    from counterflow.commands.housekeeping import prune_shards

    prune_shards(configfile or [], delete)


def main() -> None:
    """Run the command. Bad input gives a message and the status 2."""
    try:
        app()
    except (InputError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
