"""How walls, and the order of a single file, hold a step back, whatever the equations ask."""

from collections.abc import Iterator

from counterflow.kernels.formulas.control import Array, Variables, span, when
from counterflow.kernels.formulas.values import (
    Value,
    bits,
    clip,
    floats,
    maximum,
    minimum,
    parted,
    sqrt,
    where,
)
from counterflow.models.walkers.engine.others import NOBODY, Others, Seen, kept

_VEERING_SECONDS = 0.01


def unit(x: Value, y: Value) -> tuple[Value, Value]:
    """The direction of a vector, or zeros if it has none."""
    inverse = 1 / sqrt(x * x + y * y + 1e-30)
    return x * inverse, y * inverse


def kept_in_order(vx: Value, others: Others, radius: Value, dt: Value) -> Value:
    """In single file, no step brings two centres nearer than a radius, even if both step."""
    least = Variables(ahead=floats(NOBODY), behind=floats(NOBODY))
    for (s, ex, _), _fields in others:
        for row in parted(where(ex > 0, s, NOBODY)):
            least.ahead = minimum(least.ahead, row)
        for row in parted(where(ex < 0, s, NOBODY)):
            least.behind = minimum(least.behind, row)
    ahead, behind = (maximum(s - radius, 0) / (2 * dt) for s in (least.ahead, least.behind))
    return where(vx > ahead, ahead, where(vx < -behind, -behind, vx))


class NearWalls:
    """The walls of eight walkers. A distance here is the room that is left to the clearance."""

    def __init__(self, scratch: Array, count: Value, dt: Value) -> None:
        self._scratch, self._count = scratch, count
        self._dt, self._rate = dt.astype(float), 1 / dt.astype(float)

    def __iter__(self) -> Iterator[Seen]:
        for row in span(0, self._count):
            yield Seen(*(kept(self._scratch, row, k) for k in range(3)))

    def veered(
        self, hx: Value, hy: Value, gx: Value, gy: Value, zone: Value
    ) -> tuple[Value, Value]:
        """The part of a heading that points at the nearest wall fades over the last ``zone``.

        It does not where the way itself leads towards that wall, as at the posts of a door.
        """
        near = Variables(room=floats(zone), x=floats(zone), y=floats(zone))
        for room, ex, ey in self:
            near.x, near.y = (
                where(room < near.room, ex, near.x),
                where(room < near.room, ey, near.y),
            )
            near.room = minimum(near.room, room)
        x, y = near.x, near.y
        beside = clip(1 - 5 * (gx * x + gy * y), 0, 1)
        share = minimum((1 - near.room / zone) * beside * (self._dt / _VEERING_SECONDS), 1)
        lost = maximum(hx * x + hy * y, 0) * share
        return unit(hx - lost * x, hy - lost * y)

    def eased(self, vx: Value, vy: Value, touching: Value, stride: Value) -> tuple[Value, Value]:
        """Shorten a step that would take a body more than ``stride`` further into a wall.

        It would leap past the place where the wall turns the walker, to where the wall's push
        drowns all others. Two who have done so on opposite sides face each other for ever.
        """
        least = Variables(share=floats(1))
        for room, ex, ey in self:
            most = (maximum(room - touching, 0) + stride) * self._rate
            least.share = minimum(least.share, most / maximum(vx * ex + vy * ey, 1e-6))
        return vx * least.share, vy * least.share

    def obeyed(self, vx: Value, vy: Value) -> tuple[Value, Value]:
        """Drop the part of a step that would go too near. In a corner, shorten what is left."""
        v = Variables(x=vx, y=vy, is_held=0)
        for room, ex, ey in self:  # a test that the step need not wait for
            v.is_held |= bits(vx * ex + vy * ey - room * self._rate > 0)
        with when(v.is_held != 0):
            for room, ex, ey in self:
                excess = maximum(v.x * ex + v.y * ey - room * self._rate, 0)
                v.x, v.y = v.x - excess * ex, v.y - excess * ey
            for room, ex, ey in self:
                towards, most = v.x * ex + v.y * ey, room * self._rate
                share = where(towards > most + 1e-6, most / towards, 1)
                v.x, v.y = v.x * share, v.y * share
        return v.x, v.y
