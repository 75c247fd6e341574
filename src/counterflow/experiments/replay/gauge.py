"""Measure a crowd's paths. The real crowd and every simulated one pass through this same code."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely
import xarray as xr

from counterflow.config.measurement import Measurement
from counterflow.experiments.replay.keys import QUANTITIES
from counterflow.observables.definition import StateObservable
from counterflow.scenes.runtime.times import steady_flow
from counterflow.scenes.scene import holds
from counterflow.trajectories.crossings import Paths, passages
from counterflow.trajectories.measure import Measured
from counterflow.trajectories.observed import observed

#: All paths are looked at once in so many seconds, and a velocity is over so many looks each way.
BEAT, _STRIDE = 0.1, 3
#: The names that the results have for themselves.
TAKEN = {*QUANTITIES, "x", "y", "time", "source", "statistic", "observable", "replica", "rank"}


class Crowd(NamedTuple):
    """People are numbered from 0. ``leaves`` is NaN for those who had not left at the ``end``."""

    paths: Paths
    leaves: np.ndarray
    end: float


class Reading(NamedTuple):
    """``numbers`` are the quantities and a user's observables, of which ``own`` has all else."""

    numbers: dict[str, float]
    own: xr.Dataset
    #: In order. Those who had not passed or left are counted at the end of the run.
    passages: np.ndarray
    travel_times: np.ndarray
    #: How many passed the line.
    passed: int
    #: Density and speed over (y, x).
    maps: np.ndarray


@dataclass(frozen=True)
class Gauge:
    """Where to measure, and whom. The arrays are by person, and tell of the real one."""

    source: Measurement
    floor: shapely.Geometry
    #: The line as it is shown, and as people are counted at it.
    line: list[float]
    counted: list[float]
    area: shapely.Geometry
    #: The edges of the maps' cells along x and along y.
    edges: tuple[np.ndarray, np.ndarray]
    #: The seconds to average over, if the user has chosen them.
    window: tuple[float, float] | None
    #: The main way in degrees, and who goes along it (1) or against it (-1).
    axis: float
    ways: np.ndarray
    enters: np.ndarray
    #: When the tracker lost them. It is infinite for the others.
    lost: np.ndarray
    has_left: np.ndarray
    has_passed: np.ndarray
    observables: list[StateObservable] = field(default_factory=list)

    def read(self, crowd: Crowd) -> Reading:
        """A trip begins when the real person entered, so that any wait outside is part of it.

        If the film ended early, as many count as really got through, and they are the first to do
        so. The very same people would be a choice of those who were lucky in the real queue.
        """
        is_followed, leaves = np.isinf(self.lost), np.fmin(crowd.leaves, crowd.end)
        first_out = np.argsort(np.where(is_followed, leaves, np.inf), kind="stable")
        trips = np.sort((leaves - self.enters)[first_out[: self.has_left.sum()]])
        times = passages(one_step_on(crowd), self.counted)
        is_due = self.has_passed & np.isnan(crowd.leaves)
        is_due[times.index] = False
        wanted = (self.has_left | self.has_passed)[times.index].sum() + is_due.sum()
        times = times[(is_followed | self.has_passed)[times.index]].nsmallest(wanted)
        passed = np.r_[times, np.full(wanted - len(times), crowd.end)]
        people, seconds = steady_flow(passed)
        if self.window:
            first, last = self.window
        elif seconds >= 10 * BEAT:
            first, last = np.quantile(passed, [0.1, 0.9], method="inverted_cdf")
        else:
            first, last = 0, leaves.max()
        frames = round(first / BEAT), round(last / BEAT)
        rows = self._rows(crowd.paths)
        steady, count = rows[rows.frame.between(*frames)], frames[1] - frames[0] + 1
        within = steady[holds(self.area, steady.x + 1e-7, steady.y + 1.7e-7)]
        numbers = {
            "flow": people / seconds if seconds else 0.0 if self.has_passed.sum() >= 5 else np.nan,
            "travel_time": trips.mean(),
            "p10_travel_time": np.quantile(trips, 0.1),
            "p90_travel_time": np.quantile(trips, 0.9),
            "density": len(within) / count / self.area.area,
            "speed": within.groupby("frame").speed.mean().mean(),
        }
        own = self._own(rows, frames)
        numbers |= {one.name: own[one.name] for one in self.observables if not one.over}
        numbers = {name: float(value) for name, value in numbers.items()}
        return Reading(numbers, own, passed, trips, len(times), self._maps(steady, count))

    def _rows(self, paths: Paths) -> pd.DataFrame:
        """Everybody at each beat while they are in view, with their velocity."""
        first = np.flatnonzero(np.diff(paths.id, prepend=-1))
        who, last = paths.id[first], np.r_[first[1:], len(paths.id)][: first.size] - 1
        begin, end = paths.time[first], np.minimum(paths.time[last], self.lost[who])
        low, high = np.ceil(begin / BEAT - 1e-6), np.floor(end / BEAT + 1e-6)
        counts = np.maximum(high - low + 1, 0).astype(int)
        k = np.repeat(np.arange(first.size), counts)
        frame = (low[k] + np.arange(k.size) - (counts.cumsum() - counts)[k]).astype(int)
        now, before, after = (
            np.clip((frame + shift) * BEAT, begin[k], end[k]) for shift in (0, -_STRIDE, _STRIDE)
        )
        period = paths.time.max(initial=0) + 1  # lays the tracks end to end, for one interpolation
        known = np.r_[-1, paths.id * period + paths.time], np.r_[0, paths.x + 1j * paths.y]
        here, behind, ahead = (np.interp(who[k] * period + t, *known) for t in (now, before, after))
        velocity = (ahead - behind) / np.maximum(after - before, 1e-9)
        return pd.DataFrame(
            {"id": who[k], "frame": frame, "x": here.real, "y": here.imag, "way": self.ways[who[k]]}
            | {"vx": velocity.real, "vy": velocity.imag, "speed": abs(velocity)}
        )

    def _maps(self, rows: pd.DataFrame, frames: int) -> np.ndarray:
        looks, speeds = (
            np.histogram2d(rows.y, rows.x, self.edges[::-1], weights=weights)[0]
            for weights in (None, rows.speed)
        )
        cell = (self.edges[0][1] - self.edges[0][0]) ** 2
        return np.array([looks / frames / cell, speeds / np.where(looks, looks, np.nan)])

    def _own(self, rows: pd.DataFrame, frames: tuple[int, int]) -> xr.Dataset:
        if not self.observables:
            return xr.Dataset()
        last = max(rows.frame.to_numpy().max(initial=1), frames[1])
        series, about = pd.DataFrame({"time": np.arange(last + 1) * BEAT}), {"direction": self.axis}
        measured = Measured(about, rows, series, frames, self.area, self.floor, self.counted)
        found = observed(measured, self.source, self.observables, TAKEN)
        return found.assign_coords(time=series.time.to_numpy())


def one_step_on(crowd: Crowd) -> Paths:
    """The paths continued a little into the exit, so that a line at its front misses nobody."""
    paths = crowd.paths
    last = np.flatnonzero(np.diff(paths.id, append=-1))
    last = last[np.isfinite(crowd.leaves[paths.id[last]]) & (paths.id[last - 1] == paths.id[last])]
    return Paths(*(np.insert(own, last + 1, 4 * own[last] - 3 * own[last - 1]) for own in paths))
