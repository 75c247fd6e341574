"""Turn a scene's file into its one spelling: JSON with every shape and variable worked out.

That text defines a run, so neither a comment nor the file's name redoes anything.
"""

import re
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import shapely

from counterflow import shipped
from counterflow.inputs.errors import InputError, under
from counterflow.inputs.frozen import exists
from counterflow.inputs.textfiles import read_text
from counterflow.inputs.validation import validate
from counterflow.inputs.yamlfile import Places, parse_yaml
from counterflow.scenes.expressions import NAME, number
from counterflow.scenes.keys import Surroundings
from counterflow.scenes.mending import GRID, without
from counterflow.scenes.remarks import collecting, remark, spot, worded
from counterflow.scenes.scene import Scene
from counterflow.scenes.shapes import MAX_CORNERS

#: In metres. An exit or an obstacle that is no further from the floor touches it.
TOUCHING = 0.01

#: No file writes a group's routes as a list of lists, so this is never a user's own JSON.
_SPELLED = re.compile(r'\{"floor": ".*"(to|routes)": \[\[')

#: For each spelled scene, the file that it last came from and the lines of its keys.
_origins: dict[str, tuple[str, Places]] = {}
#: For each spelled scene, the warnings of its last reading.
_remarks: dict[str, list[str]] = {}


def variables_of(given: str) -> dict[str, float]:
    """The variables that a scene declares, with their defaults."""
    if _SPELLED.match(given):
        return {}
    path, (content, places) = _loaded(given)
    with _located(str(path), places), under("variables"):
        declared, found = content.get("variables") or {}, {}
        if not isinstance(declared, Mapping):
            raise InputError("give 'name: value' lines.")
        for name, value in declared.items():
            with under(name):
                if not re.fullmatch(NAME, name):
                    raise InputError("name it with letters, digits and _.")
                found[name] = number(value, {})
        return found


def spelled(given: str, variables: Mapping[str, float]) -> str:
    """The spelling of a file, of a shipped name, or of a scene's own text."""
    if _SPELLED.match(given):
        return given
    path, (content, places) = _loaded(given)
    values = {name: variables.get(name, usual) for name, usual in variables_of(given).items()}
    areas = content["areas"] if isinstance(content.get("areas"), Mapping) else {}
    around = Surroundings(values, path.parent, areas)
    with _located(str(path), places), collecting() as remarks:
        text = _fitted(validate(Scene, content, around)).spelling()
    _origins[text] = str(path), places
    _remarks[text] = worded(remarks)
    return text


def spelling_of(content: Mapping[str, Any]) -> str:
    """Of a scene that a program has made, with the keys that a file would have."""
    with collecting():
        return _fitted(
            validate(Scene, content, Surroundings({}, Path(), content["areas"]))
        ).spelling()


def last_remarks(text: str) -> list[str]:
    """What was mended or doubted when a file last gave this spelling."""
    return _remarks.get(text, [])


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
    if "\n" in given or given.startswith('{"'):
        return Path("the scene"), _parsed(given, "the scene")
    path = Path(given).expanduser()
    if re.fullmatch(r"\w{1,64}", given) and not exists(path):
        folders = (Path("config/scenes"), shipped.ROOT / "config/scenes")
        path = next((f for folder in folders if exists(f := folder / f"{given}.yaml")), path)
    if not (text := read_text(path)).strip():
        raise InputError(f"{path}: the file is empty. Give floor, areas and groups.")
    return path, _parsed(text, str(path))


_parsed = lru_cache(maxsize=64)(parse_yaml)


def _fitted(scene: Scene) -> Scene:
    """Take the obstacles out of the floor, and refuse what does not lie on it."""
    _check_on(scene.floor, scene.obstacles, "obstacles", may_touch=scene.obstacles)
    remark(
        "Obstacles at <places> only touch the floor from outside. They change nothing.",
        [part for part in scene.obstacles.values() if not scene.floor.intersection(part).area],
    )
    floor = without(scene.floor, list(scene.obstacles.values()))
    floor = shapely.set_precision(floor, GRID).simplify(GRID)
    if floor.is_empty or shapely.get_num_coordinates(floor) > MAX_CORNERS:
        problem = f"they must leave some floor, with at most {MAX_CORNERS:,} corners. Give fewer."
        raise InputError(problem, ("obstacles",))
    starts = {group.start for group in scene.groups.values()}
    _check_on(floor, scene.areas, "areas", may_touch=scene.areas.keys() - starts)
    gates = {name: gate.line for name, gate in scene.gates.items()}
    for key, lines in (("lines", scene.lines), ("gates", gates)):
        drawn = {name: shapely.LineString([ends[:2], ends[2:]]) for name, ends in lines.items()}
        _check_on(floor, {name: line.buffer(1e-3) for name, line in drawn.items()}, key)
    _check_on(floor, {name: zone.shape for name, zone in scene.zones.items()}, "zones")
    if not scene.reroute_every:  # so that a variable can compare the two kinds of way
        usual = {name: Scene.model_fields[name].default for name in ("routing", "reroute_every")}
        scene = scene.model_copy(update=usual)
    return scene.with_shapes(floor, scene.areas)


def _check_on(
    floor: shapely.Geometry,
    parts: Mapping[str, shapely.Geometry],
    key: str,
    may_touch: Container[str] = (),
) -> None:
    for name, part in parts.items():
        touches = name in may_touch and floor.distance(part) <= TOUCHING + GRID
        if not touches and not floor.intersection(part).area:
            reach = "x {0:.10g} to {2:.10g} and y {1:.10g} to {3:.10g}".format(*floor.bounds)
            problem = f"it lies at {spot(part)}, off the floor, which spans {reach}. Move it."
            raise InputError(problem, (key, name))
