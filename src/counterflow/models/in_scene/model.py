"""A model as it is in some scenes: with their variables, groups and lines."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pydantic import create_model

from counterflow.inputs.errors import InputError
from counterflow.models.contract import RESERVED, Model, Profile
from counterflow.models.in_scene.observables import YIELDING, scene_observables
from counterflow.models.in_scene.parameters import SceneParameters
from counterflow.models.parameters import parameter
from counterflow.plotting.floor_plan import FloorPlan


def in_scenes(model: Model, scenes: Sequence[str]) -> Model:
    """``scenes`` are files, or scenes that have been read."""
    from counterflow.scenes.doubts import doubts
    from counterflow.scenes.reading import spelled, variables_of  # shapely is slow to import
    from counterflow.scenes.resolution import MAP_CELLS, nodes
    from counterflow.scenes.scene import scene_of
    from counterflow.scenes.settings import COURSES, MOMENTS, QUANTILES

    variables: dict[str, float] = {}
    groups: dict[str, Any] = {}
    lines: dict[str, Any] = {}
    gates: dict[str, Any] = {}
    has_lists = False
    for given in scenes:
        variables |= variables_of(given)
        scene = scene_of(spelled(given, {}))
        groups |= scene.groups
        lines |= scene.counted
        gates |= scene.gates
        has_lists |= scene.has_lists
    observables = scene_observables(groups, lines, gates, has_lists)
    profiles = {"density_map": Profile("mean density", "1/m²", ("map_x", "map_y"), MAP_CELLS**2)}
    for name in groups:
        about = f"travel time of {name}"
        profiles[f"travel_times_{name}"] = Profile(about, "s", ("rank",), len(QUANTILES))
    courses = COURSES | {f"crossed_{name}": f"people across {name}" for name in lines}
    profiles |= {
        f"{n}_course": Profile(about, "1", ("moment",), MOMENTS) for n, about in courses.items()
    }
    yielding = getattr(model.parameters, "names_for_scenes", ())
    for name in variables:
        if (
            RESERVED.fullmatch(name)
            or name in {*model.parameters.model_fields, *profiles} - set(yielding)
            or (name in observables and not name.startswith(YIELDING))
            or hasattr(model.parameters, name)
        ):
            raise InputError(f"the variable '{name}' has a name that is taken. Rename it.")
    meaning = "a variable of the scene; unless it is given, it has the value in the scene's file"
    fields: dict[str, Any] = {
        name: (float | None, parameter(None, name, meaning=meaning)) for name in variables
    }
    schema: Any = create_model(model.parameters.__name__, __base__=model.parameters, **fields)
    schema.scene_variables = tuple(variables)
    return replace(
        model,
        parameters=schema,
        observables=observables,
        profiles=profiles,
        density_parameters=(),
        length_unit="m",
        floor_plan=_floor_plan,
        warnings=lambda p: [
            *p.scene_remarks,
            *doubts(p.scene_settings.layout),
            *p.scene_warnings,
        ],
        step_seconds=lambda p: (
            2e-7 + 7e-8 * p.scene_settings.usual_crowd * _effort(p) + p.floor_seconds
        ),
        memory_bytes=lambda p: (
            150 * nodes(p.scene_settings.layout)
            + 2000 * p.pedestrians
            + (450 + 8 * len(lines)) * p.scene_settings.people
        ),
    )


def _effort(p: SceneParameters) -> float:
    """Waypoints, gates and quickest ways cost about half as much again."""
    return 1.5 if p.scene_settings.layout.scene.is_guided else 1


def _floor_plan(p: SceneParameters) -> FloorPlan:
    layout = p.scene_settings.layout
    return layout.scene.floor_plan(layout.radius, p.scene_settings.dt)
