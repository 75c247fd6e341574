"""A made-up corridor in metres: whose results in AREA are RIGHT."""

import warnings

import numpy as np
import pandas as pd

import counterflow

AREA = [3, 0, 5, 1.6]
RIGHT = {"density": 1.25, "speed": 1.25, "forward_flow": 1.5625, "lane_order": 1}


def corridor(ways=(1, 1, -1, -1), frames=160):
    """One walker every 2 m in each of four lanes, 8 m long, at 10 frames a second."""
    rows = [
        (100 * lane + k, t, x if way > 0 else 8 - x, 0.2 + 0.4 * lane)
        for lane, way in enumerate(ways)
        for k in range(4 + frames // 16)
        for t in range(frames)
        if 0 < (x := 0.125 * t + 6.03 - 2 * k) < 8
    ]
    return pd.DataFrame(rows, columns=["id", "frame", "x", "y"])


def turn(rows, degrees):
    z = (rows.x + 1j * rows.y).to_numpy() * np.exp(1j * np.radians(degrees))
    return rows.assign(x=z.real, y=z.imag)


def measure(folder, rows, header=True, **options):
    rows.to_csv(folder / "run.csv", index=False, header=header, na_rep="nan")
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        given = {"unit": "m", "frame_rate": 10, "area": AREA}
        return counterflow.measure(folder / "run.csv", **given | options)
