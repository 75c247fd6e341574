"""An experiment's key numbers, as tables and as sentences."""

import csv
import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

from counterflow.storage import paths
from counterflow.terminal.text import counted, listed, with_units

Row = dict[str, str]

_TITLES = {
    "answers": "Answers",
    "capacity": "Capacity",
    "boundaries": "Boundaries",
    "differences": "Differences from the baseline",
    "means": "Means",
}
#: The means that say most, if an experiment has them.
_TELLING = ("egress_time", "outflow", "flux", "speed", "lane_order")
_DERIVED = ("capacity", "boundaries")
_MOST_FINDINGS = 3
#: Beside other tables, one of more points than this is folded away.
_OPEN_POINTS = 6


@dataclass(frozen=True)
class Table:
    """The first row is the heading."""

    title: str
    rows: list[list[str]]
    is_folded: bool = False


@dataclass(frozen=True)
class Findings:
    """What the report says of an experiment, and the files that it offers."""

    sentences: list[str]
    tables: list[Table]
    files: list[Path]
    #: The figures that a table says better.
    needless: Collection[str] = ()


def findings(name: str) -> Findings:
    """From an experiment's key numbers. Without a sweep, the figure of a mean is one point."""
    rows = read_rows(file := paths.key_numbers(name))
    means = {row["name"] for row in rows if row["table"] == "means"}
    return Findings(key_sentences(rows), key_tables(rows), [file], means)


def read_rows(path: Path) -> list[Row]:
    """A CSV file's rows."""
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def number_in(cell: str | float) -> float:
    """An empty cell of a CSV file is NaN."""
    return math.nan if cell == "" else float(cell)


def key_tables(rows: list[Row]) -> list[Table]:
    """A table for each kind of key number. Few points stand side by side, and many in rows."""
    tables = []
    for kind, own in _grouped(rows, "table").items():
        quantities, places = _quantities(own), list(_grouped(own, "where"))
        lines = [["", *(place or "value (95% interval)" for place in places)]]
        for points in quantities:
            cells = {row["where"]: _cell(row) for row in points}
            lines.append([_heading(points[0]), *(cells.get(place, "–") for place in places)])
        if len(places) > max(len(quantities), 3):
            lines = [list(line) for line in zip(*lines, strict=True)]
        is_long = len(places) > (_OPEN_POINTS if len(own) < len(rows) else 3 * _OPEN_POINTS)
        is_detail = kind == "means" and (is_long or rows[0]["table"] == "answers")
        tables.append(Table(_TITLES[kind], lines, is_detail))
    return tables


def key_sentences(rows: list[Row]) -> list[str]:
    """A sentence on each of the first key numbers: its value, or how far it ranges."""
    derived = _grouped((row for row in rows if row["table"] in _DERIVED), "name")
    means = _grouped((row for row in rows if row["table"] == "means"), "name")
    derived.pop("peak_flux_density", None)
    telling = [means[name] for name in _TELLING if name in means] or list(means.values())
    chosen = list(derived.values())
    if "capacity" not in derived:
        chosen += telling
    sentences = [sentence(points) for points in chosen[:_MOST_FINDINGS]]
    return sentences + (difference_sentences(rows, telling[0][0]["name"]) if telling else [])


def difference_sentences(rows: list[Row], name: str) -> list[str]:
    """Where an observable is clearly lower and higher than at the baseline, if there is one."""
    own = [row for row in rows if row["table"] == "differences" and row["name"] == name]
    bases = [row["where"] for row in own if row["remark"] == "baseline"]
    if not any(row["value"] or row["low"] for row in own if row["remark"] != "baseline"):
        return []
    lower = [row for row in own if float(row["high"] or "nan") < 0]
    higher = [row for row in own if float(row["low"] or "nan") > 0]
    parts = []
    for word, clear in (("lower", lower), ("higher", higher)):
        places = listed([row["where"] for row in clear])
        if clear:
            parts.append(f"{word} at {places if len(clear) <= 3 else counted(len(clear), 'point')}")
    base = bases[0] if len(bases) == 1 else "the baseline"
    outcome = "clearly " + ", and ".join(parts) if parts else "not clearly different anywhere"
    return [f"Compared with {base}, the {own[0]['quantity']} is {outcome}."]


def sentence(points: list[Row]) -> str:
    """One quantity's value, or how far it ranges."""
    if len(apart := _quantities(points)) > 1:
        return " ".join(map(sentence, apart))
    quantity, known = points[0]["quantity"], [row for row in points if row["value"]]
    if not known:
        return f"No {quantity} was found."
    least, most = (pick(known, key=lambda row: float(row["value"])) for pick in (min, max))
    if len(known) == 1:
        return f"The {quantity} is {_stated(least)}."
    if least["value"] == most["value"]:
        everywhere = "at every point" if len(known) == len(points) else "wherever it is found"
        return f"The {quantity} is {_stated(least | {'where': ''})} {everywhere}."
    return f"The {quantity} ranges from {_stated(least)} to {_stated(most)}."


def _stated(row: Row) -> str:
    value, interval = _estimate(row)
    units = "" if row["units"] == "1" else " " + _in_words(row["units"])
    aside = "; ".join(filter(None, (interval, row["remark"])))
    stated = f"{value}{units} ({aside})" if aside else value + units
    return f"{stated} at {row['where']}" if row["where"] else stated


def _in_words(units: str) -> str:
    """``1/(m s)`` is ``per m and s``."""
    if not units.startswith("1/"):
        return units
    return "per " + " and ".join(units[2:].strip("()").split())


def _heading(row: Row) -> str:
    return with_units(row["quantity"], row["units"])


def _cell(row: Row) -> str:
    value, interval = _estimate(row)
    aside = "; ".join(filter(None, (interval, row["remark"])))
    return f"{value} ({aside})" if aside else value


def _estimate(row: Row) -> tuple[str, str]:
    """The value and its interval, to the second digit of the interval's width."""
    value, low, high = (float(row[name] or "nan") for name in ("value", "low", "high"))
    if math.isnan(value):
        return "–", ""
    sign = "+" if row["table"] == "differences" and value > 0 else ""
    if math.isinf(low) or math.isinf(high):
        bound, end, side = ("least", low, "more") if math.isinf(high) else ("most", high, "less")
        interval = f"{_rounded(end)} or {side}" if math.isfinite(end) and end != value else ""
        return f"at {bound} {sign}{_rounded(value)}", interval
    if not high - low > 1e-6 * abs(value):
        return sign + _rounded(value), ""
    spec = f"z,.{max(0, 1 - math.floor(math.log10(high - low)))}f"
    return f"{sign}{value:{spec}}", f"{low:{spec}} to {high:{spec}}"


def _rounded(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"


def _quantities(rows: list[Row]) -> list[list[Row]]:
    """The rows of each quantity, apart for models that give it in different units."""
    by_name = _grouped(rows, "name").values()
    return [own for points in by_name for own in _grouped(points, "units").values()]


def _grouped(rows: Iterable[Row], column: str) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[column], []).append(row)
    return groups
