"""One tick of a scene: choose each person's target, find the way to it, and count.

Moving is the model's part. At each tick it passes everybody to ``follow``, calls ``end_tick``, and
lets in those who are due. If a scene ``is_guided``, ``guide`` takes the place of ``follow``.
"""

from itertools import count
from typing import NamedTuple

import numpy as np

from counterflow.kernels.compiler import helper
from counterflow.kernels.streams import start_uniforms, start_words
from counterflow.scenes.runtime import counters
from counterflow.scenes.runtime.counters import Counters, counters_for
from counterflow.scenes.runtime.listed import scattered
from counterflow.scenes.runtime.people import People, arrival_times, leave, next_tick, people_of
from counterflow.scenes.runtime.start_positions import StartPositions, take
from counterflow.scenes.runtime.targets import Targets, has_reached, targets_of, way_in
from counterflow.scenes.settings import SceneSettings
from counterflow.scenes.ways import Ways, way, ways_of

#: Only within so many metres of a target is its area looked at.
NEAR = 0.5
#: One who leaves still passes a line that lies so many metres behind the exit's front.
_SILL = 0.005


class SceneState(NamedTuple):
    """All that a run knows, apart from the model's own state."""

    people: People
    targets: Targets
    ways: Ways
    counters: Counters


def begin(
    settings: SceneSettings, spots: list[np.ndarray], starts: list[StartPositions], key: np.ndarray
) -> tuple[SceneState, list[np.ndarray]]:
    """A run's state, and each group's places at the start. It may enter later at its ``spots``.

    The draws are numbered in order, so a new one that comes last changes no other.
    """
    layout, purposes = settings.layout, count(256)

    def uniforms(size: int) -> np.ndarray:
        return start_uniforms(key, next(purposes), size)

    comes = [arrival_times(group, settings, uniforms) for group in layout.scene.groups.values()]
    targets = targets_of(layout, list(map(len, comes)), uniforms)
    people = people_of(settings, comes, spots, start_words(key, next(purposes), 2))
    places = take(layout, starts, settings.counts, uniforms)
    people = people._replace(listed=scattered(layout, uniforms))
    at_zero = counters_for(settings, len(people.persons))
    return SceneState(people, targets, ways_of(layout), at_zero), places


@helper
def follow(
    state: SceneState, number: int, x: float, y: float, measure: bool
) -> tuple[bool, float, float]:
    """Note where somebody is now. Returns whether they have left, and the way on."""
    person, target = state.people.persons[number], state.targets.current[number]
    gx, gy, far = way(state.ways, target, x, y)
    counters.count_crossings(state.counters, state.people, number, x, y, measure)
    if measure:
        counters.count_move(state.counters, person, x, y, gx, gy)
    x0, y0, person.x, person.y = person.x, person.y, x, y
    is_near = far < NEAR + abs(x - x0) + abs(y - y0)
    if is_near and has_reached(state.targets, target, x0, y0, x, y):
        let_out(state, number, x0, y0, measure)
        gx, gy = way_in(state.targets, target, x0, y0)
        return True, gx, gy
    counters.count_distance(state.counters, person, target, far)
    return False, gx, gy


@helper
def let_out(state: SceneState, number: int, x0: float, y0: float, measure: bool) -> None:
    """Let somebody leave who has just come from (x0, y0) into their exit."""
    person = state.people.persons[number]
    x, y = person.x, person.y
    on = _SILL / (np.hypot(x - x0, y - y0) + 1e-12)
    further = x + on * (x - x0), y + on * (y - y0)
    counters.count_crossings(state.counters, state.people, number, *further, measure)
    leave(state.people, person)
    counters.count_exit(state.counters, person, state.targets.current[number], measure)


@helper
def end_tick(state: SceneState, measure: bool) -> None:
    """Call it once everybody has been followed."""
    counters.count_tick(state.counters, state.people, next_tick(state.people), measure)
