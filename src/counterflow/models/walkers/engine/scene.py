"""Walkers in a scene: at each tick they are followed, shown their way, let out and let in.

A walker's GROUP in the crowd is the destination that they head for.
"""

from typing import NamedTuple

import numpy as np

from counterflow.kernels.compiler import helper, kernel
from counterflow.models.walkers.engine import crowd as c
from counterflow.models.walkers.engine.assembly import STEPPED, take_step
from counterflow.models.walkers.engine.crowd import Crowd, admit, place
from counterflow.scenes.layout import REACH
from counterflow.scenes.runtime.listed import place_for
from counterflow.scenes.runtime.people import bring_forward, enter, is_due, some_spot
from counterflow.scenes.runtime.tick import SceneState, end_tick, follow
from counterflow.scenes.ways import way

#: So many places are tried for one who waits, at each tick.
_TRIES = 6


class WalkedScene(NamedTuple):
    """What joins the crowd to a scene."""

    state: SceneState
    corner: tuple[float, float]  # the crowd's coordinates count from it
    desired_speeds: np.ndarray  # by person
    radii: np.ndarray
    bounds: np.ndarray  # round each group's spots
    near: np.ndarray  # the x, y, GROUP and radius of those who are near a place of entry
    every: int  # steps in a tick
    room: float  # the distance between centres that one who enters needs
    walk_on: float  # those who have left walk straight on for so many seconds, unseen


@kernel
def walk(crowd: Crowd, programs: np.ndarray, scene: WalkedScene, last: int, measure: bool) -> int:
    """As ``Engine`` asks."""
    while True:
        ended = take_step(crowd.counts, programs, last)
        if ended != STEPPED:
            return ended
        if crowd.counts[c.STEP] % scene.every == 0:
            _tick(crowd, scene, measure)


@helper
def _tick(crowd: Crowd, scene: WalkedScene, measure: bool) -> None:
    left, bottom = scene.corner
    for i in range(np.uint64(crowd.counts[c.PRESENT])):
        number, (x, y) = crowd.whole[c.NAME, i], place(crowd, i)
        if crowd.whole[c.GROUP, i] >= c.BEYOND:
            walk_on(crowd, scene, i)
            continue
        has_left, gx, gy = follow(scene.state, number, x + left, y + bottom, measure)
        if has_left:
            see_off(crowd, scene, i)
        if gx or gy:
            crowd.real[c.GX, i], crowd.real[c.GY, i] = gx, gy
    end_tick(scene.state, measure)
    let_in_all(crowd, scene)


@helper
def see_off(crowd: Crowd, scene: WalkedScene, i: int) -> None:
    """The one in a slot has just left. They vanish, or walk on."""
    crowd.whole[c.GROUP, i] = crowd.whole[c.GROUP, i] + c.BEYOND if scene.walk_on else -1
    crowd.counts[c.IS_LISTED] = 0


@helper
def walk_on(crowd: Crowd, scene: WalkedScene, i: int) -> None:
    """The one in a slot has left before. They vanish once their time is up."""
    people = scene.state.people
    leaves = people.persons[crowd.whole[c.NAME, i]].leaves
    if people.so_far.ticks * people.tick > leaves + scene.walk_on:
        crowd.whole[c.GROUP, i], crowd.counts[c.IS_LISTED] = -1, 0


@helper
def let_in_all(crowd: Crowd, scene: WalkedScene) -> None:
    """Let in those who are due and find room."""
    people = scene.state.people
    for turn in range(len(people.queues)):  # groups that share an area take turns at going first
        group = (turn + people.so_far.ticks) % len(people.queues)
        if is_due(people, group):
            if people.listed.first_rows[group] < 0:
                _let_in(crowd, scene, group)
            else:
                _let_in_listed(crowd, scene, group)


@helper
def _let_in_listed(crowd: Crowd, scene: WalkedScene, group: int) -> None:
    people, listed, near = scene.state.people, scene.state.people.listed, scene.near
    for turn in range(people.queues[group].next, people.queues[group].awaited):
        if not is_due(people, group) or crowd.counts[c.PRESENT] >= len(near) - 1:
            return
        number = people.order[turn]
        row = people.persons[number].row
        count, blocker = (
            _gather(crowd, scene, number, listed.places[row, 0], listed.places[row, 1]),
            0,
        )
        for shift in range(len(listed.shifts)):
            (x, y), is_free = place_for(listed, row, shift), listed.allowed[row, shift]
            for _ in range(count if is_free else 0):  # who took the last place likely takes this
                apart = near[blocker, 3] + scene.radii[number]
                if (near[blocker, 0] - x) ** 2 + (near[blocker, 1] - y) ** 2 < apart**2:
                    is_free = False
                    break
                blocker = blocker + 1 if blocker + 1 < count else 0
            if is_free:
                bring_forward(people, group, turn)
                i = _welcome(crowd, scene, group, x, y)
                crowd.real[c.VX, i], crowd.real[c.VY, i] = (
                    listed.wanted[row, 3],
                    listed.wanted[row, 4],
                )
                break


@helper
def _gather(crowd: Crowd, scene: WalkedScene, number: int, x: float, y: float) -> int:
    """Note those who could be in the way of somebody who is to enter round a place."""
    near, count, target = scene.near, 0, scene.state.targets.current[number]
    for i in range(crowd.counts[c.PRESENT]):
        (u, v), theirs = place(crowd, i), crowd.whole[c.GROUP, i]
        u, v = u + scene.corner[0], v + scene.corner[1]
        is_felt = 0 <= theirs < c.BEYOND or theirs == c.BEYOND + target
        if is_felt and (u - x) ** 2 + (v - y) ** 2 < (REACH + scene.room) ** 2:
            near[count, 0], near[count, 1], near[count, 3] = u, v, crowd.real[c.RADIUS, i]
            count += 1
    return count


@helper
def _let_in(crowd: Crowd, scene: WalkedScene, group: int) -> None:
    people, near, count = scene.state.people, scene.near, 0
    for i in range(crowd.counts[c.PRESENT]):
        x, y = place(crowd, i)
        near[count, 0], near[count, 1] = x, y = x + scene.corner[0], y + scene.corner[1]
        near[count, 2] = crowd.whole[c.GROUP, i]
        is_near = scene.bounds[group, 0] < x < scene.bounds[group, 2]
        is_near &= scene.bounds[group, 1] < y < scene.bounds[group, 3]
        count += is_near and crowd.whole[c.GROUP, i] >= 0
    failures = 0
    while failures < _TRIES and is_due(people, group) and crowd.counts[c.PRESENT] < len(near) - 1:
        (x, y), is_free = some_spot(people, group), True
        target = scene.state.targets.current[people.queues[group].next]
        for k in range(count):
            is_felt = near[k, 2] < c.BEYOND or near[k, 2] == c.BEYOND + target
            is_free &= not is_felt or (near[k, 0] - x) ** 2 + (near[k, 1] - y) ** 2 >= scene.room**2
        failures += not is_free
        if is_free:
            _welcome(crowd, scene, group, x, y)
            near[count, 0], near[count, 1], near[count, 2] = x, y, target
            count += 1


@helper
def _welcome(crowd: Crowd, scene: WalkedScene, group: int, x: float, y: float) -> int:
    number, (left, bottom) = enter(scene.state.people, group, x, y), scene.corner
    target = scene.state.targets.current[number]
    speed, radius = scene.desired_speeds[number], scene.radii[number]
    i = admit(crowd, x - left, y - bottom, number, group, speed, radius)
    crowd.whole[c.GROUP, i] = target
    gx, gy, _ = way(scene.state.ways, target, x, y)
    crowd.real[c.GX, i], crowd.real[c.GY, i] = gx, gy
    return i


@kernel
def welcome_all(crowd: Crowd, scene: WalkedScene, group: int, places: np.ndarray) -> None:
    """Add those of a group who are there at the start."""
    for k in range(len(places)):
        _welcome(crowd, scene, group, places[k, 0], places[k, 1])


@kernel
def welcome_listed(crowd: Crowd, scene: WalkedScene) -> None:
    """Add the listed people whose time is the start."""
    let_in_all(crowd, scene)
