"""Set up and read out a run of walkers in a scene."""

from functools import lru_cache

import numpy as np

from counterflow.inputs.errors import InputError
from counterflow.models.walkers.engine.assembly import Engine
from counterflow.models.walkers.engine.crowd import empty_crowd
from counterflow.models.walkers.engine.equations import Equations, formulas_of
from counterflow.models.walkers.engine.guided import GuidedScene, walk_guided
from counterflow.models.walkers.engine.neighbours import empty_lists
from counterflow.models.walkers.engine.placement import desired_speeds, radii
from counterflow.models.walkers.engine.scene import WalkedScene, walk, welcome_all, welcome_listed
from counterflow.models.walkers.engine.walls import Walls, ring_walls
from counterflow.models.walkers.parameters import WalkerParameters
from counterflow.scenes.layout import Layout
from counterflow.scenes.runtime.guide import guide_for
from counterflow.scenes.runtime.own_values import own_values
from counterflow.scenes.runtime.recorder import Recorder
from counterflow.scenes.runtime.scatter import random_points
from counterflow.scenes.runtime.tick import begin

#: One who enters needs so many metres between their body and the next.
_ELBOW_ROOM = 0.1


class WalkersInScene(Recorder):
    """One run."""

    def __init__(self, equations: Equations, parameters: WalkerParameters, key: np.ndarray) -> None:
        p, settings = parameters, parameters.scene_settings
        spots, room = _spots(settings.layout), 2 * p.extreme_radii[1] + _ELBOW_ROOM
        state, starts = begin(settings, spots, p.scene_starts(), key)
        super().__init__(settings, state)
        _check_heeded(equations, p)
        # Those who have left keep their slots for a while, and may walk off the floor.
        rim = settings.layout.scene.walk_on * p.top_speed * np.array([-1, -1, 1, 1])
        left, bottom, right, top = (settings.layout.walked.floor.bounds + rim).tolist()
        slots, people = 2 * settings.capacity, len(state.people.persons)
        speeds = desired_speeds(key, people, p.desired_speed, p.speed_spread)
        speeds = own_values(settings, state.people, "desired_speed", speeds, key)
        sizes = radii(key, people, p.radius, p.engine_options.radius_spread)
        scene = WalkedScene(
            state=state,
            corner=(left, bottom),
            desired_speeds=speeds,
            radii=own_values(settings, state.people, "radius", sizes, key),
            bounds=np.array([[*own.min(axis=0) - room, *own.max(axis=0) + room] for own in spots]),
            near=np.zeros((slots + 1, 4)),
            every=round(settings.tick / settings.dt),
            room=room,
            walk_on=float(settings.layout.scene.walk_on),
        )
        crowd = empty_crowd(slots, (0, 0), key, len(equations.own))
        for group, places in enumerate(starts):
            welcome_all(crowd, scene, group, places)
        if settings.layout.scene.has_lists:
            welcome_listed(crowd, scene)
        size, walls = (right - left, top - bottom), _walls(settings.layout, scene.corner)
        lists = empty_lists(crowd, walls, size, p.periodic, 1.5, p.reach, p.skin)
        self.corner = scene.corner
        if settings.layout.scene.is_guided:
            stride = p.impossible_speed * settings.tick
            self.guide = guide_for(settings, state, speeds, stride, key)
            setting = GuidedScene(scene, self.guide, settings.dt, np.array([-1]))
            self.engine = Engine(equations, p, crowd, lists, setting, walk_guided, scene.corner)
        else:
            self.engine = Engine(equations, p, crowd, lists, scene, walk, scene.corner)
        self.advance = self.engine.advance

    def snapshot(self) -> dict[str, np.ndarray]:
        ((numbers, _, x, y), details), (left, bottom) = self.engine.described(), self.corner
        return self.snapshot_of(numbers, x + left, y + bottom, **details)


def _check_heeded(equations: Equations, p: WalkerParameters) -> None:
    """A user's equations may take everybody's speed from the parameters."""
    scene = p.scene_settings.layout.scene
    has_speeds = scene.zones or any(group.desired_speed for group in scene.groups.values())
    if has_speeds and "me.desired_speed" not in formulas_of(equations, p, p.dt)[0].reads:
        raise InputError(
            "the model's equations never read me.desired_speed, so the speeds of the scene's "
            "groups and zones would have no effect. Use it in move or in pace.",
            ("scene",),
        )


@lru_cache(maxsize=4)
def _walls(layout: Layout, origin: tuple[float, float]) -> Walls:
    return ring_walls([np.array(ring) - origin for ring in layout.walked.rings])


@lru_cache(maxsize=4)
def _spots(layout: Layout) -> list[np.ndarray]:
    """For each group, many random places at which it may enter. They are the same in every run."""
    found = []
    for group, start in enumerate(layout.starts):
        count = int(np.clip(start.area / 0.04**2, 1000, 20_000))
        found.append(random_points(start, count, np.random.default_rng(group).random))
    return found
