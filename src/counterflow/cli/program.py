"""Put the commands together into one program."""

import io
import sys
import warnings
from typing import Annotated

import typer

from counterflow import __version__
from counterflow.cli.calibrate import calibrate
from counterflow.cli.export import export
from counterflow.cli.init import init
from counterflow.cli.locate import locate
from counterflow.cli.measure import measure
from counterflow.cli.models import models
from counterflow.cli.prune import prune
from counterflow.cli.replay import replay
from counterflow.cli.scene import scene
from counterflow.cli.schema import schema
from counterflow.cli.seeds import seeds
from counterflow.cli.sensitivity import sensitivity
from counterflow.cli.simulate import simulate
from counterflow.cli.status import status
from counterflow.cli.study import study
from counterflow.cli.tabulate import tabulate
from counterflow.cli.trial import trial
from counterflow.inputs.errors import InputError

app = typer.Typer(
    help="Simulate models of pedestrian counterflow, and look after a working folder.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    init,
    study,
    models,
    schema,
    scene,
    simulate,
    locate,
    sensitivity,
    trial,
    calibrate,
    export,
    measure,
    replay,
    tabulate,
    status,
    prune,
):
    app.command()(command)
app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(seeds)


def _version(asked: bool) -> None:
    if asked:
        print(f"counterflow {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run the command. Bad input gives a message and the status 2."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Output that is redirected may be in a code page that has no Greek letters.
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.formatwarning = lambda message, *place, **line: f"Warning: {message}\n"
    try:
        app()
    except (InputError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
