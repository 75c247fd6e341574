"""``counterflow tabulate``."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from counterflow.cli.arguments import check_output


def tabulate(
    folder: Annotated[Path, Argument(help="The folder of public experiments. See docs/crowds.md.")],
    out: Annotated[Path, Option(help="The .csv file to write.")],
) -> None:
    """Rebuild the table of measured runs for the study crowds."""
    check_output(out, "--out", ".csv")
    from counterflow.storage.store import write_csv
    from counterflow.trajectories import archive

    write_csv(archive.tabulate(folder), out)
