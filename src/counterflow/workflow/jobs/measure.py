"""Measure one of a user's files."""

from typing import Any

from counterflow.empirical.sources import read_source
from counterflow.sweep.schema import Measurement
from counterflow.sweep.store import write_csv
from counterflow.validation import validate
from counterflow.workflow import layout


def run(name: str, source: dict[str, Any]) -> None:
    write_csv(read_source(validate(Measurement, source)), layout.measurement(name))
