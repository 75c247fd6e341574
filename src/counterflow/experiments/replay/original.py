"""Turn a file of trajectories into a scene, and into what its replays are compared with."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from counterflow.config.measurement import Measurement
from counterflow.experiments.replay.exits import exits_of
from counterflow.experiments.replay.gauge import TAKEN, Crowd, Gauge, Reading, one_step_on
from counterflow.experiments.replay.ground import (
    MARGIN,
    area_round,
    busiest_line,
    into_the_walls,
    trodden,
)
from counterflow.experiments.replay.tracks import Passers, Track, tracks_of
from counterflow.inputs.errors import InputError, under
from counterflow.models.observed.reading import is_usual, read_observables
from counterflow.observables.definition import StateObservable
from counterflow.scenes.reading import spelling_of
from counterflow.scenes.scene import holds, polygons
from counterflow.trajectories import region
from counterflow.trajectories.checks import Tracks, Warn, check
from counterflow.trajectories.crossings import Paths, passages
from counterflow.trajectories.folders import recordings
from counterflow.trajectories.formats import read_polygon
from counterflow.trajectories.recording import Recording

#: Those who have left still hold up those behind them for so many seconds.
_WALK_ON = 3
#: A head is not the middle of a body, to within so many metres. It is what makes the runs of a
#: model without noise differ.
_SCATTER = 0.05
#: The side of the maps' cells in metres, and the most cells along a side.
_CELL, _CELLS = 0.4, 80
_NO_EXITS = (
    "nobody is seen to leave, as on a closed track, so there are no exits to replay. For single "
    "file, compare with counterflow trial."
)


@dataclass(frozen=True)
class Original:
    """A real run. Its clock starts with the first frame."""

    file: str
    scene: str
    gauge: Gauge
    crowd: Crowd
    reading: Reading
    #: How many people and tracks there are of each kind.
    counts: dict[str, int]
    has_walls: bool
    warnings: list[str]

    @property
    def duration(self) -> float:
        """The seconds that a replay gets, unless it is told."""
        return float(np.ceil(self.crowd.end + min(2 * self.crowd.end + 60, 600)))


def originals(source: Measurement) -> Iterator[Original]:
    """One for each run that a measurement names."""
    for path, recording in recordings(source):
        try:
            yield _original(path, recording, source)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None


def _original(path: Path, recording: Recording, source: Measurement) -> Original:
    checked = check(recording, source.model_copy(update={"bystanders": "keep"}))
    rows, warn = checked.rows, recording.warnings.append
    stands = (rows.dx == 0) & (rows.dy == 0)
    if stands.all():
        raise InputError(_NO_EXITS)
    tracks, joined = tracks_of(rows[~stands], checked.frame_rate, checked.frames[0])
    end = float(checked.frames[-1] - checked.frames[0]) / checked.frame_rate
    floor = _floor(recording, tracks)
    exits, people = _journeys(tracks, floor, end)
    fates = np.array([fate for _, _, fate in people])
    counts = {"people": len(people), "exits": len({exit for exit, _, _ in people})}
    counts |= {"joined": joined, "left_out": len(tracks) - len(people) + rows.id[stands].nunique()}
    counts |= {fate: int((fates == fate).sum()) for fate in ("lost", "still_inside")}
    _tell(counts, warn)
    tracks = [track for _, track, _ in people]
    lasts = np.array([track.time[-1] for track in tracks])
    leaves = np.where(fates == "left", lasts + 0.5 / checked.frame_rate, np.nan)
    crowd = Crowd(_paths(tracks), leaves, end)
    has_walls = recording.walkable is not None or recording.area is not None
    leavers = [track for _, track, fate in people if fate == "left"]
    coarse = _paths(leavers, max(1, round(0.4 * checked.frame_rate)))
    line = source.line or busiest_line(leavers, coarse, floor, has_walls)
    counted = source.line or into_the_walls(line)
    axis = (
        source.direction % 180
        if source.direction is not None
        else region.direction(rows, lambda _: None)
    )
    travel = np.array([track.place[-1] - track.place[0] for track in tracks])
    gauge = Gauge(
        source=source,
        floor=floor,
        line=line,
        counted=counted,
        area=_area(source, line, floor, crowd.paths, has_walls),
        edges=_edges(floor, crowd.paths),
        window=_window(source, checked),
        axis=axis,
        ways=np.where((travel / np.exp(1j * np.radians(axis))).real < 0, -1, 1),
        enters=np.array([track.time[0] for track in tracks]),
        lost=np.where(fates == "lost", lasts, np.inf),
        has_left=fates == "left",
        has_passed=_passers(crowd, counted, warn),
        observables=_observables(source),
    )
    scene = _scene(floor, exits, people, line)
    return Original(
        str(path), scene, gauge, crowd, gauge.read(crowd), counts, has_walls, recording.warnings
    )


def _floor(recording: Recording, tracks: list[Track]) -> shapely.Geometry:
    if (floor := recording.walkable or recording.area) is None:
        recording.warnings.append(
            f"No walls are given, so they were put {MARGIN:g} m beyond the ground that the paths "
            "cover. That misjudges the width of a door. Give walkable, if you can."
        )
        return trodden(tracks)
    places = np.concatenate([track.place for track in tracks])
    if (outside := 1 - holds(floor.buffer(0.3), places.real, places.imag).mean()) > 0.05:
        problem = f"{outside:.0%} of the positions lie outside it. It is in metres; check the unit."
        raise InputError(problem, ("walkable",))
    return floor


#: The number of somebody's exit, their track up to it, and whether they left, were lost, or were
#: still inside when the film ended.
_Person = tuple[int, Track, str]


def _journeys(
    tracks: list[Track], floor: shapely.Geometry, end: float
) -> tuple[list[shapely.Geometry], list[_Person]]:
    """People are in the scene's order. Who was not seen to leave follows the nearest who was."""
    passers, near = Passers(tracks, end), floor.buffer(0.3)
    is_cut = [track.time[-1] > end - 1e-6 for track in tracks]
    whole = [
        k
        for k, track in enumerate(tracks)
        if not is_cut[k] and abs(track.last_heading) > 0.99 and not passers.go_on(track)
        if holds(near, track.place[-1].real, track.place[-1].imag)
    ]
    if not whole:
        raise InputError(_NO_EXITS)
    found = exits_of([tracks[k] for k in whole], floor)
    exit_of = {whole[k]: number for number, (_, own) in enumerate(found) for k in own}
    leavers, people = Passers([tracks[k] for k in whole]), []
    for k, track in enumerate(tracks):
        number = exit_of[k if k in exit_of else whole[leavers.nearest(track)]]
        places = np.r_[track.place, track.next_place]
        is_in = holds(found[number][0], places.real, places.imag)
        count = int(is_in.argmax()) if is_in.any() else track.time.size
        fate = "left" if is_in.any() or k in exit_of else "still_inside" if is_cut[k] else "lost"
        if (
            count > 1
            and floor.distance(shapely.Point(track.place[0].real, track.place[0].imag)) < 1
        ):
            people.append((number, Track(track.time[:count], track.place[:count]), fate))
    if not any(fate == "left" for _, _, fate in people):
        raise InputError(_NO_EXITS)
    return [area for area, _ in found], sorted(people, key=lambda person: person[0])


def _tell(counts: dict[str, int], warn: Warn) -> None:
    """Only what touches more than a few."""
    followed = "Each takes the exit of the nearest who was seen to leave."
    sentences = {
        "joined": "Broken tracks were joined: {}.",
        "lost": f"Tracks end in mid-floor: {{}}. {followed} Whoever comes back under a new id is "
        "replayed twice, so mend those tracks first.",
        "still_inside": f"People are still inside when the film ends: {{}}. {followed}",
        "left_out": "Tracks that only stand, or begin in their exit or off the floor, are not "
        "replayed: {}.",
    }
    for name, sentence in sentences.items():
        if counts[name] > 0.05 * counts["people"]:
            warn(sentence.format(counts[name]))


def _paths(tracks: list[Track], every: int = 1) -> Paths:
    time, place = (np.concatenate([track[k][::every] for track in tracks]) for k in (0, 1))
    sizes = [track.time[::every].size for track in tracks]
    return Paths(np.repeat(np.arange(len(tracks)), sizes), time, place.real, place.imag)


def _passers(crowd: Crowd, line: list[float], warn: Warn) -> np.ndarray:
    if not (passers := passages(one_step_on(crowd), line).index).size:
        problem = (
            f"nobody crosses it before their exit. It is in metres, and {_extent(crowd.paths)}"
        )
        raise InputError(problem, ("line",))
    if passers.size < 5:
        warn("Fewer than five cross the line, so there is no steady flow.")
    return np.isin(np.arange(crowd.leaves.size), passers)


def _area(
    source: Measurement, line: list[float], floor: shapely.Geometry, paths: Paths, has_walls: bool
) -> shapely.Geometry:
    """Without any walls that it covers, which would lower the density."""
    if not (given := source.area):
        return area_round(line, floor)
    area = read_polygon(given, "area") if isinstance(given, str) else shapely.box(*given)
    area = shapely.union_all(polygons(area & floor)) if has_walls else area
    if area.is_empty or not holds(area, paths.x, paths.y).any():
        raise InputError(f"nobody enters it. It is in metres, and {_extent(paths)}", ("area",))
    return area


def _extent(paths: Paths) -> str:
    x, y = (f"{own.min():.2f} to {own.max():.2f}" for own in (paths.x, paths.y))
    return f"people walk at x from {x} and y from {y}."


def _edges(floor: shapely.Geometry, paths: Paths) -> tuple[np.ndarray, np.ndarray]:
    """The maps reach a little beyond the real paths. Their cells are those of the floor field."""
    corner, far = np.reshape(floor.bounds, (2, 2))
    places = np.c_[paths.x, paths.y]
    low, high = (
        np.maximum(places.min(axis=0) - 1.5, corner),
        np.minimum(places.max(axis=0) + 1.5, far),
    )
    cell = _CELL * np.ceil((high - low).max() / _CELL / _CELLS)
    first, last = np.floor((low - corner) / cell), np.ceil((high - corner) / cell - 1e-6)
    x, y = (corner[k] + cell * np.arange(first[k], last[k] + 1) for k in (0, 1))
    return x, y


def _window(source: Measurement, checked: Tracks) -> tuple[float, float] | None:
    if not source.frames:
        return None
    first, last = checked.offset + checked.step * checked.frames[[0, -1]]
    if source.frames[0] < first or source.frames[1] > last:
        raise InputError(
            f"the file has the frames {first} to {last}; stay within them.", ("frames",)
        )
    begin, end = ((frame - first) / checked.step / checked.frame_rate for frame in source.frames)
    return begin, end


def _observables(source: Measurement) -> list[StateObservable]:
    with under("observables"):
        named = [found.observable for found in read_observables(source.observables)]
        own = [one for one in named if not (is_usual(one) and one.name in TAKEN)]
        for one in (one for one in own if one.name in TAKEN):
            raise InputError(f"'{one.name}' is measured already. Give your own another name.")
        for one in (one for one in own if is_usual(one) and one.name.startswith("lane_")):
            if not source.area:
                raise InputError(f"{one.name} needs a straight corridor. Give one as the area.")
    return own


def _scene(
    floor: shapely.Geometry, exits: list[shapely.Geometry], people: list[_Person], line: list[float]
) -> str:
    groups: dict[str, Any] = {}
    for number, track, _ in people:
        place, velocity = track.place[0], track.first_velocity
        entry = np.round([track.time[0], place.real, place.imag, velocity.real, velocity.imag], 3)
        group = groups.setdefault(f"to_{number + 1}", {"to": f"exit_{number + 1}", "people": []})
        group["scatter"] = str(_SCATTER)
        group["people"].append([str(value + 0.0) for value in entry])
    used = {group["to"] for group in groups.values()}
    areas = {f"exit_{k}": area.wkt for k, area in enumerate(exits, 1) if f"exit_{k}" in used}
    content = {
        "floor": floor.wkt,
        "areas": areas,
        "groups": groups,
        "lines": {"line": list(map(str, line))},
    }
    return spelling_of(content | {"walk_on": str(_WALK_ON)})
