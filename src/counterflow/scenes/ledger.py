"""Keep count of a scene while it runs, whatever moves the people.

At each tick a model passes everybody to ``follow``, calls ``close``, and lets in those who are
``due``. People are numbered group by group, in the order in which they come.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from counterflow.kernels.compiler import helper
from counterflow.kernels.streams import GAMMA, scramble
from counterflow.scenes.ways import Ways, way

#: The columns of ``people``: times of coming, entering and leaving; the last place; desired speed.
COMES, ENTERS, LEAVES, LAST_X, LAST_Y, DESIRED = range(6)
#: The columns of ``tags``. SEAT is the place in a snapshot, and CROSSED has a bit for each line.
GROUP, DESTINATION, SEAT, CROSSED = range(4)
#: The columns of ``queues``: the next to enter, the first yet to come, the end; the group's spots.
NEXT, AWAITED, END, FIRST_SPOT, END_SPOT = range(5)
#: The columns of ``fronts``: the least distance to go now and at the last progress, and its time.
LEAST, MARK, SINCE = range(3)
#: The entries of ``clock``.
TICKS, ENTERED, LEFT, DRAWS, MOMENT = range(5)
#: The entries of ``sums``, over the measured ticks.
MEASURED, BUSY, FOLLOWED, PROGRESS, WAITING = range(5)
#: So many metres nearer to an exit count as progress.
STRIDE = 0.5


class Ledger(NamedTuple):
    """All that is known of the people, and all that has been counted."""

    ways: Ways
    people: np.ndarray
    tags: np.ndarray
    queues: np.ndarray
    spots: np.ndarray  # where people may enter
    edges: np.ndarray  # of the exits, as x1, y1, x2, y2
    edge_starts: np.ndarray  # by destination
    lines: np.ndarray
    crossings: np.ndarray  # [line, whether measured]
    trips: np.ndarray  # [group, (how many have left, the sum of their times)], while measured
    fronts: np.ndarray
    visits: np.ndarray  # the map of density
    course: np.ndarray  # [moment, (inside, waiting, left, across each line)]
    free_seats: np.ndarray  # a ring, so that a seat rests as long as possible
    clock: np.ndarray
    sums: np.ndarray
    key: np.ndarray
    map_left: float
    map_bottom: float
    map_cell: float
    tick: float
    moment: float


@helper
def follow(
    ledger: Ledger, person: int, x: float, y: float, measure: bool
) -> tuple[bool, float, float]:
    """Note where somebody is now. Returns whether they have left, and the way on."""
    people, destination = ledger.people, ledger.tags[person, DESTINATION]
    x0, y0 = people[person, LAST_X], people[person, LAST_Y]
    people[person, LAST_X], people[person, LAST_Y] = x, y
    for k in range(len(ledger.lines)):
        if _crosses(ledger.lines, k, x0, y0, x, y) and not ledger.tags[person, CROSSED] >> k & 1:
            ledger.tags[person, CROSSED] |= 1 << k
            ledger.crossings[k, int(measure)] += 1
    gx, gy, far = way(ledger.ways, destination, x, y)
    if measure:
        ledger.sums[PROGRESS] += (
            (x - x0) * gx + (y - y0) * gy if gx or gy else np.hypot(x - x0, y - y0)
        )
        ledger.sums[FOLLOWED] += 1
        column, row = (
            (x - ledger.map_left) / ledger.map_cell,
            (y - ledger.map_bottom) / ledger.map_cell,
        )
        ledger.visits[
            min(int(column), len(ledger.visits) - 1), min(int(row), ledger.visits.shape[1] - 1)
        ] += 1
    if far < 0.5 and _is_in_exit(ledger, destination, x, y):
        _leave(ledger, person, measure)
        return True, gx, gy
    ledger.fronts[destination, LEAST] = min(ledger.fronts[destination, LEAST], far, 1e9)
    return False, gx, gy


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
def _is_in_exit(ledger: Ledger, destination: int, x: float, y: float) -> bool:
    edges, inside = ledger.edges, False
    for k in range(ledger.edge_starts[destination], ledger.edge_starts[destination + 1]):
        if (edges[k, 1] > y) != (edges[k, 3] > y):
            share = (y - edges[k, 1]) / (edges[k, 3] - edges[k, 1])
            inside ^= x < edges[k, 0] + share * (edges[k, 2] - edges[k, 0])
    return inside


@helper
def _leave(ledger: Ledger, person: int, measure: bool) -> None:
    clock, tags, now = ledger.clock, ledger.tags, (ledger.clock[TICKS] + 1) * ledger.tick
    ledger.people[person, LEAVES] = now
    ledger.free_seats[clock[LEFT] % ledger.free_seats.size] = tags[person, SEAT]
    clock[LEFT] += 1
    ledger.fronts[tags[person, DESTINATION], MARK] = np.inf
    if measure:
        ledger.trips[tags[person, GROUP], 0] += 1
        ledger.trips[tags[person, GROUP], 1] += now - ledger.people[person, ENTERS]


@helper
def close(ledger: Ledger, measure: bool) -> None:
    """End a tick: note each destination's progress, and queue those who have come."""
    clock, queues, fronts, sums = ledger.clock, ledger.queues, ledger.fronts, ledger.sums
    clock[TICKS] += 1
    now, inside, waiting = clock[TICKS] * ledger.tick, clock[ENTERED] - clock[LEFT], 0
    for k in range(len(fronts)):
        if fronts[k, LEAST] == np.inf or fronts[k, LEAST] < fronts[k, MARK] - STRIDE:
            fronts[k, MARK], fronts[k, SINCE] = fronts[k, LEAST], now
        fronts[k, LEAST] = np.inf
    for k in range(len(queues)):
        waiting += queues[k, AWAITED] - queues[k, NEXT]
        while (
            queues[k, AWAITED] < queues[k, END] and ledger.people[queues[k, AWAITED], COMES] <= now
        ):
            queues[k, AWAITED] += 1
    if measure:
        sums[MEASURED] += 1
        sums[BUSY] += inside > 0
        sums[WAITING] += waiting
    course = ledger.course
    while clock[MOMENT] < len(course) and clock[MOMENT] * ledger.moment < now + ledger.tick:
        row = clock[MOMENT]
        course[row, 0], course[row, 1], course[row, 2] = inside, waiting, clock[LEFT]
        for k in range(len(ledger.lines)):
            course[row, 3 + k] = ledger.crossings[k, 0] + ledger.crossings[k, 1]
        clock[MOMENT] += 1


@helper
def due(ledger: Ledger, group: int) -> bool:
    """Whether somebody of a group waits to enter."""
    has_room = ledger.clock[ENTERED] - ledger.clock[LEFT] < ledger.free_seats.size
    return has_room and ledger.queues[group, NEXT] < ledger.queues[group, AWAITED]


@helper
def some_spot(ledger: Ledger, group: int) -> int:
    """A random row of ``spots`` in the group's area."""
    ledger.clock[DRAWS] += 1
    word = scramble(ledger.key[0] + uint64(ledger.clock[DRAWS]) * GAMMA, ledger.key[1])
    first, end = ledger.queues[group, FIRST_SPOT], ledger.queues[group, END_SPOT]
    return first + int((word >> uint64(11)) * 2.0**-53 * (end - first))


@helper
def enter(ledger: Ledger, group: int, x: float, y: float) -> int:
    """Let the next of a group in at a place. Returns who that is."""
    person, clock, people = ledger.queues[group, NEXT], ledger.clock, ledger.people
    ledger.queues[group, NEXT] += 1
    people[person, ENTERS] = clock[TICKS] * ledger.tick
    people[person, LAST_X], people[person, LAST_Y] = x, y
    ledger.tags[person, SEAT] = ledger.free_seats[clock[ENTERED] % ledger.free_seats.size]
    clock[ENTERED] += 1
    return person
