"""``counterflow export``."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from counterflow import api
from counterflow.cli.arguments import FixedSettings, ModelName, Seed, check_output, read_settings


def export(
    model: ModelName,
    out: Annotated[Path, Option(help="The file to write. Its name must end in .txt.")],
    settings: FixedSettings = None,
    replica: Annotated[
        str, Option(metavar="N", help="Which of the independent runs to write.")
    ] = "0",
    seed: Seed = "0",
    every: Annotated[str, Option(metavar="N", help="Write one frame every so many steps.")] = "1",
    metres: Annotated[
        str | None, Option(metavar="X", help="Length of one cell, or one model unit, in metres.")
    ] = None,
    seconds: Annotated[
        str | None, Option(metavar="X", help="Duration of one step, or one model unit, in seconds.")
    ] = None,
) -> None:
    """Write one run as trajectories that PedPy can load."""
    check_output(out, "--out", ".txt")
    options: dict[str, Any] = {
        "replica": replica,
        "seed": seed,
        "every": every,
        "metres": metres,
        "seconds": seconds,
    }
    api.export(model, out, **(options | read_settings(settings or [])))
