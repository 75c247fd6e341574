"""The scorecard as a figure: each case's real runs beside the model."""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from counterflow.experiments.trial.trial import Trial
from counterflow.plotting import curves
from counterflow.plotting.gallery import Gallery
from counterflow.plotting.style import INK, SERIES, legend_below, panels_for, title
from counterflow.real_crowds.cases import CASES
from counterflow.storage import paths
from counterflow.storage.store import read_store

_CAPTION = (
    "Real runs are open markers, and the model has filled ones with 95% intervals over its "
    "replicas. The last panel has each case's mean error on the scored runs, with its 95% interval."
)


def draw(trial: Trial, name: str) -> Gallery:
    def figures() -> Iterator[tuple[str, Figure, str]]:
        stores = (paths.ANALYSIS / name / f"{stem}.zarr" for stem in ("card", "runs"))
        yield "scorecard", card_figure(*map(read_store, stores)), _CAPTION

    return Gallery(figures())


def card_figure(card: xr.Dataset, runs: xr.Dataset) -> Figure:
    """A panel for each case that the model can take, and one for all errors."""
    cases = [str(case) for case in card.case.values[card.obstacle.values == ""]]
    columns = min(3, len(cases) + 1)
    figure, axes = panels_for(
        len(cases) + 1, columns, height=2.3 + (len(cases) < 3) / 2, width=3 * columns
    )
    for index, (ax, case) in enumerate(zip(axes, cases, strict=False)):
        _runs(ax, case, runs.isel(row=runs.of_case == case))
        error = float(card.error.sel(case=case, statistic="value"))
        title(ax, index, f"{CASES[case].title}: {error:.0%}")
    _errors(axes[-1], card.sel(case=cases))
    title(axes[-1], len(cases), "errors")
    legend_below(figure, 5 if columns > 2 else 3)
    return figure


def _runs(ax: Axes, case: str, rows: xr.Dataset) -> None:
    """Where a run has a travel time and a flow, the flow is mostly that with which it is fed."""
    if (is_time := rows.quantity == "travel_time").any():
        rows = rows.isel(row=is_time)
    along, label = rows.along.values, CASES[case].along
    if np.ptp(along) == 0:
        along, label = np.arange(along.size) + 1, "run"
        ax.set(xticks=along, xlim=(0.5, along.size + 0.5))
    for is_fitted, words in ((False, "real"), (True, "real, fitted")):
        if (own := rows.fitted.values == is_fitted).any():
            style = {"marker": "o", "color": "0.6"} if is_fitted else {}
            curves.published(
                ax, along[own], rows.measured[own], markersize=4.5, label=words, **style
            )
    curves.simulated(ax, along, rows.simulated, linestyle="", ms=2.8, label="model")
    name = str(rows.quantity.values[0]).removeprefix("mean_").replace("_", " ")
    ax.set(xlabel=label, ylabel=f"{name} [{rows.units.values[0]}]")
    ax.set_ylim(0, 1.1 * ax.get_ylim()[1])


def _errors(ax: Axes, card: xr.Dataset) -> None:
    places, (value, bars) = np.arange(card.sizes["case"]), curves.ends(100 * card.error)
    letters = [chr(ord("a") + place) for place in places]
    ax.errorbar(places, value, bars, ls="", marker="o", ms=2.8, lw=0.9, color=SERIES[0])
    ax.plot(places, 100 * card.limit, "_", ms=11, color=SERIES[1], label="limit")
    ax.plot(places, 100 * card.scatter, "x", ms=4, color=INK, label="scatter of the real runs")
    top = max(1.5 * value.max(), 50)
    ax.set_yscale("symlog", linthresh=20, linscale=0.7)
    ticks = [tick for tick in (0, 10, 20, 50, 100, 300, 1000) if tick <= top]
    ax.set_yticks(ticks, map(str, ticks))
    ax.minorticks_off()
    ax.set_xticks(places, letters)
    ax.set(xlabel="case", ylabel="mean error [%]", ylim=(0, top), xlim=(-0.6, places.size - 0.4))
