"""The floor-field model in a scene that is laid on cells.

The model has two traces, so people form two teams by the way that they cross the floor. The teams
are the step's two groups, and a pedestrian's name is their number among the scene's people.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from counterflow.kernels.compiler import helper, kernel
from counterflow.models.floor_field.geometry import LENGTHS, cells_ahead, log_weights, moves
from counterflow.models.floor_field.parameters import FloorFieldParameters
from counterflow.models.floor_field.setup import coefficients, gather_crowd, lay_floor, slots
from counterflow.models.floor_field.step import add, join_bands, walk
from counterflow.models.floor_field.update import (
    BLOCKED,
    Coefficients,
    Floor,
    Pedestrians,
    spread,
)
from counterflow.scenes.bands import Bands
from counterflow.scenes.cells import Cells
from counterflow.scenes.layout import Layout
from counterflow.scenes.runtime.guide import Guide, direct, guide_for, observe
from counterflow.scenes.runtime.listed import place_for
from counterflow.scenes.runtime.own_values import own_values
from counterflow.scenes.runtime.people import bring_forward, enter, is_due, some_spot
from counterflow.scenes.runtime.recorder import Recorder
from counterflow.scenes.runtime.tick import SceneState, begin, end_tick, follow
from counterflow.scenes.runtime.travellers import NONE
from counterflow.scenes.ways import distances, ways_of

#: So many cells are tried for one who waits, at each step.
_TRIES = 12


class SceneOnCells(NamedTuple):
    """A field leads one team to one aim. Its number is ``2 * aim + team``."""

    state: SceneState
    static: np.ndarray  # [field, cell, move], as log-weights
    ahead: np.ndarray  # [field, cell]
    centres: np.ndarray  # [cell, (x, y)]
    teams: np.ndarray  # [group, destination]
    bands: Bands


@helper
def _cell_at(floor: Floor, bands: Bands, x: float, y: float) -> int:
    i, j = round((x - bands.left) / bands.size), round((y - bands.bottom) / bands.size)
    band, row = divmod(j - 1, bands.height)
    return bands.columns[band, i] * floor.pitch + row + 1


@helper
def _welcome(
    floor: Floor, crowd: Pedestrians, scene: SceneOnCells, group: int, x: float, y: float
) -> bool:
    """Let the next of a group in on the cell at this place, if that is free."""
    cell = _cell_at(floor, scene.bands, x, y)
    if floor.blocked[cell]:
        return False
    number = enter(scene.state.people, group, x, y)
    add(floor, crowd, scene.teams[group, scene.state.targets.current[number]], cell, number)
    return True


@kernel
def _welcome_all(
    floor: Floor, crowd: Pedestrians, scene: SceneOnCells, group: int, places: np.ndarray
) -> None:
    for k in range(len(places)):
        _welcome(floor, crowd, scene, group, places[k, 0], places[k, 1])


@helper
def _let_in_listed(floor: Floor, crowd: Pedestrians, scene: SceneOnCells, group: int) -> None:
    people, listed = scene.state.people, scene.state.people.listed
    for turn in range(people.queues[group].next, people.queues[group].awaited):
        row = people.persons[people.order[turn]].row
        for shift in range(len(listed.shifts) if is_due(people, group) else 0):
            if listed.allowed[row, shift]:
                cell = _cell_at(floor, scene.bands, *place_for(listed, row, shift))
                if not floor.blocked[cell]:
                    bring_forward(people, group, turn)
                    _welcome(
                        floor, crowd, scene, group, scene.centres[cell, 0], scene.centres[cell, 1]
                    )
                    break


@kernel
def _welcome_listed(floor: Floor, crowd: Pedestrians, scene: SceneOnCells, group: int) -> None:
    _let_in_listed(floor, crowd, scene, group)


@helper
def _follow(
    floor: Floor, crowd: Pedestrians, scene: SceneOnCells, team: int, measure: bool
) -> None:
    kept = crowd.first[team]
    for i in range(crowd.first[team], crowd.end[team]):
        x, y = scene.centres[crowd.cell[i], 0], scene.centres[crowd.cell[i], 1]
        kept = _sifted(floor, crowd, i, kept, follow(scene.state, crowd.name[i], x, y, measure)[0])
    crowd.end[team] = kept


@helper
def _sifted(floor: Floor, crowd: Pedestrians, i: int, kept: int, has_left: bool) -> int:
    """Free the cell of one who has left, or move their slot up to ``kept``. Returns the next."""
    if has_left:
        floor.blocked[crowd.cell[i]] = 0
        return kept
    crowd.cell[kept], crowd.name[kept] = crowd.cell[i], crowd.name[i]
    return kept + 1


@kernel
def _advance(
    floor: Floor,
    crowd: Pedestrians,
    p: Coefficients,
    scene: SceneOnCells,
    steps: int,
    measure: bool,
) -> None:
    people, targets = scene.state.people, scene.state.targets.current
    for step in range(people.so_far.ticks, people.so_far.ticks + steps):
        for team in range(2):
            for i in range(crowd.first[team], crowd.end[team]):
                _lead(floor, crowd, scene, team, i, 2 * targets[crowd.name[i]] + team)
        walk(floor, crowd, p, step, None, scene.static)
        for team in range(2):
            _follow(floor, crowd, scene, team, measure)
        _end_step(floor, crowd, p, scene, step, measure)


@kernel
def _advance_guided(
    floor: Floor,
    crowd: Pedestrians,
    p: Coefficients,
    scene: SceneOnCells,
    guide: Guide,
    steps: int,
    measure: bool,
) -> None:
    """Speeds are shares of the model's own. One who is slower sits out steps at even intervals."""
    people = scene.state.people
    for step in range(people.so_far.ticks, people.so_far.ticks + steps):
        direct(scene.state, guide, _listed(crowd, scene, guide))
        for team in range(2):
            for i in range(crowd.first[team], crowd.end[team]):
                own = guide.travellers[crowd.name[i]]
                is_moving = own.credit + own.speed >= 1
                own.credit = (own.credit + min(own.speed, 1)) % 1
                is_led = is_moving and own.aim != NONE and not own.is_there
                field = 2 * own.aim + team if is_led else len(scene.static) - 1
                _lead(floor, crowd, scene, team, i, field)
        walk(floor, crowd, p, step, None, scene.static)
        observe(scene.state, guide, _listed(crowd, scene, guide), measure)
        for team in range(2):
            kept = crowd.first[team]
            for i in range(crowd.first[team], crowd.end[team]):
                kept = _sifted(floor, crowd, i, kept, guide.travellers[crowd.name[i]].has_left)
            crowd.end[team] = kept
        _end_step(floor, crowd, p, scene, step, measure)


@helper
def _listed(crowd: Pedestrians, scene: SceneOnCells, guide: Guide) -> int:
    """Tell the guide who is inside, and where."""
    count = 0
    for team in range(2):
        for i in range(crowd.first[team], crowd.end[team]):
            own, guide.inside[count] = guide.travellers[crowd.name[i]], crowd.name[i]
            own.x, own.y = scene.centres[crowd.cell[i], 0], scene.centres[crowd.cell[i], 1]
            count += 1
    return count


@helper
def _lead(
    floor: Floor, crowd: Pedestrians, scene: SceneOnCells, team: int, i: int, field: int
) -> None:
    cell = crowd.cell[i]
    crowd.target[i] = 8 * (field * len(scene.centres) + cell)
    floor.ahead[team * floor.size + cell] = scene.ahead[field, cell]


@helper
def _end_step(
    floor: Floor, crowd: Pedestrians, p: Coefficients, scene: SceneOnCells, step: int, measure: bool
) -> None:
    people = scene.state.people
    end_tick(scene.state, measure)
    for turn in range(len(people.queues)):
        group, failures = (turn + step) % len(people.queues), 0
        if people.listed.first_rows[group] >= 0:
            _let_in_listed(floor, crowd, scene, group)
            continue
        while failures < _TRIES and is_due(people, group):
            x, y = some_spot(people, group)
            failures += not _welcome(floor, crowd, scene, group, x, y)
    join_bands(floor, floor.traces[step % 2])
    spread(floor, p, step % 2)


class FieldInScene(Recorder):
    """One run."""

    def __init__(self, parameters: FloorFieldParameters, key: np.ndarray) -> None:
        p, settings, cells = parameters, parameters.scene_settings, parameters.scene_cells
        spots = [cells.places[cells.of_group(k)] for k in range(len(settings.counts))]
        state, starts = begin(settings, spots, p.scene_starts(), key)
        super().__init__(settings, state)
        static, ahead = _fields(cells, p.k_s, p.bias)
        teams, nobody = _teams(settings.layout), np.zeros(0, int)
        first = [2 * int((teams == team).any(axis=0).argmax()) + team for team in (0, 1)]
        grid, home = cells.grid, cells.grid.home.astype(np.uint32)
        copies = np.flatnonzero(grid.is_floor & (home != np.arange(home.size))).astype(np.uint32)
        floor = lay_floor(p, grid.is_floor.reshape(-1, grid.pitch), nobody, ahead[first])
        self.floor = floor._replace(copies=copies, home=home)
        self.crowd = gather_crowd((p.pedestrians,) * 2, nobody, nobody, self.floor.pitch, key)
        self.coefficients = coefficients(p)
        self.scene = SceneOnCells(state, static, ahead, grid.centres, teams, grid.bands)
        if _is_guided(settings.layout):
            usual = np.full(len(state.people.persons), p.lone_speed)
            shares = own_values(settings, state.people, "desired_speed", usual, key) / usual
            self.guide = guide_for(settings, state, shares, 0, key)
        for group, places in enumerate(starts):
            _welcome_all(self.floor, self.crowd, self.scene, group, places)
        for group in np.flatnonzero(state.people.listed.first_rows >= 0).tolist():
            _welcome_listed(self.floor, self.crowd, self.scene, group)

    def advance(self, steps: int, measure: bool) -> None:
        parts = self.floor, self.crowd, self.coefficients, self.scene
        if self.guide:
            _advance_guided(*parts, self.guide, steps, measure)
        else:
            _advance(*parts, steps, measure)

    def snapshot(self) -> dict[str, np.ndarray]:
        used = slots(self.crowd)
        return self.snapshot_of(self.crowd.name[used], *self.scene.centres[self.crowd.cell[used]].T)


def _is_guided(layout: Layout) -> bool:
    return layout.scene.is_guided or any(g.desired_speed for g in layout.scene.groups.values())


def _teams(layout: Layout) -> np.ndarray:
    """1 for those who cross the floor against the first group; -1 where nobody goes."""
    scene, first = layout.scene, None
    teams = np.full((len(scene.groups), len(scene.destinations)), -1)
    for k, group in enumerate(scene.groups.values()):
        for _, exits in sorted(group.routes, reverse=True):
            start, end = layout.starts[k].centroid, layout.exits[exits].centroid
            across = np.subtract(end.coords[0], start.coords[0])
            first = across if first is None else first
            teams[k, scene.destinations.index(exits)] = across @ first < 1e-9 < first @ first
    return teams


@lru_cache(maxsize=2)
def _fields(cells: Cells, k_s: float, bias: float) -> tuple[np.ndarray, np.ndarray]:
    """Log-weights, and cells ahead. Straight ahead is the move that gains most for its length."""
    grid = cells.grid
    static, ahead = [], []
    for distance in np.minimum(distances(ways_of(cells.layout), grid.centres) / grid.size, 1e6):
        for team in range(2):
            target, allowed = moves(grid.is_floor.reshape(-1, grid.pitch), team)
            gain = np.where(allowed, distance[:, None] - distance[target], -9)
            slope = gain / LENGTHS
            straight = (slope > slope.max(axis=1, keepdims=True) - 1e-3) & (gain > 0)
            static.append(log_weights(gain, allowed, straight, k_s, bias))
            ahead.append(cells_ahead(grid.home[target], straight, slope.argmax(axis=1)))
    if _is_guided(cells.layout):  # a last field, in which nobody moves
        static.append(np.full_like(static[0], BLOCKED))
        ahead.append(np.arange(len(grid.centres), dtype=np.uint32))
    return np.array(static), np.array(ahead)
