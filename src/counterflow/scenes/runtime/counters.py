"""What is counted while a scene runs. No count acts back on the people."""

from typing import NamedTuple

import numpy as np

from counterflow.kernels.compiler import helper
from counterflow.scenes.resolution import floor_in_cells
from counterflow.scenes.runtime.people import People
from counterflow.scenes.settings import COURSES, MOMENTS, SceneSettings

#: So many metres nearer to a target count as progress.
_STRIDE = 0.5
#: How many have crossed a line in all, and while measured.
_CROSSINGS = np.dtype([("total", float), ("measured", float)])
#: The least distance to go in this tick and at the last progress, and the time of that progress.
#: The foremost person is at x and y.
_FRONT = np.dtype([(name, float) for name in ("least", "mark", "since", "x", "y")])
#: How many of a group have left while measured, and the sum of their travel times.
_TRIPS = np.dtype([("left", float), ("seconds", float)])
#: Over the measured ticks. A tick is ``busy`` if anybody is inside, and ``progress`` is in metres.
#: Those ``at_rest`` are inside, and stand because they are meant to.
_SUMS = np.dtype(
    [(name, float) for name in ("ticks", "busy", "inside", "at_rest", "waiting", "progress")]
)
_FIRST_LINE = len(COURSES)


class Counters(NamedTuple):
    """``recorder`` turns these into observables."""

    lines: np.ndarray  # x1, y1, x2, y2
    crossings: np.ndarray  # by line
    passages: np.ndarray  # by line, the times of the measured crossings
    has_crossed: np.ndarray  # by person, a bit for each line
    fronts: np.ndarray  # by target
    trips: np.ndarray  # by group
    sums: np.record
    visits: np.ndarray  # by cell of the map of density
    map_corner: tuple[float, float]
    map_cell: float
    course: np.ndarray  # by moment: the COURSES, and then the crossings of each line
    next_moment: np.ndarray
    moment_seconds: float


def counters_for(settings: SceneSettings, people: int) -> Counters:
    """All at zero."""
    scene = settings.layout.scene
    fronts = np.zeros(len(scene.destinations) + len(scene.waypoints), _FRONT)
    fronts["least"] = fronts["mark"] = np.inf
    course = np.zeros((MOMENTS, _FIRST_LINE + len(scene.counted)), np.float32)
    course[0, list(COURSES).index("inside")] = sum(settings.counts) + sum(
        group.coming(1, settings.tick / 2) for group in scene.groups.values() if group.people
    )
    # A gate counts somebody anew after each waypoint.
    legs = 1 + max(len(group.via) for group in scene.groups.values()) * bool(scene.gates)
    return Counters(
        lines=np.array(list(scene.counted.values()), float).reshape(-1, 4),
        crossings=np.zeros(len(scene.counted), _CROSSINGS),
        passages=np.zeros((len(scene.counted), people * legs)),
        has_crossed=np.zeros(people, np.int64),
        fronts=fronts,
        trips=np.zeros(len(scene.groups), _TRIPS),
        sums=np.zeros(1, _SUMS)[0],
        visits=np.zeros(floor_in_cells(scene, settings.map_cell).shape),
        map_corner=scene.floor.bounds[:2],
        map_cell=settings.map_cell,
        course=course,
        next_moment=np.array([1]),
        moment_seconds=settings.end / (MOMENTS - 1),
    )


@helper
def count_crossings(
    counters: Counters, people: People, number: int, x: float, y: float, measure: bool
) -> None:
    """Count a move to (x, y) at each line that the person crosses for the first time."""
    person = people.persons[number]
    for k in range(len(counters.lines)):
        is_across = _crosses(counters.lines, k, person.x, person.y, x, y)
        if is_across and not counters.has_crossed[number] >> k & 1:
            counters.has_crossed[number] |= 1 << k
            counters.crossings[k].total += 1
            if measure:
                now = (people.so_far.ticks + 1) * people.tick
                counters.passages[k, int(counters.crossings[k].measured)] = now
                counters.crossings[k].measured += 1


@helper
def _crosses(lines: np.ndarray, k: int, x0: float, y0: float, x: float, y: float) -> bool:
    ax, ay, dx, dy = lines[k, 0], lines[k, 1], lines[k, 2] - lines[k, 0], lines[k, 3] - lines[k, 1]
    before, after = dx * (y0 - ay) - dy * (x0 - ax), dx * (y - ay) - dy * (x - ax)
    if (before > 0) == (after > 0):
        return False
    share = before / (before - after)
    along = dx * (x0 + share * (x - x0) - ax) + dy * (y0 + share * (y - y0) - ay)
    return -1e-9 <= along <= dx * dx + dy * dy + 1e-9


@helper
def count_move(
    counters: Counters, person: np.record, x: float, y: float, gx: float, gy: float
) -> None:
    """Count a measured move to (x, y), where the way is (gx, gy)."""
    dx, dy, visits = x - person.x, y - person.y, counters.visits
    counters.sums.progress += dx * gx + dy * gy if gx or gy else np.hypot(dx, dy)
    counters.sums.inside += 1
    column = int((x - counters.map_corner[0]) / counters.map_cell)
    row = int((y - counters.map_corner[1]) / counters.map_cell)
    column, row = min(max(column, 0), len(visits) - 1), min(max(row, 0), visits.shape[1] - 1)
    visits[np.uint64(column), np.uint64(row)] += 1


@helper
def count_distance(counters: Counters, person: np.record, target: int, far: float) -> None:
    """Note how far somebody has to go. One who has no way still holds up the front."""
    front = counters.fronts[target]
    if min(far, 1e9) < front.least:
        front.least, front.x, front.y = min(far, 1e9), person.x, person.y


@helper
def excuse(counters: Counters, target: int) -> None:
    """Note that what holds up the way to a target just now is no gridlock."""
    counters.fronts[target].mark = np.inf


@helper
def count_exit(counters: Counters, person: np.record, target: int, measure: bool) -> None:
    """Count somebody who has left, which is progress too."""
    excuse(counters, target)
    if measure:
        counters.trips[person.group].left += 1
        counters.trips[person.group].seconds += person.leaves - person.enters


@helper
def count_tick(counters: Counters, people: People, waiting: int, measure: bool) -> None:
    """Note each target's progress, and how many people are where."""
    so_far, course, moment = people.so_far, counters.course, counters.next_moment[0]
    now, inside = so_far.ticks * people.tick, so_far.entered - so_far.left
    for front in counters.fronts:
        if front.least == np.inf or front.least < front.mark - _STRIDE:
            front.mark, front.since = front.least, now
        front.least = np.inf
    if measure:
        counters.sums.ticks += 1
        counters.sums.busy += inside > 0
        counters.sums.waiting += waiting
    while moment < len(course) and moment * counters.moment_seconds < now + people.tick:
        for k, count in enumerate((inside, waiting, so_far.left)):
            course[moment, k] = count
        for k in range(len(counters.lines)):
            course[moment, _FIRST_LINE + k] = counters.crossings[k].total
        moment += 1
    counters.next_moment[0] = moment
