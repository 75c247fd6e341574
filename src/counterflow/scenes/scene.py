"""A scene's keys: the one source of its checks, its defaults and its schema for editors."""

import json
import math
from bisect import bisect_left
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Annotated, Any, Self

import shapely
from pydantic import BeforeValidator, Field, ValidationInfo, model_validator

from counterflow.inputs.errors import InputError, unknown
from counterflow.plotting.floor_plan import FloorPlan, Ring, ShownGate, ShownZone
from counterflow.scenes import keys
from counterflow.scenes.fittings import Gate, Hours, Zone
from counterflow.scenes.keys import Exits, Keys


class Stop(Keys):
    """A waypoint. It is reached on entering its area."""

    area: keys.AreaNames = Field(description="An area, or a list to take the nearest of.")
    wait: keys.Seconds = Field(None, description="People stay there for so many seconds.")


def _stops(given: Any, _: keys.Surroundings) -> list[Any]:
    if len(stops := given if isinstance(given, list) else [given]) > keys.MAX_NAMES:
        raise InputError(f"the limit is {keys.MAX_NAMES} waypoints. Give fewer.")
    return [stop if isinstance(stop, Mapping) else {"area": stop} for stop in stops]


_Via = Annotated[tuple[Stop, ...], keys.read_by(_stops, str | Stop | list[str | list[str] | Stop])]


class Group(Keys):
    """People who share where they come from and where they go."""

    start: keys.AreaName = Field("", alias="from", description="The area in which they appear.")
    routes: keys.Routes = Field(
        alias="to",
        description="The area in which they leave, a list to take the nearest of, or shares.",
    )
    count: keys.Count = Field(0, description="How many are there at the start.")
    rate: keys.Rates = Field(
        ((0, 0),),
        description="How many arrive each second; or times, each with the rate from then on.",
    )
    repeat: keys.Amount = Field(0, description="The rates begin again after so many seconds.")
    arrivals: keys.Arrivals = Field(
        "even", description="Whether they come evenly or independently."
    )
    desired_speed: keys.Speed = Field(None, description="Their own, in place of the model's.")
    radius: keys.Radius = Field(None, description="Their own, in place of the model's.")
    delay: keys.Seconds = Field(None, description="They stand for so many seconds at first.")
    via: _Via = Field((), description="The waypoints that they visit on the way, in order.")
    people: keys.ListedPeople = Field(
        (),
        description="Each one's entry as [time, x, y] or [time, x, y, vx, vy], in place of from.",
    )
    scatter: Annotated[float, keys.within(0, 0.5, "m")] = Field(
        0, description="In each run, the listed places are shifted at random by up to so much."
    )

    @model_validator(mode="wrap")
    @classmethod
    def _makes_sense(
        cls, values: Any, read: Callable[[Any], "Group"], info: ValidationInfo
    ) -> "Group":
        given = cls._known(values)  # type: ignore[operator]
        if isinstance(given, Mapping) and not given.keys() & {"from", "people"}:
            raise InputError("this key is missing; name an area, or list the people.", ("from",))
        group = read(values)
        if group.people:
            for key in (
                k for k in ("from", "count", "rate", "repeat", "arrivals") if values.get(k)
            ):
                raise InputError("the list of people says who enters where. Remove this.", (key,))
        elif group.scatter:
            raise InputError("this applies only to a list of people. Remove it.", ("scatter",))
        elif info.context and values.get("count") is None and values.get("rate") is None:
            raise InputError(
                "give a rate in persons a second, or a count that is there at the start."
            )
        if not group.via and any(group.start in exits for _, exits in group.routes):
            raise InputError("the group would leave where it starts. Give another area.", ("to",))
        if 0 < group.repeat <= group.rate[-1][0] or 0 < group.repeat < 1:
            raise InputError("give at least 1 s, and more than the last time of rate.", ("repeat",))
        return group

    def present(self, demand: float) -> int:
        """How many are there at the start."""
        return math.floor(round(self.count * demand, 6) + 0.5)

    def schedule(self, until: float) -> tuple[list[float], list[float]]:
        """Times from 0 to the end of one round, and how many have come by each at a demand of 1."""
        end = self.repeat or until
        times = [time for time, _ in self.rate if time < end] + [end]
        totals = [0.0]
        for (begin, stop), (_, rate) in zip(pairwise(times), self.rate, strict=False):
            totals.append(totals[-1] + rate * (stop - begin))
        return times, totals

    def coming(self, demand: float, until: float) -> float:
        """How many are expected to arrive up to a time."""
        if self.people:
            return bisect_left(self.people, (until,))
        rounds, rest = divmod(until, self.repeat) if self.repeat else (0, until)
        times, totals = self.schedule(until)
        spans = zip(pairwise(times), self.rate, strict=False)
        partly = sum(
            rate * (min(stop, rest) - min(begin, rest)) for (begin, stop), (_, rate) in spans
        )
        return demand * (rounds * totals[-1] + partly)

    def ends_by(self, time: float) -> bool:
        """Whether nobody arrives after that."""
        if self.people:
            return self.people[-1][0] < time
        last = self.rate[-1]
        return not any(rate for _, rate in self.rate) or (
            not self.repeat and not last[1] and last[0] <= time
        )


class Scene(Keys):
    """A floor plan in metres, and who goes where."""

    variables: dict[str, float | str] = Field(
        {}, exclude=True, description="Named numbers, which become parameters of the model."
    )
    floor: keys.Shape = Field(description="The shape on which people can walk.")
    obstacles: keys.Obstacles = Field(
        {}, exclude=True, description="Shapes that are taken out of the floor."
    )
    areas: dict[str, keys.Shape] = Field(description="Named shapes in which people start or leave.")
    groups: Annotated[dict[str, Group], BeforeValidator(keys.checked_names)] = Field(
        description="Named groups of people."
    )
    lines: Annotated[dict[str, keys.Line], BeforeValidator(keys.checked_names)] = Field(
        {}, description="Named lines, as [x1, y1, x2, y2], that count the people who pass."
    )
    walk_on: Annotated[float, keys.within(0, 10, "s")] = Field(
        0, description="For so many seconds, those who have left still hold up those behind them."
    )
    zones: dict[str, Zone] = Field({}, description="Named shapes that change the desired speed.")
    gates: Annotated[dict[str, Gate], BeforeValidator(keys.checked_names)] = Field(
        {}, description="Named lines at which people queue to be let through."
    )
    exits: dict[str, Hours] = Field({}, description="When exits open and close, by their areas.")
    routing: keys.Routing = Field("shortest", description="The quickest way avoids queues.")
    reroute_every: Annotated[float, keys.within(0, 600, "s")] = Field(
        2, description="The quickest ways are found anew after so many seconds; with 0, never."
    )

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        used = [name for names in self.destinations for name in names]
        for name in (name for name in self.exits if name not in used):
            raise InputError(unknown("exit", name, dict.fromkeys(used)), ("exits", name))
        if "reroute_every" in self.model_fields_set and self.routing != "quickest":
            problem = "this has no effect on the shortest way. Add routing: quickest, or remove it."
            raise InputError(problem, ("reroute_every",))
        if max(len(self.counted), sum(g.count for g in self.gates.values())) > keys.MAX_NAMES:
            problem = f"the limit is {keys.MAX_NAMES}, with the lines. Give fewer."
            raise InputError(problem, ("gates",))
        return self

    # What is computed from a scene is cached by its identity.
    __hash__, __eq__ = object.__hash__, object.__eq__

    def with_shapes(self, floor: shapely.Geometry, areas: dict[str, shapely.Geometry]) -> "Scene":
        """Unlike a copy, it keeps nothing that was computed from the old shapes."""
        given = {name: getattr(self, name) for name in self.model_fields_set}
        given.update(floor=floor, areas=areas)
        return self.model_construct(**given)

    def spelling(self) -> str:
        """The text that defines a run. It omits defaults, so a new key changes no random number."""
        content = self.model_dump(by_alias=True, exclude_defaults=True)
        return json.dumps(content, ensure_ascii=False)

    @cached_property
    def destinations(self) -> list[Exits]:
        """Each set of exits that somebody heads for."""
        return list(dict.fromkeys(e for group in self.groups.values() for _, e in group.routes))

    @cached_property
    def waypoints(self) -> list[Exits]:
        """Each set of areas that somebody visits on the way."""
        return list(dict.fromkeys(s.area for group in self.groups.values() for s in group.via))

    def target_of(self, stop: Stop) -> int:
        """Targets are numbered with the destinations first."""
        return len(self.destinations) + self.waypoints.index(stop.area)

    @cached_property
    def counted(self) -> dict[str, list[float]]:
        """The lines at which people are counted. A gate is one, unless a line has its name."""
        return self.lines | {n: g.line for n, g in self.gates.items() if n not in self.lines}

    def changes_of(self, name: str) -> tuple[float, ...]:
        """The times at which an exit closes and opens, in turn."""
        return self.exits[name].changes if name in self.exits else ()

    @property
    def has_hours(self) -> bool:
        """Whether anything opens or closes."""
        return any(hours.changes for hours in (*self.exits.values(), *self.gates.values()))

    @property
    def has_pauses(self) -> bool:
        """Whether anybody has a delay or a waypoint."""
        return any(group.delay or group.via for group in self.groups.values())

    @property
    def has_lists(self) -> bool:
        """Whether any group lists its people."""
        return any(group.people for group in self.groups.values())

    @property
    def is_guided(self) -> bool:
        """Whether anybody does more than walk the shortest way to an exit at their own speed."""
        fittings = self.zones or self.gates or self.exits
        return bool(self.has_pauses or fittings or self.routing != "shortest")

    @property
    def peopled(self) -> list[Group]:
        """The groups of which anybody comes, or all if there is none."""
        groups = list(self.groups.values())
        return [g for g in groups if g.count or g.people or any(r for _, r in g.rate)] or groups

    def range_of(self, key: str, usual: tuple[float, float]) -> tuple[float, float]:
        """The least and the most of a value that groups may have of their own."""
        spreads = (getattr(group, key) for group in self.peopled)
        least, most = zip(*(own.range if own else usual for own in spreads), strict=True)
        return min(least), max(most)

    @cached_property
    def rings(self) -> list[Ring]:
        """The walls, each ring with the floor on its left."""
        return [ring for part in polygons(self.floor) for ring in _rings(part)]

    def floor_plan(self, radius: float, dt: float) -> FloorPlan:
        holes = [tuple(ring.coords) for part in polygons(self.floor) for ring in part.interiors]
        areas = [
            (name, tuple((part if part.buffer(-0.1) else part.buffer(0.1)).exterior.coords))
            for name, area in self.areas.items()
            for part in polygons(area & self.floor) or polygons(area & self.floor.buffer(0.3))
        ]
        lines = tuple((name, ((a, b), (c, d))) for name, (a, b, c, d) in self.lines.items())
        rings, groups = tuple(self.rings), tuple(self.groups)
        plan = self.floor.bounds, tuple(holes), rings, radius, dt, groups, tuple(areas), lines
        zones = [
            ShownZone(name, _rings(part), zone.factors, zone.direction)
            for name, zone in self.zones.items()
            for part in polygons(zone.shape & self.floor)
        ]
        gates = [
            ShownGate(name, ((a, b), (c, d)), gate.count, gate.one_way, gate.changes)
            for name, gate in self.gates.items()
            for a, b, c, d in [gate.line]
        ]
        waypoints = tuple(dict.fromkeys(name for names in self.waypoints for name in names))
        hours = tuple((name, own.changes) for name, own in self.exits.items())
        return FloorPlan(*plan, tuple(zones), tuple(gates), waypoints, hours)


def _rings(part: shapely.Polygon) -> tuple[Ring, ...]:
    part = shapely.geometry.polygon.orient(part)
    return tuple(tuple(ring.coords) for ring in (part.exterior, *part.interiors))


@lru_cache(maxsize=256)
def scene_of(text: str) -> Scene:
    """From its spelling, in which the obstacles are already out of the floor."""
    content = json.loads(text)
    for group in content["groups"].values():
        if "routes" in group:  # as older datasets hold it
            group["to"] = group.pop("routes")
    return Scene.model_validate(content)


def polygons(geometry: shapely.Geometry) -> list[shapely.Polygon]:
    """The parts that have an area."""
    return [part for part in shapely.get_parts(shapely.get_parts(geometry)) if part.area > 0]


def holds(shape: shapely.Geometry, x: Any, y: Any) -> Any:
    """Which of some points lie inside a shape."""
    shapely.prepare(shape)
    return shapely.contains_xy(shape, x, y)
