"""Refuse a corridor, a single file or a torus that the walkers cannot use."""

from collections.abc import Mapping
from typing import Any

from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import read_value
from counterflow.models.walkers.packing import most, packing_of

MAX_WALKERS = 4_000_000
MAX_PAIRS = 400_000_000
#: A single file counts as 1 m wide, so its density is per metre and its flux per second.
_SINGLE_FILE = {"width": 1, "right_fraction": 1}


def with_single_file(schema: Any, values: Mapping[str, Any]) -> Mapping[str, Any]:
    """The values with all that follows from ``boundary=single_file``, if they have that."""
    given = {name: value for name, value in values.items() if value is not None}
    if read_value(schema, "boundary", given.get("boundary", "walls")) != "single_file":
        return values
    for name, value in (_SINGLE_FILE | {"angle_spread": 0}).items():
        if (
            name in given
            and schema.is_engines(name)
            and read_value(schema, name, given[name]) != value
        ):
            raise InputError("this has no effect in single file. Remove it.", (name,))
    return {**values, **_SINGLE_FILE}


def check_corridor(p: Any) -> None:
    """``p`` is a model's ``WalkerParameters``."""
    options, radius = p.engine_options, p.extreme_radii[1]
    if p.count is not None and p.density is not None:
        raise InputError("give either count or density, not both.", ("density",))
    if options.crossing_angle != 180 and not options.is_torus:
        problem = "between walls, streams can only meet head-on. Add boundary=torus."
        raise InputError(problem, ("crossing_angle",))
    if p.width < 2 * radius - 1e-12 and not options.is_single_file:
        raise InputError(f"a walker is {2 * radius:g} m wide. Give at least that.", ("width",))
    joined = [("length", "long", "Lengthen"), ("width", "wide", "Widen")][: 1 + options.is_torus]
    floor = "torus" if options.is_torus else "corridor"
    for side, adjective, mend in joined:
        if getattr(p, side) < 2 * p.reach:
            raise InputError(
                f"walkers feel one another up to {p.reach:.3g} m away, and the {floor} must be "
                f"twice as {adjective}. {mend} it, or give a smaller cutoff.",
                (side,),
            )
        if 2 * p.top_speed * p.dt >= getattr(p, side):
            problem = (
                f"one step would go half-way round the {floor}. Give less, or {mend.lower()} it."
            )
            raise InputError(problem, ("dt",))
    key, area = "density" if p.count is None else "count", p.length * p.width
    if p.pedestrians > (room := most(packing_of(p))):
        size = f"up to {radius:g}" if options.radius_spread else f"{radius:g}"
        raise InputError(
            f"{p.pedestrians:,} walkers of radius {size} m do not fit; at most {room:,} do, or "
            f"{room / area:.3g} a {'square ' * (not options.is_single_file)}metre. "
            "Give fewer, or a smaller radius.",
            (key,),
        )
    if p.pedestrians > MAX_WALKERS or p.pairs > MAX_PAIRS:
        raise InputError(
            f"the limits are {MAX_WALKERS:,} walkers and {MAX_PAIRS:,} pairs within the cutoff. "
            "Give fewer.",
            (key,),
        )
