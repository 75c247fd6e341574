"""Make the tables of an experiment that asks for its runs round by round."""

from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from counterflow.experiments.kinds import restore
from counterflow.inputs.errors import under
from counterflow.inputs.frozen import FrozenFiles
from counterflow.runs.supply import Supply
from counterflow.storage import paths
from counterflow.workflow.jobs.messages import warn
from counterflow.workflow.jobs.products import write_tables
from counterflow.workflow.snakemake.journal import note_progress
from counterflow.workflow.snakemake.threads import job_threads


def run(
    name: str, definition: dict[str, Any], files: FrozenFiles, further: list[str]
) -> list[Path]:
    """``further`` names the files that the search writes beside its tables."""
    one = restore(definition, files)
    make_tables = import_module(one.tables_module).make_tables
    supplies = {
        model: Supply(entry, one.seed, job_threads(), name, one.runs_folder)
        for model, entry in one.entries.items()
    }
    with under("experiments", name):
        tables = make_tables(one, name, supplies, partial(note_progress, name))
    for model, supply in supplies.items():
        if supply.used:
            print(f"simulated {supply.simulated} runs of {model}, and used {supply.used}")
    for note in tables[one.main_table].attrs["warnings"]:
        warn(f"{name}: {note}")
    made = write_tables(tables, "searches", name, {})
    return [*made, *(paths.ANALYSIS / name / file for file in further)]
