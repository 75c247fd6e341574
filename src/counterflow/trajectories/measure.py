"""Density, speed, flow and lane order of trajectories, by PedPy's classic method."""

from typing import Any

import numpy as np
import pandas as pd
import pedpy

from counterflow.inputs.errors import InputError
from counterflow.kernels.lanes import random_order

#: A speed is taken over this many frames each way, at 16 frames a second; so over 0.625 s.
FRAME_STEP, AT_FRAME_RATE = 5, 16
#: For lane order the area is cut into strips of about this width, in metres.
LANE_WIDTH = 0.4
#: A steady window is where the density, smoothed over these seconds, is this share of its plateau.
SMOOTHING, PLATEAU_SHARE = 4.0, 0.85


def measure(
    trajectories: pedpy.TrajectoryData,
    area: list[float] | None = None,
    frames: list[int] | None = None,
) -> dict[str, Any]:
    """Means over the frames, in metres and seconds; what is undefined is None.

    ``area`` is (xmin, ymin, xmax, ymax), by default the middle 2 m of the way that people walk.
    ``frames`` is (first, last), by default the steady window. Flow is density times speed, frame
    by frame, with both directions together. Empty frames count in the density, not in the speed.
    """
    rows = trajectories.data[["id", "frame", "x", "y"]]
    ends = rows.groupby("id")[["x", "y"]]
    travel = ends.last() - ends.first()
    along, across = ("x", "y") if travel.x.abs().sum() >= travel.y.abs().sum() else ("y", "x")
    x0, y0, x1, y1 = area = area or _middle(rows, along, across)
    inside = rows[(rows.x > x0) & (rows.x < x1) & (rows.y > y0) & (rows.y < y1)]
    if inside.empty:
        extent = ", ".join(f"{k} from {rows[k].min():.2f} to {rows[k].max():.2f}" for k in "xy")
        raise InputError(
            f"nobody enters it. It is in metres, and people are at {extent}.", ("area",)
        )
    region = pedpy.MeasurementArea([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
    density = pedpy.compute_classic_density(traj_data=trajectories, measurement_area=region)
    density = (density.set_index("frame") if "frame" in density else density).density
    first, last = frames or steady_window(density, trajectories.frame_rate)
    if first < density.index[0] or last > density.index[-1]:
        problem = (
            f"the file has the frames {density.index[0]} to {density.index[-1]}; stay within them."
        )
        raise InputError(problem, ("frames",))

    speeds = pedpy.compute_individual_speed(
        traj_data=trajectories,
        frame_step=max(1, round(FRAME_STEP * trajectories.frame_rate / AT_FRAME_RATE)),
        speed_calculation=pedpy.SpeedCalculation.BORDER_SINGLE_SIDED,
    )
    inside, density = inside[inside.frame.between(first, last)], density.loc[first:last]
    speed = inside.merge(speeds, on=["id", "frame"]).groupby("frame").speed.mean()
    low, high = (x0, x1) if across == "x" else (y0, y1)
    way = np.where(travel[along].loc[inside.id] < 0, -1, 1)
    results = {
        "density": density.mean(),
        "speed": speed.mean(),
        "flow": (density * speed).mask(density == 0, 0).mean(),
        "lane_order": _lane_order(
            inside.frame, (inside[across] - low) / (high - low), way, high - low
        ),
    }
    setting = {"axis": along, "area": list(area), "frames": [int(first), int(last)]}
    return {name: None if np.isnan(v) else float(v) for name, v in results.items()} | setting


def steady_window(density: pd.Series, frame_rate: float) -> tuple[int, int]:
    """The first and last frame on the plateau: the median of densities above half the peak."""
    smooth = density.rolling(
        max(1, round(SMOOTHING * frame_rate)), center=True, min_periods=1
    ).mean()
    busy = smooth[smooth >= smooth.max() / 2]
    steady = smooth.index[smooth >= PLATEAU_SHARE * busy.median()]
    return int(steady[0]), int(steady[-1])


def _middle(rows: pd.DataFrame, along: str, across: str) -> list[float]:
    """2 m in the middle of the way, as wide as the paths there and a body's radius."""
    centre = (rows[along].min() + rows[along].max()) / 2
    there = rows[across][(rows[along] - centre).abs() < 1]
    there = there if len(there) else rows[across]
    spans = {along: (centre - 1, centre + 1), across: (there.min() - 0.2, there.max() + 0.2)}
    return [round(float(spans[axis][end]), 2) for end in (0, 1) for axis in "xy"]


def _lane_order(frame: pd.Series, position: pd.Series, way: np.ndarray, width: float) -> float:
    """(Phi - Phi0) / (1 - Phi0), each summed over the frames with both directions in the area."""
    strips = max(2, round(width / LANE_WIDTH))
    people = pd.DataFrame({"frame": frame, "strip": (position * strips).astype(int), "way": way})
    phi = (people.groupby(["frame", "strip"]).way.transform("mean") ** 2).groupby(frame).mean()
    counts = people.groupby("frame").way.agg(["size", "sum"]).to_numpy()
    baseline = np.array(
        [random_order((n + net) // 2, (n - net) // 2, strips, None) for n, net in counts]
    )
    room = (1 - baseline).sum()
    return float((phi - baseline).sum() / room) if room > 0 else np.nan
