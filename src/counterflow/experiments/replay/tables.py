"""The tables of a replay: the real crowd beside the simulated ones."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import shapely
import xarray as xr
import yaml

from counterflow.analysis import estimates
from counterflow.experiments.replay.cautions import cautions
from counterflow.experiments.replay.gauge import BEAT, Reading
from counterflow.experiments.replay.keys import QUANTITIES
from counterflow.experiments.replay.kind import Replay
from counterflow.experiments.replay.replaying import Outcome, replayed
from counterflow.runs.code_hash import code_hash
from counterflow.runs.supply import Supply
from counterflow.scenes.scene import scene_of
from counterflow.storage import paths
from counterflow.storage.atomic import write_text
from counterflow.terminal.progress import Progress
from counterflow.trajectories.crossings import Paths

SOURCES = ["real", "simulated"]
#: So many people's paths are kept, each with so many points.
_PEOPLE, _POINTS = 150, 60
#: Curves over time have so many points, and a user's series has so many.
_MOMENTS, _STRETCHES = 201, 50


def make_tables(
    replay: Replay, name: str, supplies: Mapping[str, Supply], progress: Progress
) -> dict[str, xr.Dataset]:
    outcome = replayed(replay, supplies[replay.model.name].cores, progress)
    write_text(paths.ANALYSIS / name / "scene.yaml", scene_text(outcome.original.scene))
    return outcome_tables(outcome)


def scene_text(spelled: str) -> str:
    """The scene as a file, which can be edited and run like any other."""
    content = json.loads(spelled)
    for group in content["groups"].values():
        ((_, (group["to"],)),) = group["to"]
    return yaml.safe_dump(content, sort_keys=False, default_flow_style=None, width=100)


def outcome_tables(outcome: Outcome) -> dict[str, xr.Dataset]:
    """By the names of their files."""
    original, readings = outcome.original, [one.reading for one in outcome.reruns]
    end = _end(original.reading, readings, original.crowd.end)
    runs = _runs(outcome)
    tables = {
        "comparison": _comparison(outcome, runs),
        "runs": runs,
        "maps": _maps(outcome),
        "times": _times(original.reading, readings, end),
        "paths": _paths(outcome),
    }
    for one in (one for one in original.gauge.observables if not one.options.first):
        tables[f"observable_{one.name}"] = _own(one.name, original.reading, readings, end)
    origin = {key: tables["comparison"].attrs[key] for key in ("model", "code_hash", "seed")}
    return {stem: table.assign_attrs(origin) for stem, table in tables.items()}


def as_dataset(tables: Mapping[str, xr.Dataset]) -> xr.Dataset:
    """All in one."""
    return xr.merge(tables.values(), join="exact", compat="equals", combine_attrs="override")


def _runs(outcome: Outcome) -> xr.Dataset:
    reruns, names = outcome.reruns, list(outcome.original.reading.numbers)
    values = [[one.reading.numbers[name] for name in names] for one in reruns]
    runs = xr.Dataset(
        {"by_run": (("replica", "observable"), values)},
        {"replica": np.arange(len(reruns)), "observable": names},
    )
    return runs.assign(
        {k: ("replica", [one.checks[k] for one in reruns]) for k in reruns[0].checks}
    )


def _comparison(outcome: Outcome, runs: xr.Dataset) -> xr.Dataset:
    original, gauge = outcome.original, outcome.original.gauge
    real = xr.DataArray(list(original.reading.numbers.values()), {"observable": runs.observable})
    simulated = estimates.mean(runs.by_run).transpose("observable", "statistic")
    simulated.loc[list(QUANTITIES)] = simulated.loc[list(QUANTITIES)].clip(min=0)
    if is_unfinished := bool(runs.unfinished.any()):
        simulated.loc[[name for name in QUANTITIES if "travel_time" in name], "high"] = np.inf
    for name in (one.name for one in gauge.observables if one.options.first):
        bounds = [float(one.reading.own[f"lower_bound_{name}"]) for one in outcome.reruns]
        if np.isfinite(bounds).any():  # it never came in some runs
            times = runs.by_run.sel(observable=name).fillna(np.array(bounds))
            simulated.loc[name] = [*estimates.mean(times, (0, np.inf)).values[:2], np.inf]
    error = (simulated - real) / abs(real).where(real != 0)
    error = error.where(error.observable != "lane_order")  # it is 0 in disorder
    if is_unfinished:  # a mere bound could make up for others who are too fast
        error.loc["travel_time", "value"] = np.inf
    own = {
        name: original.reading.own[name].attrs for name in runs.observable.values[len(QUANTITIES) :]
    }
    labels = QUANTITIES | {
        name: (about["long_name"], about["units"]) for name, about in own.items()
    }
    about: dict[str, Any] = {
        "model": outcome.replay.model.name,
        "code_hash": code_hash(outcome.replay.entry),
        "seed": outcome.replay.seed,
        "file": original.file,
        "runs": len(outcome.reruns),
        "drifting_runs": 0,
        **original.counts,
        "line": gauge.line,
        "area": shapely.to_wkt(gauge.area, rounding_precision=3),
        "walkable": shapely.to_wkt(gauge.floor, rounding_precision=4),
        "exit_areas": [area.wkt for area in scene_of(original.scene).areas.values()],
        "found": [
            *["walkable"] * (not original.has_walls),
            *(key for key in ("line", "area") if not getattr(gauge.source, key)),
        ],
        "labels": {name: words for name, (words, _) in labels.items()},
        "warnings": [*original.warnings, *outcome.warnings, *cautions(outcome)],
    }
    table = xr.Dataset({"measured": real, "simulated": simulated, "error": error}, attrs=about)
    return table.assign_coords(units=("observable", [units for _, units in labels.values()]))


def _end(real: Reading, readings: list[Reading], least: float) -> float:
    """Where the curves over time end. That is before most of a long standstill."""
    last = max(one.passages[: one.passed].max(initial=0) for one in (real, *readings))
    return float(np.ceil(max(1.03 * last, least)))


def _beside(real: np.ndarray, runs: list[np.ndarray], *dims: str, **about: str) -> xr.DataArray:
    """Over ``source``: the real values, which have no interval, and the estimate from the runs."""
    simulated = estimates.mean(xr.DataArray(np.array(runs), dims=("replica", *dims)), (0, np.inf))
    own = simulated.copy(data=np.stack([real, np.nan * real, np.nan * real], axis=-1))
    return xr.concat([own, simulated], "source").assign_coords(source=SOURCES).assign_attrs(about)


def _maps(outcome: Outcome) -> xr.Dataset:
    density, speed = np.stack([one.reading.maps for one in outcome.reruns], axis=1)
    weights = density.sum(axis=0)
    means = (
        density.mean(axis=0),
        np.nansum(density * speed, axis=0) / np.where(weights, weights, np.nan),
    )
    both = np.stack([outcome.original.reading.maps, means], axis=1)
    x, y = ((edges[1:] + edges[:-1]) / 2 for edges in outcome.original.gauge.edges)
    return xr.Dataset(
        {
            f"{name}_map": (("source", "y", "x"), values, {"units": QUANTITIES[name][1]})
            for name, values in zip(("density", "speed"), both, strict=True)
        },
        {"source": SOURCES, "y": y, "x": x},
    )


def _times(real: Reading, readings: list[Reading], end: float) -> xr.Dataset:
    """The N-t curve and the quantiles of the travel time share their points, to fit in one file."""
    moments, shares = np.linspace(0, end, _MOMENTS), np.linspace(0, 1, _MOMENTS)
    both = (real, *readings)
    crossed = [np.searchsorted(one.passages[: one.passed], moments, "right") * 1.0 for one in both]
    times = [np.quantile(one.travel_times, shares) for one in both]
    return xr.Dataset(
        {
            "crossed": _beside(crossed[0], crossed[1:], "rank", long_name="people across the line"),
            "travel_times": _beside(
                times[0], times[1:], "rank", long_name="travel time", units="s"
            ),
        },
        {"moment": ("rank", moments, {"units": "s"}), "share": ("rank", shares)},
    )


def _paths(outcome: Outcome) -> xr.Dataset:
    """Of the same people in the real run and in the first replica."""
    ways = outcome.original.gauge.ways
    people = np.unique(np.linspace(0, ways.size - 1, _PEOPLE).round().astype(int))
    both = outcome.original.crowd.paths, outcome.reruns[0].paths
    places = np.array([[_points(own, person) for person in people] for own in both if own])
    dims = ("source", "person", "point")
    return xr.Dataset(
        {"path_x": (dims, places.real.round(3)), "path_y": (dims, places.imag.round(3))},
        {"source": SOURCES, "person": people, "way": ("person", ways[people])},
    )


def _points(own: Paths, person: int) -> np.ndarray:
    part = slice(*np.searchsorted(own.id, [person, person + 1]))
    if not (places := own.x[part] + 1j * own.y[part]).size:
        return np.full(_POINTS, complex(np.nan, np.nan))
    walked = np.r_[0, abs(np.diff(places)).cumsum()]
    return np.interp(np.linspace(0, walked[-1], _POINTS), walked, places)


def _own(name: str, real: Reading, readings: list[Reading], end: float) -> xr.Dataset:
    """An array along its axes, or a number as its means over stretches of time."""
    values, both = real.own[name], (real, *readings)
    if values.dims:
        first, *runs = (one.own[name].to_numpy() for one in both)
        found = _beside(first, runs, *map(str, values.dims), **values.attrs)
        return xr.Dataset({f"{name}_values": found}, values.coords)
    edges = np.linspace(0, end, min(_STRETCHES, round(end / BEAT)) + 1)
    series = (one.own[f"{name}_series"].to_series().dropna() for one in both)
    first, *runs = (
        own.groupby(np.digitize(own.index, edges)).mean().reindex(range(1, edges.size)).to_numpy()
        for own in series
    )
    time = ("time", (edges[1:] + edges[:-1]) / 2, {"units": "s"})
    return xr.Dataset(
        {f"{name}_series": _beside(first, runs, "time", **values.attrs)}, {"time": time}
    )
