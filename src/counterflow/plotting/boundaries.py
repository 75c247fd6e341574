"""Draw a boundary that a search has found."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes

from counterflow.plotting import curves
from counterflow.plotting.artists import declare
from counterflow.plotting.automatic import MAX_CURVES, Drawn, describe_point, slices_of
from counterflow.plotting.phases import phase_colours
from counterflow.plotting.style import (
    COLUMN,
    FAINT,
    INK,
    SERIES,
    label,
    legend_below,
    panels,
    plain,
)


def boundary_band(ax: Axes, found: xr.DataArray, across: Any, **style: Any) -> None:
    """A boundary that was found along x at each of ``across``, as a line in its band."""
    value, (below, above) = curves.ends(found)
    look: dict[str, Any] = {"color": INK, "marker": "o", "ms": 3, "lw": 1} | style
    (line,), low, high = ax.plot(value, across, **look), value - below, value + above
    declare(line, {"kind": "line", "x": value, "x_low": low, "x_high": high, "y": across})
    declare(ax.fill_betweenx(across, low, high, color=look["color"], alpha=0.25, lw=0))
    ax.hlines(across, low, high, color=look["color"], lw=0.8)


def boundary_figure(found: xr.Dataset, trials: pd.DataFrame) -> Drawn:
    """The boundary against the axis with the most values, over the runs that placed it."""
    along, phase = found.attrs["along"], found.attrs["phase"]
    dims = [str(dim) for dim in found.runs.dims]
    x = max(dims, key=lambda dim: found.sizes[dim], default="")
    slices, omitted = slices_of(found, [dim for dim in dims if dim != x], MAX_CURVES)
    figure, (ax,) = panels(width=1.4 * COLUMN, height=3.3 + 0.1 * len(slices))
    numeric = bool(x) and x != "case" and found[x].dtype.kind in "if"
    names = [str(name) for name in found[x].values] if x else [""]
    places = found[x].values if numeric else np.arange(len(names))
    if len(slices) == 1:
        at = (
            trials[x]
            if numeric
            else trials[x].astype(str).map(names.index)
            if x
            else 0 * trials[along]
        )
        gap = 0.02 * (np.ptp(places) or 1)
        for inside, colour in ((True, phase_colours([phase])[0]), (False, FAINT)):
            chosen = (trials.phase == phase) == inside
            name = plain(f"runs that are {'' if inside else 'not '}{phase}")
            (dots,) = ax.plot(
                at[chosen] + gap * (2 * inside - 1),
                trials[along][chosen],
                ".",
                c=colour,
                ms=3,
                label=name,
            )
            declare(dots, {"kind": "points", "x": at[chosen], "y": trials[along][chosen]})
    for series, point in enumerate(slices):
        one = found.boundary.sel(point)
        style: dict[str, Any] = {"color": SERIES[series] if len(slices) > 1 else INK}
        if numeric and len(places) > 1:
            curves.band(ax, places, one, **style, lw=1)
        curves.simulated(
            ax,
            places,
            one,
            series,
            linestyle="",
            ms=3,
            label=describe_point(point) or "boundary",
            **style,
        )
    if not numeric:
        ax.set_xticks(places, map(plain, names), rotation=30 if len(names) > 4 else 0)
        ax.set_xlim(-0.5, len(names) - 0.5)
    ax.set(xlabel=label(found[x]) if x else "", ylabel=label(found.boundary))
    legend_below(figure, 3 if len(slices) == 1 else 2)
    caption = (
        f"Where half of the runs are {phase} ({found.attrs['thresholds']}), with 95% intervals, "
        f"from {found.attrs['total_runs']} runs.{omitted} {found.attrs.get('notes', '')}"
    )
    return "boundary", figure, caption.strip()
