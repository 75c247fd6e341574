"""Measure a simulated run of the trial, in metres and seconds.

A periodic run also gives its flux or speed ``at_the_end``, which is over its last fifth.
"""

from functools import cache
from typing import Any, NamedTuple

from counterflow.models.contract import Model
from counterflow.real_crowds import measures
from counterflow.runs.driver import Arrays
from counterflow.storage.fingerprint import digest
from counterflow.storage.sources import model_files, numbers_hash
from counterflow.trajectories.crossings import paths_of_run
from counterflow.trajectories.lanes import LANE_WIDTH
from counterflow.trajectories.scale import Scale, scale_for
from counterflow.trajectories.windows import Window

#: Paths in a scene are known about so many seconds apart.
_INTERVAL = 0.5


class InScene(NamedTuple):
    """The flow across a ``line``, and the travel time between the ``timed`` ones."""

    line: tuple[float, ...]
    timed: tuple[tuple[float, ...], ...]

    @property
    def name(self) -> str:
        return _name(self)

    def every(self, model: Model, p: Any) -> int:
        return max(1, round(_INTERVAL / p.scene_settings.dt))

    def read(self, model: Model, p: Any, arrays: Arrays) -> dict[str, float]:
        paths = paths_of_run(arrays, self.every(model, p) * p.scene_settings.dt)
        stopped_at = None if arrays["evacuated"][0] == 1 else p.scene_settings.end
        found = measures.flows(paths, self.line, stopped_at)
        if self.timed:
            found["travel_time"] = measures.travel_time(paths, self.timed, stopped_at)
        is_held = max(arrays["locked_up"][0], arrays["stalled"][0])
        return found | {"stalled": is_held, "unfinished": stopped_at is not None}


class InCorridor(NamedTuple):
    """The flux, and the lane order in a stretch of ``window`` metres if that is not 0."""

    metres: float
    seconds: float | None
    window: float

    @property
    def name(self) -> str:
        return _name(self)

    def every(self, model: Model, p: Any) -> int:
        return self._window(model, p).every(model, p) if self._has_lanes(model) else 0

    def read(self, model: Model, p: Any, arrays: Arrays) -> dict[str, float]:
        metres, seconds = _scale(model, p, self.metres, self.seconds)
        lanes = self._window(model, p).read(model, p, arrays) if self._has_lanes(model) else {}
        flux = {"flux": arrays["flux"][0], "at_the_end": arrays["flux_series"][0, -1]}
        metric = {name: value / (metres * seconds) for name, value in flux.items()}
        return metric | {"lane_order": float("nan")} | lanes

    def _has_lanes(self, model: Model) -> bool:
        return bool(self.window) and "lane_order" in model.observables

    def _window(self, model: Model, p: Any) -> Window:
        metres = _scale(model, p, self.metres, self.seconds).metres
        return Window(self.window / metres, LANE_WIDTH / metres)


class InFile(NamedTuple):
    """The speed along the track, and whether it comes in waves."""

    metres: float
    seconds: float | None

    @property
    def name(self) -> str:
        return _name(self)

    def every(self, model: Model, p: Any) -> int:
        return min(max(1, round(measures.FILE_INTERVAL / self._step(model, p))), p.steps)

    def read(self, model: Model, p: Any, arrays: Arrays) -> dict[str, float]:
        metres = _scale(model, p, self.metres, self.seconds).metres
        places, interval = metres * arrays["x"][0], self.every(model, p) * self._step(model, p)
        speeds = measures.speeds_round(places.astype(float), metres * p.extent[0], interval)
        return measures.in_file(speeds) | {"at_the_end": speeds[-max(len(speeds) // 5, 1) :].mean()}

    def _step(self, model: Model, p: Any) -> float:
        return float(getattr(p, "dt", 1) * _scale(model, p, self.metres, self.seconds).seconds)


def _scale(model: Model, p: Any, metres: float, seconds: float | None) -> Scale:
    if model.length_unit == "m":
        return Scale(1, 1)
    return scale_for(model.length_unit, p.free_speed, metres, seconds)


def _name(probe: tuple[Any, ...]) -> str:
    return digest([type(probe).__name__, probe, _code_hash()])


@cache
def _code_hash() -> str:
    return numbers_hash(model_files(__name__))
