"""The kinds of value that a scene's keys hold: how each is written, and how it is worked out.

A file is validated with its ``Surroundings`` as pydantic's context. A spelled scene is validated
without one, since its values are worked out already.
"""

import math
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

import shapely
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    ValidationInfo,
    model_validator,
)

from counterflow.inputs.errors import InputError, under, unknown
from counterflow.scenes.expressions import number, numbers
from counterflow.scenes.shapes import shape
from counterflow.scenes.spreads import Spread, bounded, seconds

MAX_NAMES, MAX_RATE, MAX_LISTED = 64, 1000, 100_000
_SPEEDS, _RADII = (0.01, 10, "m/s"), (0.05, 1, "m")

Exits = tuple[str, ...]


class Surroundings(NamedTuple):
    """What the values of a file can refer to."""

    variables: Mapping[str, float]
    folder: Path
    areas: Mapping[str, Any]  # as they are written


class Keys(BaseModel):
    """A key that is left empty counts as absent."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _known(cls, values: Any) -> Any:
        if not isinstance(values or {}, Mapping):
            return values
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in values or {}:
            if key not in known:
                raise InputError(unknown("key", key, known), (key,))
        return {key: value for key, value in dict(values or {}).items() if value}


def read_by(function: Callable[[Any, Surroundings], Any], written: Any) -> BeforeValidator:
    """``written`` is the type that editors are told."""

    def read(given: Any, info: ValidationInfo) -> Any:
        return function(given, info.context) if info.context else given

    return BeforeValidator(read, json_schema_input_type=written)


def _amount(given: Any, around: Surroundings) -> float:
    if (value := number(given, around.variables)) < 0:
        raise InputError(f"{value:g} is not allowed; give a number of at least 0.")
    return value


def within(least: float, most: float, unit: str) -> BeforeValidator:
    """Reads a number that has limits."""

    def read(given: Any, around: Surroundings) -> float:
        if not least <= (value := number(given, around.variables)) <= most:
            raise InputError(f"{value:g} is not allowed; give {least:g} to {most:g} {unit}.")
        return value

    return read_by(read, Number)


def _count(given: Any, around: Surroundings) -> float:
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", str(given).strip()):
        raise InputError(f"'{given}' is ambiguous. Write a number with no thousands separator.")
    return _amount(given, around)


def area_name(name: Any, around: Surroundings) -> str:
    if not isinstance(name, str) or name not in around.areas:
        raise InputError(unknown("area", str(name), around.areas))
    return name


def _areas(given: Any, around: Surroundings) -> list[str]:
    return sorted(
        {area_name(name, around) for name in (given if isinstance(given, list) else [given])}
    )


def _one_of(*words: str) -> Callable[[Any, Surroundings], str]:
    def read(given: Any, _: Surroundings) -> str:
        if (word := str(given).lower()) not in words:
            raise InputError(f"give {' or '.join(words)}.")
        return word

    return read


def _routes(given: Any, around: Surroundings) -> list[tuple[float, list[str]]]:
    if not isinstance(given, Mapping):
        return [(1, _areas(given, around))]
    shares = {
        area_name(name, around): number(share, around.variables) for name, share in given.items()
    }
    total = sum(shares.values())
    if min(shares.values()) < 0 or abs(total - 1) > 0.011:
        raise InputError(f"the shares add up to {total:g}. Give positive ones that make 1.")
    return [(share / total, [name]) for name, share in shares.items() if share]


def _rates(given: Any, around: Surroundings) -> list[tuple[float, float]]:
    if not isinstance(given, list):
        given = list(map(list, given.items())) if isinstance(given, Mapping) else [["0", given]]
    rates = {0.0: 0.0}
    for pair in given:
        time, rate = numbers(pair, "time, rate", around.variables)
        if time < 0 or not 0 <= rate <= MAX_RATE:
            raise InputError(f"give times from 0 on, and 0 to {MAX_RATE:,} persons a second.")
        rates[time] = rate
    return sorted(rates.items())


def _people(given: Any, around: Surroundings) -> list[list[float]]:
    if not isinstance(given, list) or len(given) > MAX_LISTED:
        raise InputError(f"give a list of up to {MAX_LISTED:,} people, each as [time, x, y].")
    people = []
    for place, row in enumerate(given):
        with under(str(place)):
            is_moving = isinstance(row, list) and len(row) > 3
            names = "time, x, y, vx, vy" if is_moving else "time, x, y"
            people.append([*numbers(row, names, around.variables), 0.0, 0.0][:5])
            if people[-1][0] < 0 or math.hypot(*people[-1][3:]) > _SPEEDS[1]:
                raise InputError(f"give a time from 0 on, and at most {_SPEEDS[1]} m/s.")
    return sorted(people, key=lambda person: person[0])


def _line(given: Any, around: Surroundings) -> list[float]:
    ends = numbers(given, "x1, y1, x2, y2", around.variables)
    if ends[:2] == ends[2:]:
        raise InputError("give two different points.")
    return ends


def _shape(given: Any, info: ValidationInfo) -> shapely.Geometry:
    if not info.context:
        return shapely.from_wkt(given)
    key = "zones" if info.field_name == "shape" else info.field_name or ""
    return shape(given, info.context.variables, info.context.folder, key)


def _is_file(given: Mapping[str, Any]) -> bool:
    """An obstacle may also have the name ``file``."""
    name = given.get("file")
    return isinstance(name, str) and not name.rstrip().endswith(")")


def _obstacles(given: Any, _: Surroundings) -> Mapping[str, Any]:
    """By name, or else by number."""
    if isinstance(given, Mapping) and not {"box", "circle"} & set(given) and not _is_file(given):
        return given
    return {str(k): item for k, item in enumerate(given if isinstance(given, list) else [given])}


def checked_names(given: Any) -> Any:
    """Groups and lines give their names to observables and to files."""
    names = given if isinstance(given, Mapping) else ()
    if len(names) > MAX_NAMES:
        raise InputError(f"the limit is {MAX_NAMES}. Give fewer.")
    for name in names:
        if not re.fullmatch(r"\w[\w-]{0,39}", name) or name.endswith(("_series", "_course")):
            problem = "name it with up to 40 letters, digits, _ and -, and no _series or _course."
            raise InputError(problem, (name,))
    return given


# As they are written. Text in place of a number is an expression of variables.
Number = float | str
Two = Annotated[list[Number], Field(min_length=2, max_length=2)]
_Three = Annotated[list[Number], Field(min_length=3, max_length=3)]
_Four = Annotated[list[Number], Field(min_length=4, max_length=4)]
_Box = Annotated[_Four, Field(description="[xmin, ymin, xmax, ymax] in metres")]
_Circle = Annotated[_Three, Field(description="[x, y, radius] in metres")]
_File = dict[Literal["file", "layer", "unit"], str | int | list[str | int]]
_Single = str | _File | dict[Literal["box"], _Box] | dict[Literal["circle"], _Circle]
_Spread = Number | dict[Literal["uniform", "normal", "lognormal"], Two]
_Shape = _Single | list[_Single | list[Any]]

Amount = Annotated[float, read_by(_amount, Number)]
Speed = Annotated[Spread | None, read_by(lambda v, a: bounded(v, a.variables, _SPEEDS), _Spread)]
Radius = Annotated[Spread | None, read_by(lambda v, a: bounded(v, a.variables, _RADII), _Spread)]
Seconds = Annotated[Spread | None, read_by(lambda v, a: seconds(v, a.variables), _Spread)]
AreaNames = Annotated[Exits, read_by(_areas, str | list[str])]
Routing = Annotated[str, read_by(_one_of("shortest", "quickest"), Literal["shortest", "quickest"])]
Count = Annotated[float, read_by(_count, Number)]
AreaName = Annotated[str, read_by(area_name, str)]
Arrivals = Annotated[str, read_by(_one_of("even", "poisson"), Literal["even", "poisson"])]
Line = Annotated[list[float], read_by(_line, _Four)]
#: Each share, with the exits of which the nearest is taken.
Routes = Annotated[
    tuple[tuple[float, Exits], ...], read_by(_routes, str | list[str] | dict[str, Number])
]
#: Each time, and the rate from then on.
Rates = Annotated[
    tuple[tuple[float, float], ...], read_by(_rates, Number | dict[str, Number] | list[Two])
]
#: Each one's time, x, y, vx and vy of entry, in the order in which they come.
ListedPeople = Annotated[
    tuple[tuple[float, float, float, float, float], ...], read_by(_people, list[list[Number]])
]
Shape = Annotated[
    shapely.Geometry,
    PlainValidator(_shape, json_schema_input_type=_Shape),
    PlainSerializer(lambda geometry: geometry.normalize().wkt),
]
Obstacles = Annotated[dict[str, Shape], read_by(_obstacles, _Shape | dict[str, _Shape])]
