"""A small experiment's means as a table."""

import csv
import json
import math

from counterflow.storage import layout


def key_numbers(experiment: str) -> tuple[list[list[str]], list[str]]:
    """A heading and a row for each defined observable, with a column a point; and their names."""
    folder = layout.ANALYSIS / experiment
    with (folder / "summary.csv").open(encoding="utf-8", newline="") as file:
        points = list(csv.DictReader(file))
    stored = json.loads((folder / "summary.zarr/zarr.json").read_bytes())
    about = stored["consolidated_metadata"]["metadata"]
    names = [n for n in points[0] if f"{n}_low" in points[0] and any(point[n] for point in points)]
    axes = [dim for dim in about["stationary"]["dimension_names"] if dim != "statistic"]
    rows = [["", *(", ".join(f"{a} = {point[a]}" for a in axes) or "Mean" for point in points)]]
    for name in names:
        labels = about[name]["attributes"]
        units = "" if labels.get("units", "1") == "1" else f" [{labels['units']}]"
        rows.append(
            [labels.get("long_name", name) + units, *(_cell(point, name) for point in points)]
        )
    return rows, names


def _cell(point: dict[str, str], name: str) -> str:
    mean, low, high = (float(point[name + end] or "nan") for end in ("", "_low", "_high"))
    if math.isnan(mean):
        return "–"
    spec = ".0f" if abs(mean) >= 100 else ".3g"
    return f"{mean:{spec}}" + ("" if math.isnan(low) else f" ({low:{spec}} to {high:{spec}})")
