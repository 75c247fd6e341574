"""A replay's numbers as sentences and as a table of text."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from counterflow.experiments.findings import Findings, Table, number_in, read_rows
from counterflow.storage import paths
from counterflow.storage.integrity import checked_attributes
from counterflow.terminal.text import counted, listed, with_units

Rows = Sequence[Mapping[str, Any]]
_TRACKS = {
    "joined": "{} broken and joined",
    "lost": "{} lost in mid-floor",
    "still_inside": "{} still inside at the end",
    "left_out": "{} left out",
}


def findings(name: str) -> Findings:
    folder = paths.ANALYSIS / name
    about = checked_attributes(folder / "comparison.zarr", contents=False)
    rows = read_rows(folder / "comparison.csv")
    errors = {row["observable"]: _percent(number_in(row["error"])) for row in rows}
    lead = (
        f"The error is {errors['flow']} in the flow and {errors['travel_time']} in the travel time."
    )
    return Findings(
        [lead, " ".join(set_up(about, read_rows(folder / "runs.csv")))],
        [Table("Real and simulated", comparison_rows(rows))],
        [folder / file for file in ("comparison.csv", "runs.csv", "scene.yaml")],
    )


def set_up(about: Mapping[str, Any], runs: Rows) -> list[str]:
    """Who was replayed, how they entered, and where they were measured."""
    tracks = listed([words.format(about[name]) for name, words in _TRACKS.items() if about[name]])
    entries = []
    for name, words, unit in (("moved", "were moved", "m"), ("late", "were late", "s")):
        pairs = [[number_in(run[f"entry_{name}{end}"]) for end in ("", "_by")] for run in runs]
        total = sum(share for share, _ in pairs)
        mean = sum(share * size for share, size in pairs if share) / (total or 1)
        entries.append(
            f"{total / len(runs):.0%} {words}"
            + f" (by {mean:.2g} {unit})" * (total / len(runs) >= 0.005)
        )
    line = "({:.10g}, {:.10g}) to ({:.10g}, {:.10g})".format(*about["line"])
    line += ", the shortest that nearly all cross" * ("line" in about["found"])
    area = "within 1 m of that line" if "area" in about["found"] else "in the given area"
    people = f"{about['people']:,} people leave by {counted(about['exits'], 'exit')}."
    return [
        people + f" Of the tracks, there are {tracks}." * bool(tracks),
        f"To find room as they entered, {listed(entries)}.",
        f"The flow is across the line from {line}.",
        f"Density and speed are taken {area}.",
    ]


def comparison_rows(rows: Rows) -> list[list[str]]:
    """From the rows of ``comparison.csv``. The first is the heading."""
    lines = [["", "real", "simulated", "95% interval", "error", "95% interval"]]
    for row in rows:
        cells = [
            with_units(row["observable"], str(row["units"])),
            _plain(number_in(row["measured"])),
        ]
        for name, written in (("simulated", _plain), ("error", _percent)):
            value, low, high = (number_in(row[name + end]) for end in ("", "_low", "_high"))
            if high == math.inf:
                cells += ["at least " * math.isfinite(value) + written(value), "–"]
            else:
                cells += [
                    written(value),
                    "–" if math.isnan(low) else f"{written(low)} to {written(high)}",
                ]
        lines.append(cells)
    return lines


def _plain(value: float) -> str:
    return "–" if math.isnan(value) else f"{value:.0f}" if abs(value) >= 100 else f"{value:#.3g}"


def _percent(value: float) -> str:
    return "–" if math.isnan(value) else "infinite" if math.isinf(value) else f"{value:+.1%}"
