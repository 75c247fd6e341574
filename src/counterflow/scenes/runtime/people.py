"""Who comes when, who waits, and who is inside. People are numbered by group, as they come."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy import uint64

from counterflow.kernels.compiler import helper
from counterflow.kernels.streams import GAMMA, scramble
from counterflow.scenes.runtime.listed import Listed, listed_of
from counterflow.scenes.scene import Group
from counterflow.scenes.settings import SceneSettings

#: The times are in seconds, and x and y are where the person was last seen. ``track`` is their
#: place in snapshots, and ``row`` that among the listed people, or -1.
_PERSON = np.dtype(
    [(name, int) for name in ("group", "track", "row")]
    + [(name, float) for name in ("comes", "enters", "leaves", "x", "y", "first_x", "first_y")]
)
#: A group's people from ``next`` to ``awaited`` wait outside, and those up to ``end`` are to come.
_QUEUE = np.dtype([(name, int) for name in ("next", "awaited", "end", "first_spot", "end_spot")])
_SO_FAR = np.dtype([(name, int) for name in ("ticks", "entered", "left", "draws")])


class People(NamedTuple):
    """Everybody who is to take part in a run."""

    persons: np.ndarray
    queues: np.ndarray  # by group
    order: np.ndarray  # the number of the person at each place in the queues
    spots: np.ndarray  # the places at which they may enter
    listed: Listed
    free_tracks: np.ndarray  # a ring, so that a track rests as long as possible
    so_far: np.record
    key: np.ndarray
    tick: float


def arrival_times(
    group: Group, settings: SceneSettings, uniforms: Callable[[int], np.ndarray]
) -> np.ndarray:
    """0 for those there at the start. Evenly, the k-th comes while the k-th is expected."""
    demand, end = settings.demand, settings.end
    if group.people:  # each at the nearest tick
        listed = np.array(group.people)[:, 0]
        return np.maximum(listed[listed < end] - settings.tick / 2, 0)
    expected = group.coming(demand, end)
    draws = uniforms(int(expected + 8 * expected**0.5 + 8))
    is_poisson = group.arrivals == "poisson"
    marks = -np.log1p(-draws).cumsum() if is_poisson else np.arange(draws.size) + draws
    times, totals = group.schedule(end)
    rounds, marks = np.divmod(marks[marks < expected], demand * totals[-1] or 1)
    comes = rounds * group.repeat + np.interp(marks, demand * np.array(totals), times)
    return np.r_[np.zeros(group.present(demand)), comes[comes < end]]


def people_of(
    settings: SceneSettings, comes: list[np.ndarray], spots: list[np.ndarray], key: np.ndarray
) -> People:
    """``comes`` and ``spots`` are by group. Nobody has entered yet."""
    sizes, spot_counts = list(map(len, comes)), list(map(len, spots))
    persons, queues = np.zeros(sum(sizes), _PERSON), np.zeros(len(sizes), _QUEUE)
    persons["group"] = np.repeat(np.arange(len(sizes)), sizes)
    persons["comes"] = np.concatenate(comes)
    persons["enters"] = persons["leaves"] = np.nan
    queues["end"], queues["end_spot"] = np.cumsum(sizes), np.cumsum(spot_counts)
    queues["next"], queues["first_spot"] = queues["end"] - sizes, queues["end_spot"] - spot_counts
    queues["awaited"] = queues["next"] + settings.counts
    tracks, so_far = np.arange(settings.capacity), np.zeros(1, _SO_FAR)[0]
    listed, order = listed_of(settings.layout), np.arange(len(persons))
    persons["row"] = -1
    for group in np.flatnonzero(listed.first_rows >= 0):
        rows = listed.first_rows[group] + np.arange(sizes[group])
        persons["row"][persons["group"] == group] = rows
        queues["awaited"][group] += (comes[group] == 0).sum()
    return People(
        persons, queues, order, np.concatenate(spots), listed, tracks, so_far, key, settings.tick
    )


@helper
def next_tick(people: People) -> int:
    """Move the clock on, and queue those who have come. Returns how many were waiting before."""
    people.so_far.ticks += 1
    now, waiting = people.so_far.ticks * people.tick, 0
    for queue in people.queues:
        waiting += queue.awaited - queue.next
        while queue.awaited < queue.end and people.persons[queue.awaited].comes <= now:
            queue.awaited += 1
    return waiting


@helper
def is_due(people: People, group: int) -> bool:
    """Whether somebody of a group waits to enter."""
    has_room = people.so_far.entered - people.so_far.left < people.free_tracks.size
    return has_room and people.queues[group].next < people.queues[group].awaited


@helper
def some_spot(people: People, group: int) -> tuple[float, float]:
    """A random place in the group's area."""
    people.so_far.draws += 1
    word = scramble(people.key[0] + uint64(people.so_far.draws) * GAMMA, people.key[1])
    first, end = people.queues[group].first_spot, people.queues[group].end_spot
    spot = first + int((word >> uint64(11)) * 2.0**-53 * (end - first))
    return people.spots[spot, 0], people.spots[spot, 1]


@helper
def bring_forward(people: People, group: int, place: int) -> None:
    """Make the one at this place in a group's queue the next, ahead of those who find no room."""
    order = people.order
    for k in range(place, people.queues[group].next, -1):
        order[k - 1], order[k] = order[k], order[k - 1]


@helper
def enter(people: People, group: int, x: float, y: float) -> int:
    """Let the next of a group in at a place. Returns their number."""
    number, so_far = people.order[people.queues[group].next], people.so_far
    person = people.persons[number]
    person.enters, person.x, person.y = so_far.ticks * people.tick, x, y
    person.first_x, person.first_y = x, y
    person.track = people.free_tracks[so_far.entered % people.free_tracks.size]
    people.queues[group].next += 1
    so_far.entered += 1
    return number


@helper
def leave(people: People, person: np.record) -> None:
    """Let somebody out at the end of this tick."""
    person.leaves = (people.so_far.ticks + 1) * people.tick
    people.free_tracks[people.so_far.left % people.free_tracks.size] = person.track
    people.so_far.left += 1
