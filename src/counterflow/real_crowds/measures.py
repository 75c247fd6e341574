"""What is measured in a run of the trial. Real and simulated paths pass through the same code."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from counterflow.scenes.runtime.times import steady_flow
from counterflow.trajectories.crossings import Paths, passages

#: In single file, people stand below the first speed and go above the second, in m/s.
_STANDING, _GOING = 0.05, 0.15
#: Speeds in single file are taken over about so many seconds.
FILE_INTERVAL = 1.0

Line = Sequence[float]


def flows(paths: Paths, line: Line, stopped_at: float | None = None) -> dict[str, float]:
    """``flow`` from the 10% to the 90% passage, and ``mean_flow`` from the first to the last.

    If the run was ``stopped_at`` a time before all had passed, both count up to that time.
    """
    times = np.sort(passages(paths, line).to_numpy())
    if stopped_at is not None:
        flow = times.size / max(stopped_at - times[0], stopped_at / 2) if times.size else 0.0
        return {"flow": flow, "mean_flow": flow}
    people, seconds = steady_flow(times)
    if not seconds:
        return {"flow": np.nan, "mean_flow": np.nan}
    return {"flow": people / seconds, "mean_flow": (times.size - 1) / np.ptp(times)}


def travel_time(paths: Paths, lines: Sequence[Line], stopped_at: float | None = None) -> float:
    """The mean time from one of the lines to another. Those between count up to ``stopped_at``."""
    times = pd.concat([passages(paths, line) for line in lines], axis=1).to_numpy()
    first, last = np.fmin.reduce(times, axis=1), np.fmax.reduce(times, axis=1)
    is_through = np.isfinite(times).sum(axis=1) > 1
    taken = (last - first)[is_through]
    if stopped_at is not None:
        taken = np.r_[taken, stopped_at - first[~is_through]]
    return float(taken.mean()) if taken.size else np.nan


def speeds_round(places: np.ndarray, length: float, interval: float) -> np.ndarray:
    """Along a closed track, from ``places`` over (moment, person) that are ``interval`` apart."""
    return ((np.diff(places, axis=0) + length / 2) % length - length / 2) / interval


def in_file(speeds: np.ndarray) -> dict[str, float]:
    """``stop_and_go`` is the lesser of the shares of time in which people stand and go."""
    shares = (speeds < _STANDING).mean(), (speeds > _GOING).mean()
    return {"speed": float(speeds.mean()), "stop_and_go": float(min(shares))}
