"""Turn a scene's file into its one spelling: JSON with every shape and variable worked out.

That text defines a run, so neither a comment nor the file's name redoes anything.
"""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import shapely

from counterflow import shipped
from counterflow.inputs.errors import InputError, under, unknown
from counterflow.inputs.textfiles import read_text
from counterflow.inputs.yamlfile import Places, parse_yaml
from counterflow.scenes.numbers import NAME, number, numbers
from counterflow.scenes.shapes import MAX_CORNERS, check_size, shape, spot

MAX_GROUPS = MAX_LINES = 64
MAX_RATE = 1000
_KEYS = ("variables", "floor", "obstacles", "areas", "groups", "lines")
_GROUP_KEYS = ("from", "to", "count", "rate", "repeat", "arrivals")
_SPELLED = '{"floor": '

#: For each spelled scene, the file that it last came from and the lines of its keys.
_origins: dict[str, tuple[str, Places]] = {}
Variables = Mapping[str, float]


def variables_of(given: str) -> dict[str, float]:
    """The variables that a scene declares, with their defaults."""
    if given.startswith(_SPELLED):
        return {}
    path, (content, places) = _loaded(given)
    with _located(str(path), places), under("variables"):
        found = {}
        for name, value in _mapping(content.get("variables")).items():
            with under(name):
                if not re.fullmatch(NAME, name):
                    raise InputError("name it with letters, digits and _.")
                found[name] = number(value, {})
        return found


def spelled(given: str, variables: Variables) -> str:
    """The spelling of a file, of a shipped name, or of a scene's own text."""
    if given.startswith(_SPELLED):
        return given
    path, (content, places) = _loaded(given)
    values = {name: variables.get(name, usual) for name, usual in variables_of(given).items()}
    with _located(str(path), places):
        text = json.dumps(_scene(content, values, path.parent), ensure_ascii=False)
    _origins[text] = str(path), places
    return text


@contextmanager
def blaming(text: str) -> Iterator[None]:
    """Name the file and the line of a spelled scene in any error."""
    with _located(*_origins.get(text, ("the scene", {}))):
        yield


@contextmanager
def _located(file: str, places: Places) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        prefixes = (error.keys[:n] for n in range(len(error.keys), 0, -1))
        place = next((places[keys] for keys in prefixes if keys in places), file)
        raise InputError(f"{place}: {error}") from None


def _loaded(given: str) -> tuple[Path, tuple[dict[str, Any], Places]]:
    if "\n" in given:
        return Path("the scene"), _parsed(given, "the scene")
    path = Path(given).expanduser()
    if re.fullmatch(r"\w{1,64}", given) and not path.exists():
        folders = (Path("config/scenes"), shipped.ROOT / "config/scenes")
        path = next((f for folder in folders if (f := folder / f"{given}.yaml").exists()), path)
    if not (text := read_text(path)).strip():
        raise InputError(f"{path}: the file is empty. Give floor, areas and groups.")
    return path, _parsed(text, str(path))


_parsed = lru_cache(maxsize=64)(parse_yaml)


def _mapping(given: Any, keys: tuple[str, ...] = ()) -> dict[str, Any]:
    if not isinstance(given or {}, Mapping):
        raise InputError("give 'name: value' lines.")
    for key in given or {} if keys else ():
        if key not in keys:
            raise InputError(unknown("key", key, keys), (key,))
    return dict(given or {})


def _needed(content: Mapping[str, Any], *keys: str) -> None:
    for key in keys:
        if not content.get(key):
            raise InputError("this key is missing; add it.", (key,))


def _named(given: Any, most: int) -> dict[str, Any]:
    """Groups and lines give their names to observables and to files."""
    named = _mapping(given)
    if len(named) > most:
        raise InputError(f"the limit is {most}. Give fewer.")
    for name in named:
        if not re.fullmatch(r"\w[\w-]{0,39}", name) or name.endswith(("_series", "_course")):
            problem = "name it with up to 40 letters, digits, _ and -, and no _series or _course."
            raise InputError(problem, (name,))
    return named


def _scene(content: dict[str, Any], variables: Variables, folder: Path) -> dict[str, Any]:
    _needed(_mapping(content, _KEYS), "floor", "areas", "groups")
    with under("floor"):
        check_size(outline := shape(content["floor"], variables, folder))
    given, obstacles = content.get("obstacles") or [], []
    is_named = isinstance(given, Mapping) and not {"box", "circle"} & set(given)
    listed = enumerate(given if isinstance(given, list) else [given])
    for name, item in dict(given).items() if is_named else listed:
        with under("obstacles", str(name)):
            obstacles.append(_on(outline, shape(item, variables, folder)))
    floor = shapely.set_precision(outline - shapely.union_all(obstacles), 1e-6).simplify(1e-6)
    if floor.is_empty or shapely.get_num_coordinates(floor) > MAX_CORNERS:
        problem = f"they must leave some floor, with at most {MAX_CORNERS:,} corners. Give fewer."
        raise InputError(problem, ("obstacles",))
    areas, groups, lines = {}, {}, {}
    with under("areas"):
        for name, item in _mapping(content["areas"]).items():
            with under(name):
                areas[name] = _on(floor, shape(item, variables, folder)).normalize().wkt
    with under("groups"):
        for name, item in _named(content["groups"], MAX_GROUPS).items():
            with under(name):
                groups[name] = _group(_mapping(item, _GROUP_KEYS), list(areas), variables)
    with under("lines"):
        for name, item in _named(content.get("lines"), MAX_LINES).items():
            with under(name):
                lines[name] = ends = numbers(item, "x1, y1, x2, y2", variables)
                if ends[:2] == ends[2:]:
                    raise InputError("give two different points.")
                _on(floor, shapely.LineString([ends[:2], ends[2:]]).buffer(1e-3))
    return {"floor": floor.normalize().wkt, "areas": areas, "groups": groups, "lines": lines}


def _on(floor: shapely.Geometry, part: shapely.Geometry) -> shapely.Geometry:
    if not floor.intersection(part).area:
        reach = "x {0:g} to {2:g} and y {1:g} to {3:g}".format(*floor.bounds)
        raise InputError(f"it lies at {spot(part)}, off the floor, which spans {reach}. Move it.")
    return part


def _group(given: dict[str, Any], areas: list[str], variables: Variables) -> dict[str, Any]:
    _needed(given, "from", "to")
    if given.get("count") is None and given.get("rate") is None:
        raise InputError("give a rate in persons a second, or a count that is there at the start.")
    group: dict[str, Any] = {"arrivals": str(given.get("arrivals") or "even").lower()}
    if group["arrivals"] not in ("even", "poisson"):
        raise InputError("give even or poisson.", ("arrivals",))
    with under("from"):
        group["from"] = _area(given["from"], areas)
    with under("to"):
        group["routes"] = _routes(given["to"], areas, variables)
        if any(group["from"] in exits for _, exits in group["routes"]):
            raise InputError("the group would leave where it starts. Give another area.")
    for key in ("count", "repeat"):
        with under(key):
            if (value := number(given.get(key) or "0", variables)) < 0:
                raise InputError(f"{value:g} is not allowed; give a number of at least 0.")
            group[key] = value
    with under("rate"):
        group["rate"] = _rates(given.get("rate") or "0", variables)
    if 0 < group["repeat"] <= group["rate"][-1][0] or 0 < group["repeat"] < 1:
        raise InputError("give at least 1 s, and more than the last time of rate.", ("repeat",))
    return group


def _area(name: Any, areas: list[str]) -> str:
    if name not in areas:
        raise InputError(unknown("area", str(name), areas))
    return str(name)


def _routes(given: Any, areas: list[str], variables: Variables) -> list[tuple[float, list[str]]]:
    """Each share, with the exits of which the nearest is taken."""
    if not isinstance(given, Mapping):
        return [
            (1, sorted({_area(n, areas) for n in (given if isinstance(given, list) else [given])}))
        ]
    shares = {_area(name, areas): number(share, variables) for name, share in given.items()}
    if min(shares.values()) < 0 or abs((total := sum(shares.values())) - 1) > 0.011:
        raise InputError(
            f"the shares add up to {sum(shares.values()):g}. Give positive ones that make 1."
        )
    return [(share / total, [name]) for name, share in shares.items() if share]


def _rates(given: Any, variables: Variables) -> list[tuple[float, float]]:
    """Each time, and the rate from then on."""
    if isinstance(given, list):
        pairs = [numbers(pair, "time, rate", variables) for pair in given]
    else:
        timed = given if isinstance(given, Mapping) else {"0": given}
        pairs = [[number(time, variables), number(rate, variables)] for time, rate in timed.items()]
    for time, rate in pairs:
        if time < 0 or not 0 <= rate <= MAX_RATE:
            raise InputError(f"give times from 0 on, and 0 to {MAX_RATE:,} persons a second.")
    return sorted(({0.0: 0.0} | {pair[0]: pair[1] for pair in pairs}).items())
