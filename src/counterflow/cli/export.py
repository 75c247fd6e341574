"""``counterflow export``."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from counterflow import api
from counterflow.cli.arguments import ModelName, Seed, Settings, check_output, read_settings


def export(
    model: ModelName,
    out: Annotated[Path, Option(help="The file to write, x.txt.")],
    settings: Settings = None,
    replica: Annotated[str, Option(metavar="N", help="Which replica.")] = "0",
    seed: Seed = "0",
    every: Annotated[str, Option(metavar="N", help="Steps between frames.")] = "1",
    metres: Annotated[str | None, Option(metavar="X", help="A cell or unit of length.")] = None,
    seconds: Annotated[str | None, Option(metavar="X", help="A step or unit of time.")] = None,
) -> None:
    """Write one run as trajectories, in metres and seconds, that PedPy loads."""
    check_output(out, "--out", ".txt")
    options: dict[str, Any] = {
        "replica": replica,
        "seed": seed,
        "every": every,
        "metres": metres,
        "seconds": seconds,
    }
    api.export(model, out, **(options | read_settings(settings or [])))
