"""Measure one of a user's files."""

from typing import Any

from counterflow.inputs.validation import validate
from counterflow.storage import layout
from counterflow.storage.store import write_csv
from counterflow.sweep.schema import Measurement
from counterflow.trajectories.sources import read_source


def run(name: str, source: dict[str, Any]) -> None:
    write_csv(read_source(validate(Measurement, source)), layout.measurement(name))
