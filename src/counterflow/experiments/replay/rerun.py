"""Read a model's run in the scene of a real one."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from counterflow.experiments.replay.gauge import BEAT, Crowd
from counterflow.experiments.replay.original import Original
from counterflow.inputs.errors import InputError
from counterflow.runs.driver import Arrays
from counterflow.trajectories.crossings import paths_of_run

#: The snapshots of a run hold at most about so many places. A larger one gets fewer snapshots.
_MOST_PLACES = 3e7


def settings_for(original: Original, given: Mapping[str, Any]) -> dict[str, Any]:
    """The parameters that put a model into the real run's scene."""
    duration, last = given.get("duration") or original.duration, original.gauge.enters.max()
    if duration < last + 1:
        problem = f"people enter until {last:.0f} s in {original.file}. Give more, or leave it out."
        raise InputError(problem, ("duration",))
    return {"scene": original.scene, "duration": duration}


def snapshot_steps(p: Any) -> int:
    """The steps from one snapshot to the next."""
    settings = p.scene_settings
    least = math.ceil(p.steps * settings.capacity / _MOST_PLACES)
    return max(round(BEAT / settings.dt), least, 1)


def crowd_of(p: Any, arrays: Arrays, enters: np.ndarray) -> Crowd:
    """``enters`` are the real people's times."""
    interval = snapshot_steps(p) * p.scene_settings.dt
    paths, end = paths_of_run(arrays, interval), (arrays["x"].shape[1] - 1) * interval
    # One who is in no snapshot never found room, or else was through between two of them.
    leaves = enters + (0 if arrays["evacuated"][0] == 1 else np.nan)
    last = np.flatnonzero(np.diff(paths.id, append=-1))
    is_gone = paths.time[last] < end - interval / 2
    leaves[paths.id[last]] = np.where(is_gone, paths.time[last] + interval / 2, np.nan)
    return Crowd(paths, leaves, end)
