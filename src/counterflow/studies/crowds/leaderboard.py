"""The scorecards of all models and presets, side by side."""

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from counterflow.drawing import SERIES, panels
from counterflow.real_crowds.cases import CASES
from counterflow.studies.common.schematics import text_table
from counterflow.studies.common.wording import value
from counterflow.studies.crowds import ENTRIES, ON_TRIAL
from counterflow.study import Results

_ERRORS = ["error", "fit_error", "test_error", "bias", "scatter", "limit"]
_OTHERS = ["stalled", "unfinished", "lane_order", "lanes", "waves", "fitted_test_runs"]


def entry_name(model: str, variant: str) -> str:
    return f"{model} {'default' if variant == 'published' else variant}"


def card_of(results: Results, model: str, variant: str) -> xr.Dataset:
    """Over all cases, with NaN for any that the experiment leaves out."""
    preset = "" if variant == "published" else f"_{variant}"
    card = results.aggregate(f"{model}{preset}_trial", "card")
    return card[_ERRORS + _OTHERS].astype(float).reindex(case=list(CASES)).drop_attrs()


def ranked(results: Results) -> xr.Dataset:
    """Over ``entry``, by the number of cases ``passed``, and then by the mean error.

    All are judged on the test half, so that fitted and unfitted ones meet the same runs. In the
    mean, a case that a model cannot take counts as 100% off.
    """
    names = pd.Index([entry_name(*entry) for entry in ENTRIES], name="entry", dtype=object)
    board = xr.concat([card_of(results, *entry) for entry in ENTRIES], names)
    board["passes"] = (value(board.test_error) <= board.limit) & ~(
        board.stalled + board.unfinished > 0
    )
    passed, error = board.passes.sum("case"), value(board.test_error).fillna(1).mean("case")
    return board.assign(passed=passed).isel(entry=np.lexsort([error.values, -passed.values]))


def board_figure(results: Results) -> Figure:
    board = results.table("leaderboard")
    real = [
        ["limit", "", "", *(f"{100 * case.limit:.0f}" for case in CASES.values()), ""],
        ["real scatter", "", "", *map(_per_cent, board.scatter.max("entry").values), ""],
    ]
    rows = [_row(board.sel(entry=entry)) for entry in board.entry.values]
    heads = [
        "model",
        "values",
        "passed",
        *(case.replace("t_j", "T-_j").replace("_", "\n") for case in CASES),
        "lane\norder",
    ]
    figure, (ax,) = panels(height=4.9, width=9.4)
    text_table(ax, heads, [*rows, *real])
    (table,) = ax.tables
    table.auto_set_column_width(range(len(heads)))
    for row, column in zip(*np.nonzero(board.passes.values == 1), strict=True):
        shade = {"facecolor": to_rgba(SERIES[0], 0.3), "edgecolor": "none"}
        table[row + 1, column + 3].set(**shade)
        table[row + 1, column + 3].visible_edges = "closed"
    return figure


def _row(entry: xr.Dataset) -> list[str]:
    model, preset = entry.entry.item().split()
    cells = [
        _per_cent(float(value(one.test_error)))
        + "*" * bool(one.fitted_test_runs > 0)
        + " s" * bool(one.stalled + one.unfinished > 0)
        for one in (entry.sel(case=case) for case in CASES)
    ]
    order = float(entry.lane_order.max())
    lanes = f"{order:z.2f}" if np.isfinite(order) else "–"
    return [ON_TRIAL[model], preset, f"{entry.passed.item():.0f}", *cells, lanes]


def _per_cent(share: float) -> str:
    return f"{100 * share:.{int(share < 0.2)}f}" if np.isfinite(share) else "–"
