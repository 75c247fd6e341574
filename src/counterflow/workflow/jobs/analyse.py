"""Run a study's own analysis."""

from importlib import import_module

from counterflow.workflow import layout
from counterflow.workflow.results import Results, write_tables


def run(study: str) -> None:
    results = Results(study)
    tables = import_module(f"counterflow.studies.{study}.analysis").analyse(results)
    write_tables(tables, layout.ANALYSIS / study, {"study": study} | results.origin())
