"""Measure one of a user's files."""

from pathlib import Path
from typing import Any

from counterflow.inputs.validation import validate
from counterflow.plotting.look import Look
from counterflow.storage import layout
from counterflow.storage.store import write_csv
from counterflow.sweep.measurement import Measurement
from counterflow.trajectories.sources import read_source
from counterflow.workflow.messages import warn


def run(name: str, source: dict[str, Any], look: Look) -> list[Path]:
    figures: list[list[Path]] = []

    def show(path: Path, measured: Any) -> None:
        from counterflow.plotting.style import theme
        from counterflow.trajectories.figure import measurement_figure
        from counterflow.workflow.gallery import save_figure

        if len(figures) < layout.MAX_DRAWN_FILES:
            with theme(look):
                stem = layout.paths_figure(name, len(figures)).with_suffix("")
                figures.append(save_figure(measurement_figure(measured), stem))

    table = read_source(validate(Measurement, source), show)
    for row in table[table.warnings != ""].itertuples():
        warn(f"{row.file}: {row.warnings}")
    write_csv(table, layout.measurement(name))
    return [path for pair in figures for path in pair]
