"""Replays of real runs as the targets of a fit."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from counterflow.config.measurement import Measurement
from counterflow.experiments.calibrate.targets import MAX_ROWS, Target
from counterflow.experiments.replay.kind import observables_of, on_cells
from counterflow.experiments.replay.original import Original, originals
from counterflow.experiments.replay.rerun import crowd_of, settings_for, snapshot_steps
from counterflow.inputs.errors import InputError
from counterflow.models.contract import Model
from counterflow.runs.driver import Arrays
from counterflow.storage.fingerprint import digest
from counterflow.storage.sources import model_files, source_hash

#: These are fitted, with a user's observables. The other quantities are if they have a weight.
_USUAL = ("flow", "travel_time")
#: A run that does not empty counts as at least so many times as slow as the real one.
_UNFINISHED = 2

#: Forked workers find a replay here, since a user's observables cannot be pickled.
_known: WeakValueDictionary[int, "Replayed"] = WeakValueDictionary()


class Replayed:
    """A real run as a row's arrangement, and as the probe of its runs."""

    def __init__(self, original: Original) -> None:
        self.original, gauge = original, original.gauge
        people = (gauge.enters, gauge.lost, gauge.has_left, gauge.has_passed, gauge.ways)
        options = gauge.source.model_dump(include={"area", "frames"})
        where = [gauge.line, gauge.area.wkt, gauge.window, gauge.axis, options]
        code = [source_hash(model_files(__name__)), observables_of(gauge.source)]
        whom = [str(values.tolist()) for values in people]
        self.name = f"replay {digest([where, whom, code, str(original.reading.numbers)])}"
        _known[id(self)] = self

    def __reduce__(self) -> tuple[Any, ...]:
        return _find, (id(self),)

    def settings(
        self, model: Model, values: Mapping[str, Any], units: Mapping[str, Any]
    ) -> dict[str, Any]:
        return on_cells(model, units) | dict(values) | settings_for(self.original, values)

    def probe(self, units: Mapping[str, Any]) -> "Replayed":
        return self

    def every(self, model: Model, p: Any) -> int:
        return snapshot_steps(p)

    def read(self, model: Model, p: Any, arrays: Arrays) -> dict[str, float]:
        gauge, real = self.original.gauge, self.original.reading.numbers
        numbers = gauge.read(crowd_of(p, arrays, gauge.enters)).numbers
        if is_unfinished := arrays["evacuated"][0] != 1:
            numbers["travel_time"] = max(numbers["travel_time"], _UNFINISHED * real["travel_time"])
        # Unlike a scene's mean flow, these do not suffer from a floor that empties early.
        return numbers | {"evacuated": math.nan, "unfinished": float(is_unfinished)}


def _find(key: int) -> Replayed:
    return _known[key]


def replay_targets(
    sources: Iterable[Measurement], weights: Mapping[str, Any]
) -> tuple[list[Target], list[str]]:
    """A row for each file, and the warnings on the files."""
    rows, notes = [], []
    for original in (one for source in sources for one in originals(source)):
        names = {*_USUAL, *weights, *(one.name for one in original.gauge.observables)}
        numbers = original.reading.numbers.items()
        wanted = {name: value for name, value in numbers if name in names and math.isfinite(value)}
        label = Path(original.file).name.partition(".")[0]
        rows.append(Target(original.file, label, {}, wanted, arrangement=Replayed(original)))
        notes += [f"{original.file}: {note}" for note in original.warnings]
        if len(rows) > MAX_ROWS:
            raise InputError(f"the limit is {MAX_ROWS} files. Give fewer.", ("replays",))
    return rows, notes
