"""One step of all walkers, eight at a time.

These functions write the code of a step round a model's formulas; see ``kernels.formulas``. A plain
``if`` here is decided while it is written, so what a model does not use costs it nothing.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from counterflow.kernels.formulas.assuming import assuming_less
from counterflow.kernels.formulas.control import Variables, either, finish, span, when
from counterflow.kernels.formulas.formula import Formula
from counterflow.kernels.formulas.values import (
    LANES,
    Value,
    bits,
    constants,
    floats,
    folded,
    maximum,
    minimum,
    parted,
    rint,
    sqrt,
    where,
)
from counterflow.models.walkers.engine import crowd as c
from counterflow.models.walkers.engine.equations import Formulas
from counterflow.models.walkers.engine.holding import NearWalls, kept_in_order, unit
from counterflow.models.walkers.engine.myself import Myself, drawn, evenly, moved, planes_of, spot
from counterflow.models.walkers.engine.others import (
    NOBODY,
    Layout,
    Others,
    Seen,
    keep,
    layout,
    write_records,
)
from counterflow.models.walkers.engine.walls import Nearest, nearest, nearest_along_x
from counterflow.models.walkers.names import OTHER

#: The noise in a walker's way forgets itself in so many seconds.
NOISE_SECONDS = 1.0
#: Bodies that are closer than so many metres may touch, for all that rounding can tell.
_NEARLY = 1e-5
_FROM_PLACES = (*Seen._fields, "contact", "is_corner")


class Design(NamedTuple):
    """All that the code of a step depends on."""

    formulas: Formulas
    radii_differ: bool
    in_file: bool
    wavers: bool
    keeps_a_side: bool
    veers: bool
    eases: bool
    has_parts: bool
    #: How many of a corridor's walls can matter to one walker. It is 0 on any other floor.
    corridor_walls: int

    @property
    def fields(self) -> Layout:
        """What is read of another walker, beside its place."""
        stored = [n for n in (*OTHER, *self.formulas.own) if n not in _FROM_PLACES]
        apart, touching = (
            [name for name in stored if f"other.{name}" in reads]
            for reads in (_apart(self.formulas.push).reads, self.formulas.push.reads)
        )
        always = ["radius"] * self.radii_differ + ["gx", "gy"] * self.keeps_a_side + apart
        return layout(always, touching)


class Numbers(NamedTuple):
    """What a step needs of the parameters. ``dt`` is that of a part."""

    dt: np.float32
    radius: np.float32
    clearance: np.float32
    clearance_a_radius: np.float32
    noise: np.float32
    keep_right: np.float32
    veering: np.float32
    wall_stride: np.float32
    parts_a_metre: np.float32
    impossible_speed: np.float32
    origin: tuple[float, float]
    constants: tuple[np.float32, ...]


@lru_cache(maxsize=64)
def _apart(formula: Formula) -> Formula:
    return assuming_less(formula, "other.contact", "other.distance")


def greet(formulas: Formulas, crowd: Any, lists: Any, records: Any, p: Any) -> None:
    """Write the code that gives newcomers, who have the last slots, their own values."""
    count = crowd.counts[c.PRESENT]
    first = count - crowd.counts[c.NEWCOMERS]
    for i in span(first & -LANES, count, LANES):
        me, is_new = Myself(crowd, lists, p, formulas.own, i), constants(range(LANES)) + i >= first
        me.values["chance"] = evenly(drawn(crowd)[0])
        me.apply(formulas.start, list(p.constants), {})
        for name in formulas.own:
            me.planes[name].store(i, where(is_new, me.values[name], me.planes[name].load(i)))
    crowd.counts[c.NEWCOMERS] = 0
    finish(1)


def step(design: Design, crowd: Any, lists: Any, records: Any, p: Any) -> None:
    """Write the code of a step, or of a part of one. It returns 0 if a speed is impossible.

    The next step is taken in parts where deep overlaps would make it unstable.
    """
    counts, planes = crowd.counts, planes_of(crowd, design.formulas.own)
    write_records(crowd, records, design.fields, planes)
    worst = Variables(overlap=floats(0), is_far=0, is_wild=0)
    for i in span(0, counts[c.PRESENT], LANES):
        _Eight(design, crowd, lists, records, p, i, worst).walk()
    counts[c.IS_LISTED] = worst.is_far == 0
    with when(worst.is_wild != 0):
        finish(0)
    counts[c.PART] += 1
    with when(counts[c.PART] == counts[c.PARTS]):
        counts[c.PART], counts[c.STEP] = 0, counts[c.STEP] + 1
        if design.has_parts:
            counts[c.PARTS] = 1 + (folded(worst.overlap, maximum) * p.parts_a_metre).astype(int)
    finish(1)


class _Eight:
    """The step of the walkers from slot ``i`` on."""

    def __init__(
        self, design: Design, crowd: Any, lists: Any, records: Any, p: Any, i: Value, worst: Any
    ) -> None:
        self.design, self.crowd, self.lists, self.p, self.i = design, crowd, lists, p, i
        self.worst, self.is_live = worst, c.in_use(crowd, i)
        self.others = Others(crowd, lists, records, design.fields, i, design.radii_differ)
        self.me = Myself(crowd, lists, p, design.formulas.own, i)
        self.radius, self.clearance = p.radius, p.clearance
        if design.radii_differ:
            self.radius = self.me.values["radius"]
            self.clearance += p.clearance_a_radius * (self.radius - p.radius)

    def walk(self) -> None:
        design, formulas, p, me = self.design, self.design.formulas, self.p, self.me.values
        is_turned = design.wavers or design.keeps_a_side
        if is_turned or "me.chance" in formulas.reads:
            me["chance"], kick = map(evenly, drawn(self.crowd))
        if is_turned:
            me["gx"], me["gy"] = self._turned_way(kick)
        felt = Variables(x=floats(0), y=floats(0))
        self._feel_walls(felt)
        self._feel_others(felt)
        new = self.me.apply(formulas.move, p.constants, {"felt.x": felt.x, "felt.y": felt.y})
        vx, vy = 0.0 + new["x"], floats(0) if design.in_file else 0.0 + new["y"]
        (hx, hy), walls = unit(vx, vy), NearWalls(self.lists.scratch, self.others.first, p.dt)
        if formulas.pace:
            speed = self.me.apply(formulas.pace, p.constants, {"gap": self._gap(hx, hy)})["speed"]
            if design.veers:
                hx, hy = walls.veered(
                    hx, hy, me["gx"], me["gy"], p.veering + (self.clearance - p.clearance)
                )
            vx, vy = hx * speed, hy * speed
            if design.eases:
                vx, vy = walls.eased(vx, vy, self.radius - self.clearance, p.wall_stride)
        if design.in_file:
            vx = kept_in_order(vx, self.others, p.radius, p.dt)
        changed = {name: me[name] for name in formulas.own}
        if formulas.reads & {"me.hx", "me.hy", "other.hx", "other.hy"}:
            changed |= {"hx": hx, "hy": hy}
        for name, value in changed.items():
            self.me.planes[name].store(self.i, value)
        self._stride(*(where(self.is_live, v, 0) for v in walls.obeyed(vx, vy)))

    def _turned_way(self, kick: Value) -> tuple[Value, Value]:
        """Noise, and the preference for a side, turn the way that a model is given."""
        p, gx, gy, turn = self.p, self.me.values["gx"], self.me.values["gy"], floats(0)
        if self.design.wavers:
            kept = 1 - p.dt.astype(float) / NOISE_SECONDS
            plane = self.crowd.real[c.TURN]
            turn = plane.load(self.i) * kept + kick * (p.noise * sqrt(3 * (1 - kept * kept)))
            plane.store(self.i, turn)
        if self.design.keeps_a_side:
            found = Variables(meets=gx > 2)
            for (s, ex, ey), other in self.others:
                is_oncoming = gx * other["gx"] + gy * other["gy"] < -0.5
                for row in parted((s < NOBODY) & is_oncoming & (gx * ex + gy * ey > 0)):
                    found.meets |= row
            turn = where(found.meets, turn - p.keep_right, turn)
        return unit(gx - turn * gy, gy + turn * gx)

    def _feel_walls(self, felt: Any) -> None:
        lists, (x, y) = self.lists, (spot(self.crowd, self.i, axis) for axis in range(2))
        if count := self.design.corridor_walls:
            with when(self.others.first > 0):
                self._feel_wall(nearest_along_x(lists.size[1], y, count), 0, felt)
            return
        is_within = self.crowd.whole[c.GROUP].load(self.i) < c.BEYOND
        x, first = where(is_within, x, -NOBODY), lists.edges[self.i >> 2]  # far from every wall
        for row in span(0, self.others.first):
            self._feel_wall(nearest(lists.walls.rows[lists.entries[first + row]], x, y), row, felt)

    def _feel_wall(self, wall: Nearest, row: Any, felt: Any) -> None:
        formulas, is_felt = self.design.formulas, wall.is_felt & (wall.distance < self.lists.reach)
        other = dict.fromkeys((*OTHER, *formulas.own), 0) | wall._asdict()
        other |= {"contact": self.radius, "group": -1}
        depth = where(is_felt & self.is_live, self.radius - wall.distance, -1)
        for formula in self._by_touch(formulas.wall, depth):
            self._add(formula, other, is_felt, felt)
        seen = maximum(wall.distance - self.clearance, 0), wall.ex, wall.ey
        for k, vectors in enumerate(zip(*map(parted, seen), strict=True)):
            keep(self.lists.scratch, row + k, *vectors)

    def _feel_others(self, felt: Any) -> None:
        depth = self.radius * (1 if self.design.radii_differ else 2) - self.others.closest
        for formula in self._by_touch(self.design.formulas.push, depth):
            for seen, fields in self.others:
                other = fields | seen._asdict() | {"contact": self._contact(fields), "is_corner": 0}
                self._add(formula, other, seen.distance < NOBODY, felt)

    def _by_touch(self, formula: Formula, depth: Value) -> Iterator[Formula]:
        """A branch for bodies that overlap, and one with a shorter formula where none does."""
        apart = _apart(formula)
        if len(apart.steps) == len(formula.steps) and not self.design.has_parts:
            yield formula
            return
        with either(bits(depth > -_NEARLY) != 0) as (touching, clear):
            with touching:
                for row in parted(depth):
                    self.worst.overlap = maximum(self.worst.overlap, row)
                yield formula
            with clear:
                yield apart

    def _add(self, formula: Formula, other: dict[str, Any], is_felt: Value, felt: Any) -> None:
        given = {f"other.{name}": value for name, value in other.items()}
        push = self.me.apply(formula, self.p.constants, given)
        for x, y in zip(*(parted(where(is_felt, push[axis], 0)) for axis in "xy"), strict=True):
            felt.x, felt.y = felt.x + x, felt.y + y

    def _contact(self, fields: dict[str, Value]) -> Value:
        return self.radius + (fields["radius"] if self.design.radii_differ else self.radius)

    def _gap(self, hx: Value, hy: Value) -> Value:
        """The free distance to the nearest one who stands in the way of the heading."""
        least = Variables(gap=floats(NOBODY - 2 * self.radius))
        for (s, ex, ey), fields in self.others:
            contact = self._contact(fields)
            is_in_way = (hx * ex + hy * ey >= 0) & (abs(s * (hx * ey - hy * ex)) <= contact)
            for row in parted(where(is_in_way, s - contact, NOBODY)):
                least.gap = minimum(least.gap, row)
        return least.gap

    def _stride(self, vx: Value, vy: Value) -> None:
        crowd, i, p, since = self.crowd, self.i, self.p, []
        for axis, (v, size) in enumerate(((vx, crowd.unit_x), (vy, crowd.unit_y))):
            counts = crowd.whole[c.X + axis].load(i) + rint(v * (p.dt / size)).astype(np.int32)
            crowd.whole[c.X + axis].store(i, counts)
            crowd.real[c.VX + axis].store(i, v)
            since.append(moved(crowd, i, axis, counts))
        (dx, dy), skin = since, self.lists.skin
        self.worst.is_far |= bits((dx * dx + dy * dy > skin * skin / 4) & self.is_live)
        self.worst.is_wild |= bits(~(vx * vx + vy * vy < p.impossible_speed * p.impossible_speed))
