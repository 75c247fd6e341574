"""Read measured trajectories, in metres and with a frame rate that has been checked."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pedpy

from counterflow.inputs.errors import InputError
from counterflow.trajectories.tables import read_table

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001}
#: In m/s. The faster twentieth of a crowd walks or runs at a speed between these.
PLAUSIBLE_SPEEDS = (0.3, 4.0)

_COLUMNS = {
    "id": ("persid", "personid", "person", "pedid", "pedestrianid", "pedestrian", "ped", "agent"),
    "frame": ("fr", "frames", "frameid", "framenumber", "framenr"),
    "x": ("posx", "xpos", "positionx"),
    "y": ("posy", "ypos", "positiony"),
}


def read_trajectories(
    path: Path, frame_rate: float | None, unit: str | None
) -> pedpy.TrajectoryData:
    """Read PeTrack text or CSV. The frame rate and unit come from the caller or from the header."""
    table = read_table(path, _COLUMNS)
    rate = re.search(r"(?:frame[ _]?rate|fps)\W*?(\d+(?:[.,]\d+)?)", table.preamble, re.I)
    stated_rate = float(rate[1].replace(",", ".")) if rate else None
    unit_words = re.search(
        r"(?:\bx/|\bin |\bunit\W+)(mm|cm|m)(?:et(?:re|er)s?)?(?![\w/])", table.preamble, re.I
    )
    stated_unit = table.units.get("x") or (unit_words[1].lower() if unit_words else None)
    if table.units.get("y", stated_unit) != stated_unit or stated_unit not in (None, *METRES):
        raise InputError(
            f"{path}: x and y must both be in one of {', '.join(METRES)}. Convert them."
        )
    for name, given, stated in (
        ("frame rate", frame_rate, stated_rate),
        ("unit", unit, stated_unit),
    ):
        flag = f"--{name.replace(' ', '-')} (in a config, {name.replace(' ', '_')})"
        if not (given or stated):
            raise InputError(f"{path}: the file does not state its {name}. Give it with {flag}.")
        if given and stated and given != stated:
            raise InputError(
                f"{path}: the file states the {name} {stated}, not {given}. Mend the file or "
                f"{flag}."
            )

    rows = _whole_and_unique(path, table.values)
    frame_rate, unit = frame_rate or stated_rate or 0, unit or stated_unit or ""
    rows[["x", "y"]] *= METRES[unit]
    slowest, fastest = PLAUSIBLE_SPEEDS
    # A crowd at a standstill is believed only if the file itself says what its numbers mean.
    slowest = 0 if stated_rate and stated_unit else slowest
    if not slowest <= (speed := _brisk_speed(path, rows, frame_rate)) <= fastest:
        raise InputError(
            f"{path}: the unit {unit} and the frame rate {frame_rate:g} are implausible: people "
            f"would walk at {speed:.3g} m/s, not {PLAUSIBLE_SPEEDS[0]} to {fastest:g}. Check both."
        )
    return pedpy.TrajectoryData(data=rows.reset_index(drop=True), frame_rate=frame_rate)


def _whole_and_unique(path: Path, rows: pd.DataFrame) -> pd.DataFrame:
    for name in ("id", "frame"):
        if (broken := (rows[name] % 1 != 0) | (rows[name].abs() > 1e15)).any():
            raise InputError(
                f"{path}, line {broken.idxmax()}: {name} is {rows[name][broken.idxmax()]:g}, not "
                "a whole number. Without a header, the columns are id, frame, x, y."
            )
    rows = rows[list(_COLUMNS)].astype({"id": int, "frame": int}).drop_duplicates()
    if (twice := rows.duplicated(["id", "frame"])).any():
        raise InputError(
            f"{path}, line {twice.idxmax()}: this id has two positions in one frame. Keep one."
        )
    return rows.sort_values(["id", "frame"])


def _brisk_speed(path: Path, rows: pd.DataFrame, frame_rate: float) -> float:
    """The 95th percentile of speeds over up to ten rows, which evens out the tracker's noise."""
    people = rows.groupby("id")
    steps = people.diff(int(np.clip(people.size().max() - 1, 1, 10))).dropna()
    if steps.empty:
        raise InputError(f"{path}: nobody is seen in two frames. The columns are id, frame, x, y.")
    return float((np.hypot(steps.x, steps.y) / steps.frame).quantile(0.95) * frame_rate)
