"""The figures of the comparison with real crowds."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from counterflow.drawing import INK, MARKERS, SERIES, legend_below, panels, title
from counterflow.plotting import curves
from counterflow.studies.common.schematics import text_table
from counterflow.studies.common.wording import value
from counterflow.studies.crowds import MODELS, UNSEEN, VARIANTS, corridors
from counterflow.studies.crowds.leaderboard import board_figure
from counterflow.studies.crowds.measured import runs_where
from counterflow.study import Results, numbers

_VARIANTS = {"published": "defaults", "calibrated": "calibrated"}
#: The two flows. The models have the colours of the series.
_WAYS = {"one-way": (INK, "o"), "two-way": ("#cc3311", "s")}
_COLUMNS = {
    "one_way_error": ("one-way\nflow", ".1%"),
    "two_way_error": ("two-way\nflow", ".1%"),
    "lane_order": ("lane\norder", "z.2f"),
    "lock_up": ("lock-up\n[1/m²]", ".2f"),
    "inversion": ("inversion\n[1/m²]", ".2f"),
    "door_error": ("doors", ".0%"),
    "file_error": ("single\nfile", ".0%"),
    "replay_error": ("open\ncorridor", ".0%"),
}


def leaderboard(results: Results) -> Figure:
    return board_figure(results)


def comparison(results: Results) -> Figure:
    figure, axes = panels(2, 4, height=2.6, width=8.6, sharex=True)
    board = results.table("scoreboard").sel(variant="calibrated")
    for index, (ax, (model, name)) in enumerate(zip(axes, MODELS.items(), strict=False)):
        _flows(ax, results, model)
        one, two = (
            numbers(board[f"{w}_way_error"].sel(model=model), ".1%") for w in ("one", "two")
        )
        title(ax, index, f"{name}\n{one} and {two} off")
        ax.set(xlim=(0, 3.5), ylim=(-0.1, 3.1), ylabel="" if index % 4 else "flow [1/(m s)]")
    _lanes(axes[-1], results)
    title(axes[-1], len(MODELS), "lanes\n")
    for ax in axes[4:]:
        ax.set_xlabel("density [1/m²]")
    legend_below(figure)
    return figure


def _flows(ax: Axes, results: Results, model: str) -> None:
    measured = results.table("measured")
    for way, (colour, _) in _WAYS.items():
        default, fitted = (results.table(f"{model}_{v}").sel(way=way) for v in VARIANTS)
        curves.band(ax, fitted.people, fitted.flow, color=colour, label=f"{way}, calibrated")
        flow, name = value(default.flow), f"{way}, defaults"
        ax.plot(default.people, flow, "--", lw=0.8, color=colour, label=name)
        runs = runs_where(measured, setup="corridor", way=way)
        _measured(ax, runs.density, runs.forward_flow.fillna(runs.flow), way)
    ring = runs_where(measured, setup="ring")
    style = {"color": "0.55", "marker": "+", "markersize": 4, "label": "closed ring, measured"}
    curves.published(ax, ring.density, ring.flow, **style)


def _measured(ax: Axes, x: xr.DataArray, y: xr.DataArray, way: str) -> None:
    colour, marker = _WAYS[way]
    style = {"color": colour, "marker": marker, "markersize": 3.5}
    curves.published(ax, x, y, label=f"{way}, measured", **style)


def _lanes(ax: Axes, results: Results) -> None:
    for series, (model, name) in enumerate(MODELS.items()):
        rows = corridors.target_rows(results, model, "calibrated").sortby("density")
        if (order := corridors.lane_orders(rows).dropna("row")).size:
            style: dict[str, Any] = {"color": SERIES[series], "marker": MARKERS[series]}
            ax.plot(order.density, order, lw=0.8, markersize=2.5, label=f"lanes: {name}", **style)
    runs = runs_where(results.table("measured"), way="two-way").dropna("run", subset=["lane_order"])
    _measured(ax, runs.density, runs.lane_order, "two-way")
    ax.set(ylabel="lane order", ylim=(-0.05, 1.05))


def single_file(results: Results) -> Figure:
    runs = runs_where(results.table("measured"), setup="single file")
    figure = _both_variants(results, "file", "people", "pace")
    for ax in figure.axes:
        curves.published(ax, runs.density, runs.speed, markersize=4, label="measured", zorder=5)
        ax.set(xlabel="density [1/m]", xlim=(0, 2.7), ylim=(-0.05, None))
    figure.axes[0].set_ylabel("speed [m/s]")
    legend_below(figure)
    return figure


def bottleneck(results: Results) -> Figure:
    runs = runs_where(results.table("measured"), setup="bottleneck")
    figure = _both_variants(results, "door", "opening", "flow")
    for ax in figure.axes:
        curves.published(ax, runs.width, runs.flow, markersize=5, label="measured", zorder=5)
        ax.set(xlabel="door width [m]", xlim=(0, None), ylim=(0, None))
    figure.axes[0].set_ylabel("flow [1/s]")
    legend_below(figure, 3)
    return figure


def _both_variants(results: Results, test: str, x: str, y: str) -> Figure:
    figure, axes = panels(1, 2, height=3.3, sharey=True)
    for index, (ax, variant) in enumerate(zip(axes, VARIANTS, strict=True)):
        for model in UNSEEN[test]:
            table, series = results.table(f"{model}_{variant}_{test}"), list(MODELS).index(model)
            curves.simulated(ax, table[x], table[y], series, ms=3, label=MODELS[model])
        title(ax, index, _VARIANTS[variant])
    return figure


def replay(results: Results) -> Figure:
    table = results.table("replay")
    real = results.table("measured").reindex(run=table.run.values).sortby("density")
    table, places = table.sel(run=real.run), np.arange(real.sizes["run"])
    figure, axes = panels(1, 2, height=3.4)
    labels = {"density": "density [1/m²]", "flow": "flow [1/(m s)]"}
    for index, (ax, (name, label)) in enumerate(zip(axes, labels.items(), strict=True)):
        for k, model in enumerate(UNSEEN["replay"]):
            x, series = places + 0.12 * k - 0.12, list(MODELS).index(model)
            estimate = table[name].sel(model=model)
            curves.simulated(ax, x, estimate, series, linestyle="", ms=3.5, label=MODELS[model])
        curves.published(ax, places - 0.27, real[name], label="measured")
        ax.set_xticks(
            places, [run.removeprefix("uo-").replace("-", "\n") for run in real.run.values]
        )
        ax.set(xlabel="entrance, corridor and exit [cm]", ylabel=label, ylim=(0, None))
        title(ax, index, name)
    legend_below(figure, 3)
    return figure


def scoreboard(results: Results) -> Figure:
    def cells(row: xr.Dataset) -> list[str]:
        return [
            numbers(row[name], spec).replace("none", "–") if name in row else ""
            for name, (_, spec) in _COLUMNS.items()
        ]

    board = results.table("scoreboard")
    rows = [["real crowds", "", *cells(results.table("landmarks"))]]
    for model, name in MODELS.items():
        for variant, words in _VARIANTS.items():
            own = cells(board.sel(model=model, variant=variant))
            rows.append([name if variant == "published" else "", words, *own])
    figure, (ax,) = panels(height=3.9, width=7.6)
    text_table(ax, ["model", "values", *(head for head, _ in _COLUMNS.values())], rows)
    for table in ax.tables:
        table.auto_set_column_width(range(len(rows[0])))
    return figure
