"""Draw the boundary that a user's search has found."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from counterflow.plotting.automatic import Drawn
from counterflow.plotting.boundaries import boundary_figure
from counterflow.storage import layout
from counterflow.storage.store import read_store
from counterflow.workflow.gallery import save_gallery


def run(name: str) -> list[Path]:
    def figures() -> Iterator[Drawn]:
        folder = layout.ANALYSIS / name
        trials = pd.read_csv(folder / "runs.csv", dtype={"phase": str}, keep_default_na=False)
        yield boundary_figure(read_store(folder / "boundary.zarr"), trials)

    return save_gallery(figures(), name)
