"""``counterflow tabulate``."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from counterflow.cli.arguments import check_output


def tabulate(
    folder: Annotated[Path, Argument(help="The folder of public experiments. See docs/trial.md.")],
    out: Annotated[
        Path, Option(help="A .json file for the trial's runs, or a .csv file for the means.")
    ],
) -> None:
    """Work out the numbers that come with the package from the public experiments."""
    check_output(out, "--out", ".csv", ".json")
    from counterflow.real_crowds import tabulating
    from counterflow.storage.atomic import write_text
    from counterflow.storage.store import write_csv
    from counterflow.trajectories import archive

    if out.suffix.lower() == ".json":
        write_text(out, tabulating.tabulate(folder))
    else:
        write_csv(archive.tabulate(folder), out)
