"""Render the report: one HTML file with its pictures inside."""

import base64
import csv
import json
import re
from pathlib import Path
from typing import Any

import jinja2
import yaml

from counterflow import __version__
from counterflow.report.numbers import key_numbers
from counterflow.storage import layout
from counterflow.storage.integrity import checked_attributes
from counterflow.studies import load_study


def render(
    seed: int,
    studies: dict[str, list[str]],
    altered: list[str],
    warnings: dict[str, list[str]],
    tabled: list[str],
    experiments: dict[str, Any],
    measurements: dict[str, Any],
) -> str:
    """The page. Everything put into it is escaped."""
    with layout.CLAIMS.open(encoding="utf-8", newline="") as file:
        claims = list(csv.DictReader(file))
    runs = {name: _experiment(name, definition) for name, definition in experiments.items()}
    sections = []
    for name, own in studies.items():
        study = load_study(name)
        section = _section(name, study.title, study.source, [runs.pop(e) for e in own])
        sections.append(section | {"claims": [claim for claim in claims if claim["study"] == name]})
    for name, run in runs.items():
        heading = experiments[name].get("title") or name
        sections.append(section := _section(name, heading, f"Model: {run['model']}.", [run]))
        if name in tabled:
            section["table"], shown = key_numbers(name)
            section["figures"] = [f for f in section["figures"] if f["name"] not in shown]
    for section in sections:
        section["warnings"] += [
            w for run in section["experiments"] for w in warnings.get(run["name"], [])
        ]
    if measurements:
        about = (
            f"Measured: {', '.join(measurements)}. Their tables are in results/{layout.MEASURED}."
        )
        section = _section(layout.MEASURED, "Measurements", about, [])
        for name, source in measurements.items():
            _add_files(section, name, "trajectories" in source)
        sections.append(section)
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    template = environment.from_string(Path(__file__).with_name("page.html").read_text("utf-8"))
    return template.render(sections=sections, altered=altered, seed=seed, version=__version__)


def _section(name: str, heading: str, source: str, runs: list[dict[str, Any]]) -> dict[str, Any]:
    captions = json.loads((layout.FIGURES / name / layout.CAPTION_FILE).read_bytes())
    figures = [_figure(layout.FIGURES / name / file, caption) for file, caption in captions.items()]
    about = {"name": name, "heading": heading, "source": source}
    return about | {
        "figures": figures,
        "experiments": runs,
        "claims": [],
        "warnings": [],
        "table": [],
    }


def _figure(path: Path, caption: str) -> dict[str, str]:
    data = f"data:image/{path.suffix[1:]};base64,{base64.b64encode(path.read_bytes()).decode()}"
    return {"name": path.stem, "caption": caption, "data": data}


def _add_files(section: dict[str, Any], name: str, has_paths: bool) -> None:
    """A measurement's warnings, and the figure of each of its files of trajectories."""
    with layout.measurement(name).open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    section["warnings"] += [f"{row['file']}: {row['warnings']}" for row in rows if row["warnings"]]
    for number, row in enumerate(rows[: layout.MAX_DRAWN_FILES] if has_paths else []):
        caption = (
            f"{row['file']}. Paths by direction, with the area and any walls; the mean density and "
            "speed in the window; and their course in the area, with the window shaded."
        )
        figure = _figure(layout.paths_figure(name, number), caption)
        section["figures"].append(figure | {"name": f"{name}.{figure['name']}"})


def _experiment(name: str, definition: dict[str, Any]) -> dict[str, Any]:
    table = "boundary.zarr" if "locate" in definition else "summary.zarr"
    table = "values.zarr" if "calibrate" in definition else table
    summary = checked_attributes(layout.ANALYSIS / name / table, contents=False)
    summary.setdefault("runs", summary.get("total_runs"))
    text = yaml.safe_dump(definition, sort_keys=False, default_flow_style=None, allow_unicode=True)
    # Config values are still the text that was typed, so numbers would be shown in quotes.
    text = re.sub(r"'([-+.\deE]+)'", r"\1", text)
    counts = {key: summary[key] for key in ("model", "runs", "drifting_runs", "code_hash")}
    return counts | {"name": name, "definition": text}
