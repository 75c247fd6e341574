"""A calibration's values and errors as sentences and as tables of text."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from counterflow.experiments.findings import Findings, Table, number_in, read_rows
from counterflow.storage import paths
from counterflow.terminal.text import listed, with_units

Rows = Sequence[Mapping[str, Any]]
_ERRORS = {
    "error": "on fresh seeds",
    "left_out_error": "on rows left out",
    "curve_error": "of a smooth curve",
}


def findings(name: str) -> Findings:
    folder = paths.ANALYSIS / name
    *values, errors = fit_tables(*(read_rows(folder / f"{n}.csv") for n in ("values", "errors")))
    sentences = []
    for rows in values:
        fitted = [
            f"{parameter} = {value} ({'; '.join(filter(None, aside))})"
            for parameter, value, *aside in rows[1:]
        ]
        sentences.append(f"The fit gives {listed(fitted)}.")
    # The error on rows left out is the honest one, but a fit to very few rows has none.
    heading, *rows = errors
    column = 2 if all(row[2] != "–" for row in rows) else 1
    missed = listed([f"{row[column]} in {row[0]}" for row in rows])
    return Findings(
        [*sentences, f"The mean error {heading[column]} is {missed}."],
        [*(Table("Fitted values", rows) for rows in values), Table("Errors", errors)],
        [folder / file for file in ("values.csv", "errors.csv", "fitted.yaml")],
    )


def fit_tables(values: Rows, errors: Rows) -> list[list[list[str]]]:
    """From the rows of ``values.csv`` and ``errors.csv``. Each table begins with its heading."""
    fitted = [["parameter", "value", "95% interval", "remark"], *map(_value, values)]
    missed = [["mean error", *_ERRORS.values()]]
    missed += [[row["observable"], *(_error(row, name) for name in _ERRORS)] for row in errors]
    return [fitted, missed] if values else [missed]


def _value(row: Mapping[str, Any]) -> list[str]:
    value, low, high = (f"{float(row['fitted' + end]):.4g}" for end in ("", "_low", "_high"))
    remarks = {"undetermined": "not determined", "on_bound": "on a bound"}
    return [
        with_units(row["parameter"], str(row["units"])),
        value,
        f"{low} to {high}",
        ", ".join(words for flag, words in remarks.items() if str(row[flag]) == "True"),
    ]


def _error(row: Mapping[str, Any], name: str) -> str:
    error = number_in(row[name])
    if math.isnan(error):
        return "–"
    return f"{error:.2f}" if row["observable"] == "lane_order" else f"{error:.1%}"
