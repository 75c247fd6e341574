"""The figures of Nunes, Piet and Scipio."""

from pathlib import Path

import numpy as np
import pandas as pd
import seaborn as sns
import xarray as xr
from matplotlib.figure import Figure

from counterflow.analysis.selection import median_run
from counterflow.plotting import curves, snapshots
from counterflow.plotting.animation import animate
from counterflow.plotting.schematics import arrow, board, note
from counterflow.plotting.style import (
    FAINT,
    INK,
    LEFT,
    PAGE,
    RIGHT,
    label,
    legend_below,
    panels,
    title,
)
from counterflow.storage.results import Results
from counterflow.studies.nunes import published


def rules(results: Results) -> Figure:
    figure, (corridor, choice, conflict) = panels(1, 3, height=2.1, width_ratios=[2, 1, 1])
    walled = ["#" * 10, ".R...L..R.", "...R....L.", "L.....R...", "..L.R....L", "#" * 10]
    board(corridor, walled, margin=0.09)
    arrow(corridor, (9.55, 2.5), (10.3, 2.5))
    arrow(corridor, (-1.3, 2.5), (-0.55, 2.5))
    board(choice, ["...", ".R.", "..."], margin=0.05)
    for x, y in np.ndindex(3, 3):
        if (x, y) != (1, 1):
            note(choice, (x, y), ("−1", "0", "+1")[x] + "\n× bias" * ((x, y) == (2, 1)), fontsize=8)
    board(conflict, ["..L", "R..", "..."], margin=0.05)
    arrow(conflict, (0.38, 1), (0.9, 1))
    arrow(conflict, (1.73, 1.73), (1.1, 1.1))
    for index, name in enumerate(("the corridor", "the choice: dx", "a conflict")):
        title(figure.axes[index], index, name)
    return figure


def fields(results: Results) -> Figure:
    figure = Figure(figsize=(PAGE, 4.4), layout="constrained")
    axes = figure.subplot_mosaic("ab;cc", height_ratios=[1, 1.25])
    distance = np.tile(np.arange(8), (4, 1))
    trace = results.table("lone_trace").trace.T.to_pandas()
    layers = (
        (distance[:, ::-1], RIGHT, "d", "static field of right-movers [cells]"),
        (distance, LEFT, "d", "static field of left-movers [cells]"),
        (trace, RIGHT, ".3f", "trace $D$ of one right-mover"),
    )
    for index, (ax, (values, colour, spec, name)) in enumerate(
        zip(axes.values(), layers, strict=True)
    ):
        shades = sns.light_palette(colour, as_cmap=True)
        look = {
            "annot": True,
            "fmt": spec,
            "cbar": False,
            "linewidths": 0.5,
            "annot_kws": {"size": 8},
        }
        sns.heatmap(values, ax=ax, cmap=shades, mask=None if index < 2 else _walker(trace), **look)
        ax.set(xlabel="x [cells]", ylabel="y [cells]")
        title(ax, index, name)
    axes["c"].plot(
        trace.columns.get_loc(0) + 0.5, trace.index.get_loc(0) + 0.5, "o", ms=13, c=RIGHT
    )
    return figure


def _walker(trace: pd.DataFrame) -> np.ndarray:
    return np.outer(trace.index == 0, trace.columns == 0)


def order_vs_density(results: Results) -> Figure:
    figure = _order(results, "density")
    jammed = results.aggregate("density", "phases").share.sel(phase="jammed")
    curves.simulated(figure.axes[0], jammed.density, jammed, 1, label="share of runs jammed", ms=3)
    curves.published(figure.axes[0], published.ORDER_BY_DENSITY.density, published.ORDER_BY_DENSITY)
    figure.axes[0].set_ylabel("lane order; share of runs")
    legend_below(figure, 2)
    return figure


def order_vs_bias(results: Results) -> Figure:
    figure = _order(results, "bias")
    curves.published(figure.axes[0], published.ORDER_BY_BIAS.bias, published.ORDER_BY_BIAS)
    figure.axes[0].set_xscale("log")
    legend_below(figure)
    return figure


def order_vs_width(results: Results) -> Figure:
    return _order(results, "width", ylim=(0.9, 1.005))


def order_vs_length(results: Results) -> Figure:
    return _order(results, "length", ylim=(0.9, 1.005))


def _order(results: Results, axis: str, ylim: tuple[float, float] = (-0.08, 1.05)) -> Figure:
    order = results.aggregate(axis).lane_order
    figure, (ax,) = panels(height=3)
    curves.simulated(ax, order[axis], order, label="lane order")
    ax.set(xlabel=label(order[axis]), ylabel=label(order))
    ax.set_ylim(min(ylim[0], float(order.min()) - 0.01), ylim[1])
    return figure


def density_snapshots(results: Results) -> Figure:
    return _snapshots(results.runs("density"), "density", (0.1, 0.4))


def bias_snapshots(results: Results) -> Figure:
    return _snapshots(results.runs("bias"), "bias", (1, 2000))


def _snapshots(runs: xr.Dataset, axis: str, values: tuple[float, float]) -> Figure:
    figure, axes = panels(2, 1, height=2.45, width=PAGE)
    for index, (ax, wanted) in enumerate(zip(axes, values, strict=True)):
        run = median_run(runs.sel({axis: wanted}, method="nearest"), "lane_order").isel(frame=-1)
        snapshots.lattice(ax, run.rename(x="y", y="x"), (runs.width, runs.length))
        ax.set(xlabel="y [cells]", ylabel="x [cells]")
        title(ax, index, f"{axis} {run[axis]:g}: lane order {run.lane_order:.2f}")
    snapshots.key(figure)
    return figure


def flux(results: Results) -> Figure:
    figure = _transition(results, "flux")
    legend_below(figure, 2)
    return figure


def congestion_ratio(results: Results) -> Figure:
    figure = _transition(results, "congestion")
    jammed = results.aggregate("flux", "phases").share.sel(phase="jammed")
    curves.simulated(figure.axes[0], jammed.density, jammed, 1, label="share of runs jammed", ms=3)
    figure.axes[0].set_ylabel("congestion; share of runs")
    legend_below(figure, 2)
    return figure


def _transition(results: Results, name: str) -> Figure:
    runs, mean = results.runs("flux"), results.aggregate("flux")[name]
    figure, (ax,) = panels(height=3.3, width=4.2)
    ax.plot(runs.density, runs[name], ".", color=FAINT, ms=1.5, zorder=1, rasterized=True)
    curves.simulated(ax, mean.density, mean, label=f"mean {name}")
    critical = results.aggregate("flux", "fundamental_diagram").critical_density
    curves.mark(ax, critical, label="critical density")
    ax.axvline(
        published.CRITICAL_DENSITY, c=INK, ls=":", lw=0.9, label="published critical density"
    )
    ax.set(xlabel=label(mean.density), ylabel=label(mean))
    return figure


def program_trace(results: Results) -> Figure:
    figure, axes = panels(1, 3, height=2.8)
    sweeps = (
        ("density", "density", "lane_order"),
        ("bias", "bias", "lane_order"),
        ("flux", "density", "flux"),
    )
    for index, (ax, (sweep, axis, name)) in enumerate(zip(axes, sweeps, strict=True)):
        for series, (prefix, rule) in enumerate(
            (("", "the equations"), ("program_", "the program's trace"))
        ):
            mean = results.aggregate(prefix + sweep)[name]
            curves.simulated(ax, mean[axis], mean, series, label=rule, ms=3)
        ax.set(xlabel=label(mean[axis]), ylabel=label(mean))
        title(ax, index)
    curves.published(axes[0], published.ORDER_BY_DENSITY.density, published.ORDER_BY_DENSITY)
    curves.published(axes[1], published.ORDER_BY_BIAS.bias, published.ORDER_BY_BIAS)
    axes[1].set_xscale("log")
    axes[2].axvline(published.CRITICAL_DENSITY, c=INK, ls=":", lw=0.9, label="published peak")
    legend_below(figure)
    return figure


def animation(results: Results, path: Path) -> None:
    run = results.runs("movie").isel(replica=0)
    animate(run, (run.length, run.width), path, on_lattice=True)
