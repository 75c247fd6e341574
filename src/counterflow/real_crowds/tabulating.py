"""Work out the real runs of the trial from a folder of public experiments.

docs/trial.md gives the folder's layout and the sources.
"""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from counterflow.config.measurement import Measurement
from counterflow.inputs.errors import InputError
from counterflow.real_crowds import floors, measures
from counterflow.real_crowds.cases import CASES, DENSITIES
from counterflow.real_crowds.runs import RealRun
from counterflow.trajectories import archive
from counterflow.trajectories.checks import check
from counterflow.trajectories.crossings import Paths, passages, paths_of_rows
from counterflow.trajectories.formats import read_recording
from counterflow.trajectories.points import read_points

_HERMES = "HERMES project, Forschungszentrum Jülich, 2009"
_WIDE = "Liao, Seyfried, Zhang, Boltes, Zheng and Zhao 2014, doi:10.34735/ped.2009.6"
_GATE = "CrowdQueue, University of Wuppertal, doi:10.34735/ped.2018.1"
_OVAL = "CroMa, Paetzke et al. 2023, doi:10.34735/ped.2021.5"
_RING = "Seyfried, Portz and Schadschneider 2010, doi:10.34735/ped.2006.1"
#: The oval's centre, the length of a straight, and the seconds that are measured.
_CENTRE, _STRAIGHT, _STEADY = -2.98 + 3.02j, 2.3, (20, 110)
#: Those who are fed in appear within so many metres before the line at which they were timed.
_DEPTH = 1.5
_WIDE_PEOPLE = 348


def tabulate(folder: Path) -> str:
    """The text of ``runs.json``, with a line for each run."""
    means = archive.tabulate(folder).set_index("run")
    more = folder / "experiments"
    runs = [
        *(
            _open(file, means)
            for name in ("uni", "bi", "bi_more")
            for file in _files(folder / name)
        ),
        *_diagrams(means),
        *_single_files(folder),
        *map(_turn, [*_files(more / "corner"), *_files(more / "t_junction")]),
        *map(_gate, _files(more / "entrance")),
        *_bottlenecks(folder),
    ]
    lines = [
        json.dumps(_rounded({k: v for k, v in asdict(run).items() if v}), ensure_ascii=False)
        for case in CASES
        for run in _halved([run for run in runs if run.case == case])
    ]
    return "[\n" + ",\n".join(lines) + "\n]\n"


def _halved(runs: list[RealRun]) -> list[RealRun]:
    """From the last one down, runs go to the halves in turn. Corridors have their halves."""
    runs = sorted(runs, key=lambda run: (run.along, run.name))
    halves = ("test" if (len(runs) - k) % 2 == 0 else "fit" for k in range(len(runs)))
    return [replace(run, half=run.half or half) for run, half in zip(runs, halves, strict=True)]


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_rounded, value))
    return round(float(value), 4) + 0.0 if isinstance(value, float) else value


def _files(folder: Path, pattern: str = "*.txt*") -> list[Path]:
    if not (files := sorted(folder.glob(pattern))):
        raise InputError(f"{folder}: no files match {pattern}. docs/trial.md gives the layout.")
    return files


def _name(file: Path) -> str:
    return file.name.split(".")[0]


def _sizes(file: Path, count: int) -> list[float]:
    if len(found := re.findall(r"-(\d{3})", file.name)) < count:
        raise InputError(f"{file}: the name must give the widths, as in uo-050-180-180.")
    return [int(size) / 100 for size in found[:count]]


def _paths(file: Path) -> Paths:
    """The files that do not describe themselves are in cm, at 16 frames a second."""
    given: dict[str, Any] = {"trajectories": file}
    if not re.match("croma|0|ao-300|ko-240-050", file.name):
        given |= {"unit": "cm", "frame_rate": 16}
    source = Measurement.model_validate(given | ({} if "unit" in given else {"unit": "m"}))
    tracks = check(read_recording(file, source), source)
    return paths_of_rows(tracks.rows, tracks.frame_rate)


def _in_scene(
    paths: Paths, line: list[float], timed: list[list[float]], *scored: str, **about: Any
) -> RealRun:
    found = measures.flows(paths, line)
    found |= {"travel_time": measures.travel_time(paths, timed)} if timed else {}
    measured, seconds = {name: found[name] for name in scored}, float(np.ptp(paths.time))
    return RealRun(measured=measured, line=line, timed=timed, seconds=seconds, **about)


def _feed(
    scene: floors.Floor,
    paths: Paths,
    name: str,
    along: str,
    at: float,
    exit_of: Callable[[pd.DataFrame], Any] = lambda ends: pd.Series("exit", ends.index),
) -> None:
    """Add those who come in past ``at`` on an axis, over the breadth that they had there."""
    rows, across = pd.DataFrame(paths._asdict()), "y" if along == "x" else "x"
    first = rows.groupby("id")[along].first()
    rows = rows[rows.id.isin(first.index[first / at > 0.5])]
    nearest = rows.loc[abs(rows[along] - at).groupby(rows.id).idxmin()]
    low, high = nearest[across].quantile([0.02, 0.98])
    ends = sorted([at, at + np.sign(at) * _DEPTH])
    area = [ends[0], low, ends[1], high] if along == "x" else [low, ends[0], high, ends[1]]
    shares = exit_of(rows.groupby("id").last()).value_counts(normalize=True).sort_index()
    times = np.sort(nearest.time.to_numpy()) - paths.time.min()
    floors.fed(scene, name, area, times.tolist(), shares.round(3).to_dict())


def _across(y: float) -> list[float]:
    return [-10, y, 10, y]


def _open(file: Path, means: pd.DataFrame) -> RealRun:
    paths, known = _paths(file), means.loc[_name(file)]
    if known.way == "one-way":
        _, width, outlet = _sizes(file, 3)
        scene = floors.one_way(width, outlet)
        _feed(scene, paths, "people", "y", 7.5)
    else:
        (width,) = _sizes(file, 1)
        scene = floors.two_way(width)

        def exit_of(ends: pd.DataFrame) -> pd.Series:
            side = (ends.x < width / 2).map({True: "left", False: "right"})
            return (ends.y > 0).map({True: "top_", False: "bottom_"}) + side

        for name, y in (("down", 6.5), ("up", -6.5)):
            _feed(scene, paths, name, "y", y, exit_of)
    about = {"name": _name(file), "credit": known.credit, "half": known.half, "scene": scene}
    about |= {"case": known.way.replace("-", "_"), "along": known.density}
    return _in_scene(paths, _across(0), [_across(-3), _across(3)], "travel_time", "flow", **about)


def _turn(file: Path) -> RealRun:
    paths, (width,), timed = _paths(file), _sizes(file, 1), [_across(3)]
    if case := "corner" * file.name.startswith("eo"):
        scene, timed = floors.corner(width), [[3, -10, 3, 0], *timed]
    else:
        scene, middle = floors.t_junction(width), -width / 2
        timed += [[middle + x, -10, middle + x, 0] for x in (-3, 3)]
        _feed(scene, paths, "left", "x", -4.5)
    _feed(scene, paths, "right", "x", 3.5)
    about = {"case": case or "t_junction", "name": _name(file), "credit": _HERMES, "half": ""}
    along = measures.flows(paths, _across(2))["flow"] / width
    scored = "travel_time", "flow"
    return _in_scene(paths, _across(2), timed, *scored, along=along, scene=scene, **about)


def _gate(file: Path) -> RealRun:
    paths = _paths(file)
    x, y = (values[paths.time == paths.time.min()] for values in (paths.x, paths.y))
    scene = floors.gate(x.size, [round(float(end), 2) for end in (x.min(), 0, x.max(), y.max())])
    about = {"case": "gate", "name": _name(file), "credit": _GATE, "half": "", "along": 0.5}
    return _in_scene(paths, [-1, 0, 1, 0], [], "flow", scene=scene, **about)


def _bottlenecks(folder: Path) -> Iterator[RealRun]:
    """A series gives one run for each width. Of the wide one it gives the mean flows."""
    filmed = {_sizes(file, 1)[0]: file for file in _files(folder / "experiments/bottleneck")}
    for width, file in filmed.items():
        about = {"case": "wide_bottleneck", "name": _name(file), "credit": _WIDE, "half": ""}
        paths = _paths(file)
        scene = floors.wide_bottleneck(width, passages(paths, _across(0)).size)
        yield _in_scene(paths, _across(0), [], "flow", along=width, scene=scene, **about)
    for file in _files(folder / "tables/bottleneck"):
        rows, is_wide = read_points(file, ("width", "flow"), False)[0], _name(file) == "2009AO"
        for width, flow in rows.groupby("width").flow.mean().to_dict().items():
            if width < 0.5 or (is_wide and width in filmed):
                continue
            case = "narrow_door" if width < 1 else "door" if width <= 2.5 else "wide_bottleneck"
            yield RealRun(
                case="wide_bottleneck" if is_wide else case,
                name=f"{_name(file)}-{100 * width:03.0f}",
                credit=_WIDE if is_wide else f"the series {_name(file)}",
                half="",
                along=width,
                measured={"mean_flow" if is_wide else "flow": flow},
                scene=floors.wide_bottleneck(width, _WIDE_PEOPLE)
                if is_wide
                else floors.door(width),
                line=_across(0),
                seconds=round((_WIDE_PEOPLE if is_wide else 100) / (2 * width)),
            )


def _diagrams(means: pd.DataFrame) -> Iterator[RealRun]:
    """Runs that were published without trajectories have only their flow by step length."""
    runs = means[(means.setup == "corridor") & means.density.between(*DENSITIES)]
    for name, run in runs.iterrows():
        corridor = {"width": run.width, "density": run.density, "right_fraction": 1}
        measured = {"flux": run.flow if np.isnan(run.forward_flow) else run.forward_flow}
        if run.way == "two-way":
            corridor |= {"right_fraction": run.right_fraction, "window": 2}
            measured |= {} if np.isnan(run.lane_order) else {"lane_order": run.lane_order}
        case = f"{run.way.replace('-', '_')}_diagram"
        yield RealRun(case, str(name), run.credit, run.half, run.density, measured, corridor)


def _single_files(folder: Path) -> Iterator[RealRun]:
    def real(name: str, credit: str, count: int, density: float, speeds: Any) -> RealRun:
        file = {"count": count, "density": density}
        return RealRun(
            "single_file", name, credit, "", density, measures.in_file(speeds), file=file
        )

    for place, credit, year in (
        ("experiments/single_file_tables", _RING, 2010),
        ("tables/single_file_seyfried2005", "Seyfried et al. 2005", 2005),
    ):
        for file in _files(folder / place):
            rows = read_points(file, ("density", "speed"), True)[0]
            count = int(re.findall(r"_n?(\d\d)[._]", file.name)[0])
            density, speeds = rows.density.median(), rows.speed.to_numpy()
            yield real(f"seyfried{year}_n{count}", credit, count, density, speeds)
    for file in _files(folder / "experiments/single_file", "croma*"):
        places, length = _round_the_oval(_paths(file))
        speeds = measures.speeds_round(places, length, measures.FILE_INTERVAL)
        count = places.shape[1]
        yield real(_name(file), _OVAL, count, count / length, speeds * np.sign(speeds.mean()))


def _round_the_oval(paths: Paths) -> tuple[np.ndarray, float]:
    """The places along people's mean path, over (moment, person), and that path's length."""
    place = paths.x + 1j * paths.y - _CENTRE
    level = place.imag.clip(-_STRAIGHT / 2, _STRAIGHT / 2)
    turned = np.angle(place - 1j * level) % (2 * np.pi)
    is_right, radius = place.real > 0, abs(place - 1j * level).mean()
    straight = np.where(is_right, level + 2 * _STRAIGHT * (turned > np.pi), _STRAIGHT - level)
    rows = pd.DataFrame({"id": paths.id, "time": paths.time, "along": radius * turned + straight})
    table = rows.pivot(index="time", columns="id", values="along")
    moments = np.arange(_STEADY[0], _STEADY[1] + 1e-9, measures.FILE_INTERVAL)
    return table.reindex(moments, method="nearest").to_numpy(), 2 * (np.pi * radius + _STRAIGHT)
