"""A replay: the real crowd beside the simulated one."""

from collections.abc import Iterator
from textwrap import fill

import numpy as np
import shapely
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from counterflow.experiments.replay.kind import Replay
from counterflow.experiments.replay.tables import SOURCES, as_dataset
from counterflow.plotting.artists import declare
from counterflow.plotting.gallery import Gallery
from counterflow.plotting.style import (
    FAINT,
    INK,
    LEFT,
    PAGE,
    RIGHT,
    SERIES,
    figure_size,
    label,
    legend_below,
    plain,
)
from counterflow.scenes.scene import polygons
from counterflow.storage import paths
from counterflow.storage.store import read_store

_CAPTION = (
    "The real crowd and the model's. The paths are those of the first run. The maps are means over "
    "all runs while the line is in use, and the bands and bars are 95% intervals."
)
_COLOURS = {"real": INK, "simulated": SERIES[0]}
_MAPS = {"density_map": ("density [1/m²]", "magma_r"), "speed_map": ("speed [m/s]", "viridis")}
_SHORT = {"p10_travel_time": "quickest 10%", "p90_travel_time": "slowest 10%"}


def draw(replay: Replay, name: str) -> Gallery:
    def figures() -> Iterator[tuple[str, Figure, str]]:
        stores = {
            stem: paths.ANALYSIS / name / f"{stem}.zarr" for stem in replay.table_work(1).stems
        }
        tables = {stem: read_store(store) for stem, store in stores.items() if store.exists()}
        yield "replay", replay_figure(as_dataset(tables)), _CAPTION

    return Gallery(figures())


def replay_figure(found: xr.Dataset) -> Figure:
    """The floors above, and below them the curves, the errors and a user's observables."""
    own = [found[name] for name in found.data_vars if str(name).endswith(("_series", "_values"))]
    curves = [part for values in own if values.count() for part in _curves(values)]
    aspect = found.sizes["y"] / found.sizes["x"]
    # A tall floor has the six maps in one row, and a long one has a row for each pair.
    shape = (1, 6) if aspect > 1.9 else (2, 3) if aspect > 0.6 else (3, 2)
    floors = shape[0] * (min((PAGE / shape[1] - 0.45) * aspect, 3.2) + 0.4) + 0.7
    rows = 1 - (-len(curves) // 3)
    figure = Figure(figsize=figure_size(PAGE, floors + 2.2 * rows + 0.3), layout="constrained")
    above, below = np.ravel(figure.subfigures(2, 1, False, height_ratios=[floors, 2.2 * rows]))
    grid = above.subplots(*shape, sharex=True, sharey=True, squeeze=False)
    pairs = grid.T if shape == (2, 3) else grid.reshape(3, 2)
    _floors(pairs, found, "right" if shape == (3, 2) else "bottom")
    for ax in grid.flat:
        ax.label_outer()
    axes = list(below.subplots(rows, 3, squeeze=False).flat)
    _both(axes[0], found.moment.assign_attrs(long_name="time"), found.crossed)
    _travel_times(axes[1], found)
    _errors(axes[2], found)
    for ax, values in zip(axes[3:], curves, strict=False):
        _both(ax, values[next(d for d in values.dims if d not in ("source", "statistic"))], values)
    for ax in axes[3 + len(curves) :]:
        ax.remove()
    legend_below(figure, 5)
    return figure


def _curves(values: xr.DataArray) -> Iterator[xr.DataArray]:
    """An array of several axes is shown along each, as its mean over the others."""
    dims = [dim for dim in values.dims if dim not in ("source", "statistic")]
    for dim in dims:
        yield values.mean([other for other in dims if other != dim], keep_attrs=True)


def _floors(pairs: np.ndarray, found: xr.Dataset, side: str) -> None:
    half = float(np.diff(found.x if found.sizes["x"] > 1 else found.y)[0]) / 2
    x, y = (np.r_[found[axis] - half, found[axis][-1] + half] for axis in "xy")
    for k, source in enumerate(SOURCES):
        own = found.sel(source=source)
        tracks = np.stack([own.path_x, own.path_y], axis=-1)
        colours = np.where(own.way > 0, RIGHT, LEFT) if np.ptp(own.way.values) else RIGHT
        lines = LineCollection(list(tracks), colors=colours, lw=0.4, alpha=0.5, rasterized=True)
        declare(pairs[0, k].add_collection(lines))
        _fittings(pairs[0, k], found)
    for axes, (name, (words, colours)) in zip(pairs[1:], _MAPS.items(), strict=True):
        values = found[name].where(found.density_map > 0)
        top = float(values.max() if name == "density_map" else values.quantile(0.99))
        for ax, source in zip(axes, SOURCES, strict=True):
            mesh = ax.pcolormesh(x, y, values.sel(source=source), cmap=colours, vmin=0, vmax=top)
        axes[0].figure.colorbar(
            mesh, ax=list(axes), label=words, location=side, aspect=18, pad=0.03
        )
    floor = shapely.from_wkt(found.walkable)
    style = ":" if "walkable" in found.found else "-"
    for (_, k), ax in np.ndenumerate(pairs):
        _outline(ax, floor, color=INK, lw=0.9, ls=style)
        ax.set(xlim=(x[0] - 0.1, x[-1] + 0.1), ylim=(y[0] - 0.1, y[-1] + 0.1), aspect="equal")
        ax.set(xlabel="x [m]", ylabel="y [m]", title=SOURCES[k])
        ax.locator_params("x", nbins=2 if y.size > 1.9 * x.size else 4)


def _fittings(ax: Axes, found: xr.Dataset) -> None:
    floor = shapely.from_wkt(found.walkable)
    for part in polygons(shapely.union_all(shapely.from_wkt(found.exit_areas)) & floor):
        ax.fill(*part.exterior.xy, color=FAINT, alpha=0.6, lw=0, label="exit", zorder=0)
    _outline(ax, shapely.from_wkt(found.attrs["area"]), color=SERIES[2], lw=1.1, label="area")
    ax.plot(found.line[::2], found.line[1::2], color=SERIES[7], lw=1.8, label="line")


def _outline(ax: Axes, shape: shapely.Geometry, **style: object) -> None:
    for ring in shapely.get_rings(polygons(shape)):
        ax.plot(*ring.xy, **style)  # type: ignore[arg-type]


def _both(ax: Axes, along: xr.DataArray, values: xr.DataArray) -> None:
    for source, colour in _COLOURS.items():
        value, low, high = values.sel(source=source).transpose("statistic", ...)
        x, value, low, high = (part[value.notnull()] for part in (along, value, low, high))
        ax.plot(x, value, "o" if value.size == 1 else "-", color=colour, label=source)
        if source == "simulated":
            ax.fill_between(x, low, high, color=colour, alpha=0.25, lw=0)
    ax.set(xlabel=label(along), ylabel=fill(label(values), 26))


def _travel_times(ax: Axes, found: xr.Dataset) -> None:
    _both(
        ax,
        (100 * found.share).assign_attrs(long_name="share of people", units="%"),
        found.travel_times,
    )
    ax.set_ylim(0, 1.05 * ax.get_ylim()[1])


def _errors(ax: Axes, found: xr.Dataset) -> None:
    """An arrow stands for an error that is at least so large."""
    value, low, high = 100 * found.error.transpose("statistic", ...).to_numpy()
    names, is_bound = found.observable.values, np.isinf(high)
    value = np.where(np.isinf(value), 100 * (found.simulated[:, 0] / found.measured - 1), value)
    places, colour = np.arange(len(names)), _COLOURS["simulated"]
    bars = np.nan_to_num([value - low, high - value], posinf=0)[:, ~is_bound]
    ax.errorbar(value[~is_bound], places[~is_bound], xerr=bars, fmt="o", color=colour)
    ax.plot(value[is_bound], places[is_bound], ">", color=colour)
    ax.axvline(0, color=INK, lw=0.8)
    ax.set_yticks(places, [plain(_SHORT.get(name, name.replace("_", " "))) for name in names])
    ax.set(xlabel="error [%]", ylim=(len(names) - 0.5, -0.5))
