"""Trends in lane order, and the trace behind one walker."""

import numpy as np
import xarray as xr

from counterflow.analysis import bootstrap, fits
from counterflow.models.floor_field.parameters import FloorFieldParameters
from counterflow.models.floor_field.simulation import Corridor
from counterflow.storage.results import Results


def analyse(results: Results) -> dict[str, xr.Dataset]:
    tables = {
        f"{size}_trend": fits.line(
            bootstrap.resampled_means(results.runs(size).lane_order), size
        ).map(bootstrap.interval)
        for size in ("width", "length")
    }
    return tables | {"lone_trace": _lone_trace()}


def _lone_trace() -> xr.Dataset:
    """The trace behind a pedestrian who walks straight, by distance from it."""
    walker = FloorFieldParameters(length=40, width=41, count=1, bias=1e30)
    corridor = Corridor(walker, np.array([1, 1], np.uint64))
    corridor.advance(30, measure=False)
    x, y = (int(corridor.snapshot()[axis][0]) for axis in "xy")
    along, across = np.arange(-7, 2), np.arange(-2, 3)
    trace = corridor.traces()[0].take(x + along, 0, mode="wrap").take(y + across, 1)
    return xr.Dataset({"trace": (("along", "across"), trace)}, {"along": along, "across": across})
