"""A scene as bodies of some radius can use it: where they start, walk and leave."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from counterflow.inputs.errors import InputError, under
from counterflow.scenes.doors import doors
from counterflow.scenes.exits import opened
from counterflow.scenes.keys import Exits
from counterflow.scenes.scene import Group, Scene, polygons
from counterflow.scenes.shapes import spot

#: One who is listed may enter so many metres from their place, once that is clear of the walls.
REACH = 0.5
#: A listed place may lie so many metres from the floor on which a body has room and a way out.
_ASTRAY = 1.5


@dataclass(frozen=True, eq=False)
class Layout:
    """``starts`` are by group, and ``exits`` by destination.

    ``walked`` is the scene with the walls behind shallow exits set back, and ``core`` is where a
    centre can be in it, which is ``clearance`` from the walls. The last three are as in
    ``exits.Opened``.
    """

    scene: Scene
    walked: Scene
    radius: float
    clearance: float
    core: shapely.Geometry
    starts: list[shapely.Geometry]
    exits: dict[Exits, shapely.Geometry]
    regions: dict[str, shapely.Geometry]
    grown: list[shapely.Geometry]
    taken: list[shapely.Geometry]


@lru_cache(maxsize=256)
def lay_out(scene: Scene, body: float, clearance: float = 0) -> Layout:
    """Refuse a scene in which somebody has no room to start, or no way out.

    ``body`` is the radius. Some models keep a larger ``clearance`` from walls.
    """
    radius = max(body, clearance)
    drawn = {name: scene.areas[name] for names in scene.destinations for name in names}
    floor, regions, grown, taken = opened(scene.floor, drawn, radius)
    walked = scene if floor is scene.floor else scene.with_shapes(floor, scene.areas)
    core = floor.buffer(-radius * (1 - 1e-3), quad_segs=4)
    exits = {
        names: shapely.union_all([regions[name] for name in names]) for names in scene.destinations
    }
    starts = []
    for name, group in scene.groups.items():
        with under("groups", name):
            starts.append(_start(scene, group, radius, core, exits))
    return Layout(scene, walked, body, radius, core, starts, exits, regions, grown, taken)


def _start(
    scene: Scene,
    group: Group,
    radius: float,
    core: shapely.Geometry,
    exits: dict[Exits, shapely.Geometry],
) -> shapely.Geometry:
    own = [exits[names] for _, names in group.routes]
    if group.people:
        return _round_the_places(scene, group, radius, core, own)
    inside = shapely.union_all(polygons(scene.areas[group.start] & scene.floor))
    # Those who first go to a waypoint may start where they will leave.
    start = shapely.union_all(
        polygons((inside & core) - shapely.union_all([] if group.via else own))
    )
    if start.is_empty:
        raise InputError(
            f"the area {group.start} at {spot(scene.areas[group.start])} has no room for a body "
            f"{2 * radius:.3g} m wide outside the group's exits. Enlarge it.",
            ("from",),
        )
    for (_, names), region in zip(group.routes, own, strict=True):
        joined = shapely.union_all([p for p in polygons(core) if p.intersection(region).area])
        # A pocket behind a pillar is left empty. A larger part that is cut off is a mistake.
        if (lost := start - joined).area > 0.1 * start.area:
            largest = max(polygons(lost), key=lambda part: part.area)
            raise InputError(_cut_off(scene, radius, core, largest, names, region), ("to",))
        start = shapely.union_all(polygons(start & joined))
    return start


def _round_the_places(
    scene: Scene, group: Group, radius: float, core: shapely.Geometry, own: list[shapely.Geometry]
) -> shapely.Geometry:
    """Where listed people may enter."""
    places, room = np.array(group.people)[:, 1:3], core
    for (_, names), region in zip(group.routes, own, strict=True):
        room = shapely.union_all([p for p in polygons(room) if p.intersection(region).area])
        room = shapely.union_all(polygons(room if group.via else room - region))
        far = np.nan_to_num(shapely.distance(room, shapely.points(places)), nan=np.inf)
        if far.max() > _ASTRAY:
            place = shapely.Point(places[far.argmax()])
            if core.distance(place) < _ASTRAY and not region.intersects(place):
                part = min(polygons(core), key=place.distance) & place.buffer(_ASTRAY)
                raise InputError(_cut_off(scene, radius, core, part, names, region), ("to",))
            raise InputError(
                f"somebody is to enter at {spot(place)}, far from any floor outside their exit on "
                f"which a body {2 * radius:.3g} m wide has room. Mend the place or the floor.",
                ("people",),
            )
    near = shapely.buffer(shapely.points(nearest_in(room, places)), 1.1 * REACH, quad_segs=2)
    return shapely.union_all(polygons(shapely.union_all(near) & room))


def nearest_in(region: shapely.Geometry, places: np.ndarray) -> np.ndarray:
    """The point of a region that is nearest to each place, which is itself if it lies inside."""
    return shapely.get_coordinates(shapely.shortest_line(region, shapely.points(places)))[::2]


def _cut_off(
    scene: Scene,
    radius: float,
    core: shapely.Geometry,
    start: shapely.Polygon,
    names: Exits,
    region: shapely.Geometry,
) -> str:
    exits = " or ".join(names)
    problem = f"the exit {exits} at {spot(region)} cannot be reached from {spot(start)}"
    if not any(p.intersects(start) and p.intersection(region).area for p in polygons(scene.floor)):
        return f"{problem}. Open a way between them."
    side = shapely.union_all([part for part in polygons(core) if part.intersects(start)])
    narrow = [door for door in doors(scene) if door.length < 2 * radius]
    if not narrow:
        return f"{problem}: the way is narrower than a body of {2 * radius:.3g} m. Widen it."
    gap = min(narrow, key=lambda door: (door.distance(side) > 2 * radius, door.distance(region)))
    return (
        f"{problem}: the gap at {spot(gap)} is {gap.length:.3g} m wide, narrower than a body of "
        f"{2 * radius:.3g} m. Widen it, or give a smaller radius."
    )
