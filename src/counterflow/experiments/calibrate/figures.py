"""A calibration: the model against its targets, and the course of the search."""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from counterflow.experiments.calibrate.fit import Fit
from counterflow.plotting import curves
from counterflow.plotting.gallery import Gallery
from counterflow.plotting.style import INK, MARKERS, SERIES, legend_below, panels, plain, title
from counterflow.storage import paths
from counterflow.storage.store import read_store

_CAPTION = (
    "The targets are open markers, and the model on fresh seeds has filled ones with 95% "
    "intervals. "
    "Titles give the mean error, and in brackets that on rows left out of the fit."
)


def draw(fit: Fit, name: str) -> Gallery:
    def figures() -> Iterator[tuple[str, Figure, str]]:
        stores = (paths.ANALYSIS / name / f"{stem}.zarr" for stem in ("rows", "errors", "search"))
        yield "fit", fit_figure(*map(read_store, stores)), _CAPTION

    return Gallery(figures())


def fit_figure(rows: xr.Dataset, errors: xr.Dataset, search: xr.Dataset) -> Figure:
    """A panel for each observable, and one for the search if there was any."""
    count = rows.sizes["observable"] + bool(search.sizes["trial"])
    columns = min(count, 2 if count == 4 else 3)
    figure, axes = panels(-(-count // columns), columns, height=3.1, width=max(4.4, 3 * columns))
    for index, name in enumerate(rows.observable.values):
        _rows(axes[index], rows.sel(observable=name))
        error, left_out = (
            float(errors[e].sel(observable=name)) for e in ("error", "left_out_error")
        )
        spec = ".2f" if name == "lane_order" else ".1%"
        unseen = f" ({left_out:{spec}})" if search.sizes["trial"] and np.isfinite(left_out) else ""
        title(axes[index], index, f"error {error:{spec}}{unseen}")
    if search.sizes["trial"]:
        axes[count - 1].plot(search.trial, 100 * search.misfit, color=INK)
        axes[count - 1].set(xlabel="attempts", ylabel="misfit of single runs [%]", ylim=(0, None))
        title(axes[count - 1], count - 1, "the search")
    for ax in axes[count:]:
        ax.remove()
    legend_below(figure, 2 * min(columns, 2))
    return figure


def _rows(ax: Axes, rows: xr.Dataset) -> None:
    along, labels = rows.attrs["along"] or "row", rows.attrs["labels"]
    for series, name in enumerate(dict.fromkeys(rows.series.values)):
        own = rows.isel(row=(rows.series == name) & rows.target.notnull()).sortby(along)
        if own.sizes["row"]:
            style = {
                "color": SERIES[series % len(SERIES)],
                "marker": MARKERS[series % len(MARKERS)],
            }
            lead = f"{plain(name)}, " if name else ""
            curves.published(ax, own[along], own.target, label=f"{lead}target", **style)
            curves.simulated(ax, own[along], own.simulated, series, ms=3, label=f"{lead}model")
    ax.set(xlabel=plain(labels.get(along, along)), ylabel=plain(labels[rows.observable.item()]))
    low, high = ax.get_ylim()
    ax.set_ylim(min(low, 0), high + 0.04 * max(low, 0))
    if along == "row":
        ax.locator_params("x", integer=True, min_n_ticks=1)
