"""Trends in lane order, and what the slides' other definitions would make of our runs."""

import numpy as np
import xarray as xr

from counterflow.analysis import bootstrap, fits
from counterflow.analysis.fundamental import fundamental_diagram
from counterflow.models.floor_field.parameters import FloorFieldParameters
from counterflow.models.floor_field.simulation import Corridor
from counterflow.studies.nunes.published import ORDER_BY_DENSITY
from counterflow.workflow.results import Results


def analyse(results: Results) -> dict[str, xr.Dataset]:
    tables = {
        f"{size}_trend": fits.line(bootstrap.resampled_means(results.runs(size).lane_order), size).map(
            bootstrap.interval
        )
        for size in ("width", "length")
    }
    runs = results.runs("flux")
    squared = runs.assign(flux=runs.width * runs.crowd_density**2 * runs.speed)
    order = results.runs("trace_order").lane_order.mean("replica")
    misfit = np.sqrt(((order - ORDER_BY_DENSITY) ** 2).mean("density"))
    return tables | {
        "squared_flux": fundamental_diagram(squared, "density"),
        "trace_misfit": xr.Dataset({"rms": misfit}),
        "lone_trace": _lone_trace(),
    }


def _lone_trace() -> xr.Dataset:
    """The trace behind a pedestrian who walks straight, by distance from it."""
    walker = FloorFieldParameters(length=40, width=41, count=1, bias=1e30)
    corridor = Corridor(walker, np.array([1, 1], np.uint64))
    corridor.advance(30, measure=False)
    x, y = (int(corridor.snapshot()[axis][0]) for axis in "xy")
    along, across = np.arange(-7, 2), np.arange(-2, 3)
    trace = corridor.traces()[0].take(x + along, 0, mode="wrap").take(y + across, 1)
    return xr.Dataset({"trace": (("along", "across"), trace)}, {"along": along, "across": across})
