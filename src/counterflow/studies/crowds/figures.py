"""The figures of the comparison with real crowds."""

from typing import Any

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from counterflow.plotting import curves
from counterflow.plotting.schematics import text_table
from counterflow.plotting.style import SERIES, legend_below, panels, title
from counterflow.storage.results import Results
from counterflow.studies.verdicts import numbers

NAMES = {
    "tasep": "TASEP",
    "spin": "spin",
    "floor_field": "floor field",
    "optimal_velocity": "opt. velocity",
}
VARIANTS = ("published", "calibrated")


def _runs(results: Results, **wanted: str) -> xr.Dataset:
    runs = results.table("measured")
    for column, text in wanted.items():
        runs = runs.isel(run=runs[column] == text)
    return runs


def _measured_flows(ax: Axes, results: Results) -> None:
    for series, (way, marker) in enumerate((("one-way", "o"), ("two-way", "s"))):
        for half, fill, words in (("fit", "0.7", "fitted"), ("test", "none", "left out")):
            runs = _runs(results, way=way, half=half)
            look: dict[str, Any] = {
                "marker": marker,
                "markersize": 4,
                "mfc": fill,
                "color": SERIES[series],
            }
            curves.published(ax, runs.density, runs.flow, label=f"{way}, {words}", **look)
    ring = _runs(results, setup="ring")
    curves.published(
        ax, ring.density, ring.flow, marker="+", markersize=4, color="0.55", label="closed ring"
    )


def comparison(results: Results) -> Figure:
    figure, axes = panels(2, 4, height=2.35, width=8, sharex=True, sharey=True)
    board = results.table("scoreboard")
    for index, ax in enumerate(axes):
        variant, model = VARIANTS[index // 4], list(NAMES)[index % 4]
        table = results.table(f"{model}_{variant}")
        for series, way in enumerate(table.way.values):
            curves.band(ax, table.people, table.flow.sel(way=way), series, label=f"{way}, model")
        _measured_flows(ax, results)
        error = numbers(board.error.sel(model=model, variant=variant), ".0%")
        title(ax, index, f"{NAMES[model]}: {error}")
        ax.set(xlim=(0, 3.6), ylim=(-0.1, 3.9), xlabel="density [1/m²]" if index >= 4 else "")
    for ax, variant in zip(axes[::4], VARIANTS, strict=True):
        ax.set_ylabel(f"{variant}\nflow [1/(m s)]")
    legend_below(figure)
    return figure


def single_file(results: Results) -> Figure:
    runs = _runs(results, setup="single file")
    figure = _both_variants(results, "file", ("tasep", "spin", "floor_field"), "people", "pace")
    for ax in figure.axes:
        curves.published(ax, runs.density, runs.speed, markersize=4, label="measured")
        ax.set(xlabel="density [1/m]", xlim=(0, 3))
    figure.axes[0].set_ylabel("speed [m/s]")
    legend_below(figure)
    return figure


def bottleneck(results: Results) -> Figure:
    runs = _runs(results, setup="bottleneck")
    figure = _both_variants(results, "door", ("spin", "floor_field"), "opening", "flow")
    for ax in figure.axes:
        curves.published(ax, runs.width, runs.flow, markersize=4, label="measured")
        ax.set(xlabel="door width [m]", xlim=(0, None), ylim=(0, None))
    figure.axes[0].set_ylabel("flow [1/s]")
    legend_below(figure)
    return figure


def _both_variants(results: Results, setup: str, models: tuple[str, ...], x: str, y: str) -> Figure:
    figure, axes = panels(1, 2, height=3.1, sharey=True)
    for index, (ax, variant) in enumerate(zip(axes, VARIANTS, strict=True)):
        for model in models:
            table = results.table(f"{model}_{variant}_{setup}")
            curves.simulated(
                ax, table[x], table[y], list(NAMES).index(model), ms=3, label=NAMES[model]
            )
        title(ax, index, variant)
    return figure


def scoreboard(results: Results) -> Figure:
    board, marks = (
        results.table("scoreboard"),
        ("one_way_capacity", "two_way_capacity", "inversion", "lock_up"),
    )

    def landmarks(row: xr.Dataset) -> list[str]:
        return [numbers(row[name], ".2f").replace("none", "–") for name in marks]

    rows = [["real crowds", "", "", "", *landmarks(results.table("landmarks"))]]
    for model, name in NAMES.items():
        for variant in VARIANTS:
            row = board.sel(model=model, variant=variant)
            errors = [numbers(row[f"{way}_way_error"], ".1%") for way in ("one", "two")]
            rows.append([name, variant, *errors, *landmarks(row)])
    heads = [
        "",
        "",
        "error\none-way",
        "error\ntwo-way",
        "capacity\none-way\n[1/(m s)]",
        "capacity\ntwo-way\n[1/(m s)]",
        "inversion\n[1/m²]",
        "lock-up\n[1/m²]",
    ]
    figure, (ax,) = panels(height=3, width=7.2)
    text_table(ax, heads, rows)
    return figure
