"""A scorecard as a table of text and as sentences."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from counterflow.experiments.findings import Findings, Table, number_in, read_rows
from counterflow.real_crowds.cases import CASES, LANES
from counterflow.storage import paths
from counterflow.terminal.text import counted, listed

Rows = Sequence[Mapping[str, Any]]
_HALVES = ("fit_error", "test_error")
_HEADING = [
    *("case", "error", "95% interval", "bias", "fit half", "test half"),
    *("real scatter", "limit", "scored on", "result"),
]


def findings(name: str) -> Findings:
    files = [paths.ANALYSIS / name / f"{stem}.csv" for stem in ("card", "runs")]
    rows = read_rows(files[0])
    return Findings(sentences(rows), [Table("Scorecard", card_table(rows))], files)


def card_table(rows: Rows) -> list[list[str]]:
    """From the rows of ``card.csv``. It begins with its heading."""
    return [_HEADING, *map(_line, rows)]


def sentences(rows: Rows) -> list[str]:
    """How many cases pass, whether lanes and waves form, and what stalls."""
    taken = [row for row in rows if not row["obstacle"]]
    passed = sum(str(row["passes"]) == "True" for row in taken)
    others = f", and cannot take {len(rows) - len(taken)}" * (len(taken) < len(rows))
    found = [f"The model passes {passed} of {counted(len(rows), 'case')}{others}."]
    if len(rows) < len(CASES):
        found.append(f"The other {len(CASES) - len(rows)} were not run.")
    if scale := rows[0]["scale"]:
        found.append(f"It is not in metres, so it is scaled: {scale}.")
    for row in taken:
        if row["case"] == "two_way_diagram":
            found.append(_lanes(row))
        if math.isfinite(waves := number_in(row["waves"])):
            verb = "form" if waves else "do not form"
            found.append(
                f"Stop-and-go waves {verb} in the densest single files. Real ones have them."
            )
    stalling = [str(row["case"]) for row in taken if number_in(row["stalled"]) > 0]
    found.append(f"Runs stall in {listed(stalling)}." if stalling else "No run stalls.")
    if seen := [str(row["case"]) for row in taken if _is_all_fitted(row)]:
        found.append(f"All runs of {listed(seen)} were fitted, which flatters the error there.")
    return found


def _lanes(row: Mapping[str, Any]) -> str:
    if math.isnan(order := number_in(row["lane_order"])):
        return "It has no lanes to measure."
    verb = "form" if number_in(row["lanes"]) else "do not form at every density"
    return f"Lanes {verb}: the least lane order is {order:z.2f}, and {LANES} is asked."


def _line(row: Mapping[str, Any]) -> list[str]:
    def share(name: str, spec: str = ".1%") -> str:
        return "–" if math.isnan(value := number_in(row[name])) else f"{value:{spec}}"

    real = [share("scatter"), share("limit", ".0%")]
    if row["obstacle"]:
        return [row["case"], *"–" * 5, *real, "–", f"cannot take it: {row['obstacle']}"]
    total, fitted = int(row["real_runs"]), int(row["fitted_runs"])
    scored = f"{row['scored_runs']} of {total} runs" if fitted else f"{total} runs"
    scored = f"{total} fitted runs" if _is_all_fitted(row) else scored
    result = "passes" if str(row["passes"]) == "True" else "fails"
    if number_in(row["stalled"]) > 0:
        result += f": {share('stalled')} stall"
    elif number_in(row["unfinished"]) > 0:
        result += f": {share('unfinished')} do not finish"
    interval = f"{share('error_low', '.0%')} to {share('error_high', '.0%')}"
    errors = [share("error"), interval, share("bias", "+z.0%"), *map(share, _HALVES)]
    return [row["case"], *errors, *real, scored, result]


def _is_all_fitted(row: Mapping[str, Any]) -> bool:
    return int(row["fitted_runs"]) == int(row["real_runs"])
