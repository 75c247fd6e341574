"""Draw what a user's search has found: a boundary, or a fit."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from counterflow.plotting import fits
from counterflow.plotting.automatic import Drawn
from counterflow.plotting.boundaries import boundary_figure
from counterflow.storage import layout
from counterflow.storage.store import read_store
from counterflow.workflow.gallery import save_gallery


def run(name: str, figure: str) -> list[Path]:
    def figures() -> Iterator[Drawn]:
        folder = layout.ANALYSIS / name
        if figure == "fit":
            found = (read_store(folder / f"{table}.zarr") for table in ("rows", "errors", "search"))
            yield figure, fits.fit_figure(*found), fits.CAPTION
        else:
            trials = pd.read_csv(folder / "runs.csv", dtype={"phase": str}, keep_default_na=False)
            yield boundary_figure(read_store(folder / "boundary.zarr"), trials)

    return save_gallery(figures(), name)
