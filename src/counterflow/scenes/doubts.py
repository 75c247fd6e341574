"""Warn of the ways of drawing a scene that would mislead its reader."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import shapely

from counterflow.scenes.doors import doors
from counterflow.scenes.exits import NEAR_WALL
from counterflow.scenes.gates import gates_of
from counterflow.scenes.layout import Layout
from counterflow.scenes.network import slivers
from counterflow.scenes.remarks import listed, spot
from counterflow.scenes.scene import polygons

#: In square metres in which a centre can be. Less is a nook behind a pillar, and no room.
_ROOM = 0.25
#: In metres. Three walkers who keep their distance fit round a smaller exit without touching it.
_SMALL_EXIT = 1.0
#: Fewer people than this form no queue at a door.
_QUEUE = 20


@lru_cache(maxsize=256)
def doubts(layout: Layout) -> tuple[str, ...]:
    """Each names its place, and the mend."""
    return (
        *_starts(layout),
        *_off_floor(layout),
        *_exits(layout),
        *_slivers(layout),
        *_lines(layout),
        *_gates(layout),
        *_waypoints(layout),
    )


def _starts(layout: Layout) -> Iterator[str]:
    """The parts of a start area that are left empty, because they are shut off or too narrow."""
    scene, reach = layout.scene, 2 * layout.radius + 0.1
    for (name, group), start in zip(scene.groups.items(), layout.starts, strict=True):
        if group.people:
            continue
        exits = [layout.exits[names] for _, names in group.routes]
        area = shapely.union_all(polygons(scene.areas[group.start] & scene.floor))
        pockets = [
            piece & area
            for piece in polygons(layout.core)
            if not piece.intersects(start) and not all(piece.intersects(exits))
        ]
        if rooms := [pocket for pocket in pockets if pocket.area >= _ROOM]:
            yield (
                f"No way that a body fits through leads from {listed(list(map(spot, rooms)))} in "
                f"the area {group.start} to the exits of {name}, so none of them starts there. If "
                "a room lacks its door, open one."
            )
        empty = polygons(area - shapely.union_all([start, *exits, *rooms]).buffer(reach))
        empty = empty if sum(part.area for part in empty) > 0.1 * area.area else []
        empty += [part for part in polygons(area) if part.area < 1e-3 * min(part.length, area.area)]
        if empty:
            yield (
                f"None of {name} starts at {listed(list(map(spot, empty)))}, where the area "
                f"{group.start} has too little room. Widen it there, or give a smaller radius."
            )


def _off_floor(layout: Layout) -> Iterator[str]:
    scene = layout.scene
    for name in dict.fromkeys(g.start for g in scene.groups.values() if g.start) | layout.regions:
        used = layout.regions.get(name, scene.floor)
        if lost := [p for p in polygons(scene.areas[name]) if p.distance(used) > NEAR_WALL]:
            yield (
                f"The area {name} is not used at {listed(list(map(spot, lost)))}, where it lies "
                "off the floor. Move it there."
            )


def _crowd(layout: Layout) -> float:
    """Those who are there at the start, and those who come in 30 s at the highest rates."""
    groups = layout.scene.groups.values()
    return sum(g.count + len(g.people) + 30 * max(rate for _, rate in g.rate) for g in groups)


def _exits(layout: Layout) -> Iterator[str]:
    scene = layout.scene
    islands = [
        part
        for name in layout.regions
        for part in polygons(scene.areas[name] & scene.floor)
        if 2 * shapely.minimum_bounding_radius(part) < _SMALL_EXIT
        and part.distance(scene.floor.boundary) > 2 * layout.radius
    ]
    if islands and _crowd(layout) > 2:
        yield (
            f"The exit at {listed(list(map(spot, islands)))} is under {_SMALL_EXIT:g} m across and "
            "stands free. Walkers who repel each other can circle it for minutes, which lengthens "
            "the times. Draw it larger, or across the whole way."
        )
    if grown := layout.grown:
        yield (
            f"No body can walk into the exit at {listed(list(map(spot, grown)))}, so it is grown "
            "into the room. It lets more people out than a door of its width. Draw a passage there."
        )
    if taken := layout.taken:
        yield (
            f"The exit's doorway takes a little floor from the room behind it, at "
            f"{listed(list(map(spot, taken)))}. If people walk there, draw the doorway yourself."
        )


def _slivers(layout: Layout) -> Iterator[str]:
    for name in dict.fromkeys(name for names in layout.scene.waypoints for name in names):
        if lost := slivers(layout, name):
            yield (
                f"The waypoint {name} pokes through a wall or a gate at "
                f"{listed(list(map(spot, lost)))}, too little for a body to enter. That piece is "
                "not used. Cut it off, or enlarge it."
            )


@lru_cache(maxsize=256)
def closed_doors(layout: Layout, radius: float) -> tuple[str, ...]:
    """The doors that only the widest body closes, if another group's is at most ``radius``."""
    if radius >= layout.radius:
        return ()
    found = [d for d in doors(layout.walked) if 2 * radius <= d.length < 2 * layout.radius]
    warning = (
        f"Nobody takes the gap at {listed(list(map(spot, found)))}, since all ways are made for "
        f"the widest body, of {2 * layout.radius:.3g} m. If the others should use it, widen it or "
        "give that group a smaller radius."
    )
    return (warning,) if found else ()


@lru_cache(maxsize=256)
def doorways(layout: Layout) -> tuple[str, ...]:
    """Walkers who vanish in a door no longer hold up those behind them."""
    scene = layout.scene
    if scene.walk_on or _crowd(layout) < _QUEUE:
        return ()
    exits = shapely.union_all(list(layout.regions.values()))
    found = []
    for door in doors(layout.walked):
        if door.distance(exits) < 0.5:
            spots = shapely.get_coordinates(door.interpolate([0.2, 0.8], normalized=True))
            across = (spots[1] - spots[0])[::-1] * (1, -1) / (1.2 * door.length)  # 0.5 m
            ways = shapely.linestrings(np.stack([spots - across, spots + across], axis=1))
            before = polygons((scene.floor & door.buffer(1.5)) - exits)
            # The end of a long passage holds nobody up.
            narrows = any(side.area > 2 * door.length for side in before)
            found += [door] * (narrows and bool(exits.boundary.intersects(ways).all()))
    warning = (
        f"People vanish in the door at {listed(list(map(spot, found)))}, and no longer hold up "
        "those behind. That can double the flow of a queue. Before you quote it, add the line "
        "walk_on: 3"
    )
    return (warning,) if found else ()


def _waypoints(layout: Layout) -> Iterator[str]:
    """Two who press into a spot from opposite sides can keep each other out of it."""
    scene = layout.scene
    groups = [g for g in scene.groups.values() if g.count > 1 or not g.ends_by(0)]
    for name in dict.fromkeys(n for group in groups for stop in group.via for n in stop.area):
        if shapely.minimum_bounding_radius(scene.areas[name]) < 1.5 * layout.radius:
            yield (
                f"The waypoint {name} at {spot(scene.areas[name])} is hardly wider than a body, so "
                "people take it one at a time, and two can keep each other out. Widen it to 1 m."
            )


def _gates(layout: Layout) -> Iterator[str]:
    """Gates that can be avoided, and ways out that close for good."""
    scene, gates = layout.scene, gates_of(layout)
    avoidable = {gates.lanes[e.lane].name: e.mouth for e in gates.entrances if e.before == e.after}
    for name, mouth in avoidable.items():
        if not (scene.gates[name].changes or scene.gates[name].one_way):
            yield (
                f"Nobody has to pass the gate {name} at {spot(mouth)}, since another way leads "
                "round it. If everybody should, close that way or give it a gate too."
            )
    for names in scene.destinations:
        changes = [scene.changes_of(name) for name in names]
        if all(len(own) % 2 for own in changes):
            yield (
                f"From {max(own[-1] for own in changes):g} s on, the exit {' or '.join(names)} "
                "stays closed, and those who head for it stay inside. If they should take "
                "another, list both in their group's to."
            )


def _lines(layout: Layout) -> Iterator[str]:
    exits = shapely.union_all(list(layout.regions.values()))
    before = (layout.scene.floor - exits).buffer(0.005)
    for name, (a, b, c, d) in layout.scene.lines.items():
        line = shapely.LineString([(a, b), (c, d)])
        if ((line & exits.buffer(1e-3)) - before).length > 0.1:
            yield (
                f"The line {name} lies in an exit, at {spot(line)}, so it misses those who leave "
                "before they reach it. Move it to the exit's front."
            )
