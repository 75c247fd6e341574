"""Who crosses a line and when, for real crowds and simulated ones alike.

PedPy's count misses a crossing in a track's last step, and takes a touch of the line for one.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

#: Somebody who is nearer to the line than so many metres stands on it.
_ON_THE_LINE = 1e-7


class Paths(NamedTuple):
    """An entry for each person at each moment, by person and then by time, in m and s."""

    id: np.ndarray
    time: np.ndarray
    x: np.ndarray
    y: np.ndarray


def paths_of_rows(rows: pd.DataFrame, frame_rate: float) -> Paths:
    """Of checked trajectories."""
    number, frame, x, y = (rows[name].to_numpy() for name in ("id", "frame", "x", "y"))
    return Paths(number, frame / frame_rate, x, y)


def paths_of_run(arrays: Mapping[str, np.ndarray], interval: float) -> Paths:
    """Of one run in a scene, whose snapshots are ``interval`` seconds apart."""
    number, x, y = (arrays[name][0] for name in ("walker_number", "x", "y"))
    frame, track = np.nonzero(np.isfinite(x))
    order = np.argsort(number[frame, track], kind="stable")
    at = frame[order], track[order]
    return Paths(number[at].astype(int), at[0] * interval, x[at].astype(float), y[at].astype(float))


def passages(paths: Paths, line: Sequence[float]) -> pd.Series:
    """By person, the time of their first passage in either direction, between two moments."""
    after, share = _first_steps(paths, line)
    times = paths.time[after - 1] + share * (paths.time[after] - paths.time[after - 1])
    return pd.Series(times, paths.id[after])


def crossed(rows: pd.DataFrame, line: list[float], frames: pd.Index) -> pd.Series:
    """The N-t curve: by frame, how many have got from one side to the other, either way.

    Each track counts once, in the first frame in which it is beyond the line.
    """
    after, _ = _first_steps(paths_of_rows(rows, 1), line)
    return pd.Series(np.searchsorted(np.sort(rows.frame.iloc[after]), frames, "right"), frames)


def _first_steps(paths: Paths, line: Sequence[float]) -> tuple[np.ndarray, np.ndarray]:
    """The entry at which each person is first beyond the line, and how far into that step it is."""
    start, end = complex(*line[:2]), complex(*line[2:])
    length = abs(end - start)
    place = (paths.x + 1j * paths.y - start) * length / (end - start)
    along, across, track = place.real, place.imag, paths.id
    beside = np.flatnonzero(abs(across) > _ON_THE_LINE)
    before, after = beside[:-1], beside[1:]
    after = after[(track[before] == track[after]) & (across[before] * across[after] < 0)]
    # The step that ends beyond the line starts on it or before it.
    share = across[after - 1] / (across[after - 1] - across[after])
    where = along[after - 1] + share * (along[after] - along[after - 1])
    through = np.flatnonzero(abs(where - length / 2) <= length / 2 + _ON_THE_LINE)
    first = through[np.unique(track[after[through]], return_index=True)[1]]
    return after[first], share[first]
