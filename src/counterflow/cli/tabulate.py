"""``counterflow tabulate``."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from counterflow.cli.arguments import check_output


def tabulate(
    folder: Annotated[Path, Argument(help="The public experiments; see docs/crowds.md.")],
    out: Annotated[Path, Option(help="The table to write, x.csv.")],
) -> None:
    """Rebuild the table of per-run means that the study crowds uses."""
    check_output(out, "--out", ".csv")
    from counterflow.storage.store import write_csv
    from counterflow.trajectories import archive

    write_csv(archive.tabulate(folder), out)
