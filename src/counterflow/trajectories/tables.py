"""Read a table of numbers as people save it: any separator, with or without titles and a header."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from counterflow.inputs.errors import InputError
from counterflow.inputs.textfiles import read_text

MAX_BYTES = 500_000_000
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
# A column's name, and the unit after it: "x/cm", "x [m]", "x (m)", "x_m", "x in m".
_LABEL = re.compile(r"(.*?)(?:\s*[\[(](.*)[\])]|\s*/\s*(.+)|(?:_| in )(mm|cm|m))?")


@dataclass(frozen=True)
class Table:
    """The wanted columns, indexed by line number; their stated units; the text above the data."""

    values: pd.DataFrame
    units: dict[str, str]
    preamble: str


def read_table(path: Path, columns: Mapping[str, tuple[str, ...]]) -> Table:
    """``columns`` gives each column's other names, in the order of a file that has no header."""
    if path.is_file() and path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path}: the limit is {MAX_BYTES // 10**6} MB. Keep fewer frames.")
    lines = read_text(path, words_matter=False).replace("−", "-").split("\n")
    filled = [(n, line) for n, line in enumerate(lines, 1) if line.strip(' \t;,|"')]
    content = [(n, line) for n, line in filled if not line.lstrip(' \t"').startswith("#")]
    separator = _separator([line for _, line in content], len(columns))
    first = next((n for n, line in content if _is_data(_split(line, separator), len(columns))), 0)
    if not first:
        raise InputError(
            f"{path}: no rows of numbers were found. The columns are {', '.join(columns)}."
        )
    above = [(n, line) for n, line in filled if n < first]
    rows = {n: _split(line, separator) for n, line in content if n >= first}
    places, units, header = _find_columns(path, above, separator, columns, len(rows[first]))
    for n, line in content:
        if header < n < first and _NUMBER.fullmatch(_split(line, separator)[0]):
            raise InputError(f"{path}, line {n}: this row lacks some of {', '.join(columns)}.")
    return Table(_numbers(path, rows, places), units, "\n".join(line for _, line in above))


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return line.replace('"', " ").split() or [""]
    fields = (
        next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        if '"' in line
        else line.split(separator)
    )
    return [field.strip() for field in fields]


def _is_data(fields: list[str], needed: int) -> bool:
    return sum(bool(_NUMBER.fullmatch(field)) for field in fields) >= needed


def _separator(lines: list[str], needed: int) -> str:
    """The first that cuts most rows into enough numbers. A comma is last: it may be decimal."""
    sample = lines[:: max(1, len(lines) // 50)]
    counts = {
        mark: sum(_is_data(_split(line, mark), needed) for line in sample) for mark in ";\t| ,"
    }
    return max(counts, key=lambda mark: counts[mark])


def _find_columns(
    path: Path,
    above: list[tuple[int, str]],
    separator: str,
    columns: Mapping[str, tuple[str, ...]],
    width: int,
) -> tuple[dict[str, int], dict[str, str], int]:
    """Each column's place and unit, from the lowest line that names them all; and that line."""
    names = {alias: name for name, aliases in columns.items() for alias in (name, *aliases)}
    partial = None
    for number, line in reversed(above):
        text = line.strip(" ").removeprefix("#").lower()
        spaced = re.sub(r"\s+(?=[\[(])", "", text)  # "x [m]" is one label
        for mark, labels in ((separator, spaced if separator == " " else text), (" ", spaced)):
            found = [_label(field, names) for field in _split(labels, mark)]
            known = [name for name, _ in found if name]
            if len(known) == len(set(known)) == len(columns) and (mark == separator or "#" in line):
                places = {name: place for place, (name, _) in enumerate(found) if name}
                return places, {name: unit for name, unit in found if name and unit}, number
            # A title or comment may name one column by chance, but not two.
            if mark == separator and abs(len(found) - width) <= 1 and len(known) > (width > 2):
                partial = partial or (number, known)
    if partial:
        number, known = partial
        name = next(name for name in columns if known.count(name) != 1)
        problem = "more than one column" if name in known else "no column"
        spellings = ", ".join((name, *columns[name]))
        raise InputError(
            f"{path}, line {number}: the header has {problem} for {name}. Name one {spellings}."
        )
    return {name: place for place, name in enumerate(columns)}, {}, 0


def _label(field: str, names: Mapping[str, str]) -> tuple[str, str]:
    match = _LABEL.fullmatch(field.strip())
    assert match
    unit = next((part for part in match.groups()[1:] if part), "")
    return names.get(re.sub(r"[\W_]", "", match[1]), ""), unit.strip()


def _numbers(path: Path, rows: dict[int, list[str]], places: dict[str, int]) -> pd.DataFrame:
    first = next(iter(rows.values()))
    width, filled = len(first), max(k for k, field in enumerate(first, 1) if field)
    for number, fields in rows.items():
        if len(fields) < max(filled, max(places.values()) + 1) or any(fields[width:]):
            raise InputError(
                f"{path}, line {number}: {len(fields)} values, where the first row has {filled}. "
                "Mend or remove this line."
            )
    text = pd.DataFrame(
        {name: [fields[k] for fields in rows.values()] for name, k in places.items()}, list(rows)
    )
    commas, points = (
        text.apply(lambda column, m=mark: column.str.contains(m, regex=False)) for mark in ",."
    )
    if commas.any(axis=None) and points.any(axis=None):
        number = max(commas.any(axis=1).idxmax(), points.any(axis=1).idxmax())
        raise InputError(
            f"{path}, line {number}: numbers have both commas and points. Use one decimal mark "
            "and no thousands separator."
        )
    values = text.apply(
        lambda column: pd.to_numeric(column.str.replace(",", "."), errors="coerce")
    ).astype(float)
    for row, column in np.argwhere(~np.isfinite(values.to_numpy()))[:1]:
        raise InputError(
            f"{path}, line {text.index[row]}: {text.columns[column]} is '{text.iat[row, column]}', "
            "not a number. Mend or remove this line."
        )
    return values
