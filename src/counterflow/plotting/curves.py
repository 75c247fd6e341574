"""Simulated points with intervals, theory as lines, published values as open markers."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from counterflow.plotting.artists import declare
from counterflow.plotting.style import INK, MARKERS, SERIES


def ends(estimate: xr.DataArray) -> tuple[np.ndarray, np.ndarray]:
    """An estimate's values, and the lengths of its error bars below and above."""
    value, low, high = (
        np.atleast_1d(estimate.sel(statistic=name)) for name in ("value", "low", "high")
    )
    return value, np.clip([value - low, high - value], 0, None)


def simulated(ax: Axes, x: Any, estimate: xr.DataArray, series: int = 0, **style: Any) -> None:
    """Points with their intervals, joined by a thin line unless ``linestyle`` is ``""``."""
    value, bars = ends(estimate)
    look: dict[str, Any] = {
        "color": SERIES[series % len(SERIES)],
        "marker": MARKERS[series % len(MARKERS)],
        "linewidth": 0.6,
        "elinewidth": 0.9,
        "capsize": 1.5,
    }
    ax.errorbar(np.atleast_1d(x), value, bars, **(look | style))


def band(ax: Axes, x: Any, estimate: xr.DataArray, series: int = 0, **style: Any) -> None:
    """A line with its interval shaded, for many close points."""
    value, (below, above) = ends(estimate)
    style.setdefault("color", SERIES[series % len(SERIES)])
    (line,) = ax.plot(x, value, **style)
    low, high = value - below, value + above
    declare(ax.fill_between(x, low, high, color=line.get_color(), alpha=0.25, lw=0))
    declare(line, {"kind": "line", "x": x, "y": value, "y_low": low, "y_high": high})


def published(ax: Axes, x: Any, y: Any, **style: Any) -> None:
    """Values from a source."""
    look: dict[str, Any] = {
        "marker": "o",
        "markersize": 6,
        "mfc": "none",
        "color": INK,
        "label": "published",
    }
    ax.plot(x, y, linestyle="", **(look | style))


def mark(ax: Axes, estimate: xr.DataArray, **style: Any) -> None:
    """A vertical line at an estimate, with its interval shaded."""
    (value,), ((below,), (above,)) = ends(estimate)
    if np.isfinite(value):
        look: dict[str, Any] = {"color": INK, "linestyle": "--", "linewidth": 0.9}
        line = ax.axvline(value, **(look | style))
        low, high = value - below, value + above
        declare(line, {"kind": "line", "x": value, "x_low": low, "x_high": high})
        if np.isfinite(below + above):
            declare(ax.axvspan(low, high, color=line.get_color(), alpha=0.12, lw=0))
