"""Lay a scene on square cells."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely

from counterflow.inputs.errors import InputError
from counterflow.scenes.bands import Bands, bands_over
from counterflow.scenes.doors import doors
from counterflow.scenes.layout import Layout, lay_out
from counterflow.scenes.runtime.start_positions import StartPositions, checked
from counterflow.scenes.scene import Scene, holds, polygons
from counterflow.scenes.shapes import spot

#: A door whose width changes by more than this share gets a warning.
_NOTICEABLE = 0.1
#: So do walls that run at more than so many degrees to the cells.
_SLANT = 5
#: Centres are moved by so many metres, so that one on an edge belongs to one side of it only.
_NUDGE = 1e-5


class Grid:
    """The cells of a floor, by their flat numbers in the bands.

    A cell is floor if its centre is, unless a thin wall or a small obstacle would be lost.
    """

    def __init__(self, floor: shapely.Geometry, bands: Bands) -> None:
        self.bands, self.size, self.pitch = bands, bands.size, bands.height + 2
        self.i, self.j = (index.ravel() for index in bands.indices())
        self.centres = (bands.left, bands.bottom) + bands.size * np.c_[self.i, self.j]
        #: The cell that each stands for: itself, unless it is a copy.
        self.home = bands.cells(self.i, self.j)
        cells = self.within(floor, np.flatnonzero(self.home == np.arange(self.home.size)))
        near = np.setdiff1d(cells, self.within(floor.buffer(-self.size, quad_segs=4), cells))
        is_floor = np.isin(np.arange(self.home.size), cells)
        for step in ((1, 0), (0, 1)):
            first, _, links = self.links(near[is_floor[near]], step, is_floor)
            is_floor[first[~shapely.covers(floor, links)]] = False
        holes = (shapely.Polygon(ring) for part in polygons(floor) for ring in part.interiors)
        small = [hole.representative_point() for hole in holes if hole.area < self.size**2]
        is_floor[bands.cells_at(shapely.get_coordinates(small))] = False
        #: Copies included.
        self.is_floor = is_floor[self.home]
        #: The cells of floor without copies, by x and then by y.
        cells = np.flatnonzero(is_floor)
        self.floor_cells = cells[np.lexsort((self.j[cells], self.i[cells]))]

    def within(self, shape: shapely.Geometry, cells: np.ndarray) -> np.ndarray:
        """Those of some cells whose centres lie in a shape."""
        return cells[holds(shape, *(self.centres[cells].T + _NUDGE))]

    def links(
        self, cells: np.ndarray, step: tuple[int, int], is_floor: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The cells from which a step leads to floor, where it leads, and the line between."""
        onto = self.bands.cells(self.i[cells] + step[0], self.j[cells] + step[1])
        pairs = np.c_[cells, onto][is_floor[onto]]
        return pairs[:, 0], pairs[:, 1], shapely.linestrings(self.centres[pairs] + _NUDGE)

    def squares(self, cells: np.ndarray) -> shapely.Geometry:
        """The shape that some cells cover. They are in the order of ``floor_cells``."""
        breaks = np.flatnonzero((np.diff(self.i[cells]) != 0) | (np.diff(self.j[cells]) != 1))
        low = self.centres[cells[np.r_[0, breaks + 1]]] - self.size / 2
        high = self.centres[cells[np.r_[breaks, -1]]] + self.size / 2
        return shapely.union_all(shapely.box(*np.c_[low, high].round(6).T)).simplify(1e-6)


@dataclass(frozen=True, eq=False)
class Cells:
    """``layout`` is of the scene that is made of the cells."""

    grid: Grid
    layout: Layout
    warnings: list[str]

    @cached_property
    def places(self) -> np.ndarray:
        """The centres of the cells of floor."""
        return self.grid.centres[self.grid.floor_cells]

    def of_group(self, group: int) -> np.ndarray:
        """Which of the places a group can start on."""
        return holds(self.layout.starts[group], *self.places.T)

    def start_positions(self, counts: tuple[int, ...]) -> list[StartPositions]:
        """Refuses more people than there are cells."""
        allowed = {k: self.of_group(k) for k, count in enumerate(counts) if count}
        ordered = dict(sorted(allowed.items(), key=lambda item: item[1].sum()))
        return [checked(self.layout, StartPositions(self.places, True, ordered), counts)]


@lru_cache(maxsize=32)
def cells_of(scene: Scene, size: float) -> Cells:
    """Refuse a scene in which the cells leave somebody no room to start, or no way out."""
    plain = lay_out(scene, 0.45 * min(size, 0.4))  # a fault of the plan is not blamed on the cells
    floor, middle = plain.walked.floor, shapely.union_all(plain.starts).centroid
    grid = Grid(floor, bands_over(floor, scene.floor.bounds[:2], size))
    warnings = [*_changed_doors(plain.walked, grid), *_changed_zones(scene, grid), *slant(scene)]
    try:
        areas = {name: _area(shape, grid, middle) for name, shape in scene.areas.items()}
        layout = lay_out(scene.with_shapes(grid.squares(grid.floor_cells), areas), 0.45 * size)
    except InputError as error:
        cause = next((text for text in warnings if "close" in text), "Give a smaller cell_size.")
        problem = f"on cells of {size:g} m, {error.problem.split('. ')[0]}. {cause}"
        raise InputError(problem, error.keys) from None
    return Cells(grid, replace(layout, taken=plain.taken), warnings)


def _area(shape: shapely.Geometry, grid: Grid, middle: shapely.Point) -> shapely.Geometry:
    """The cells in a shape. A part that holds no centre gets those behind it, or else round it."""
    found = []
    for part in polygons(shape):
        if not (own := grid.within(part, grid.floor_cells)).size:
            near = grid.within(part.buffer(1.01 * grid.size), grid.floor_cells)
            own = behind if (behind := _behind(part, near, grid, middle)).size else near
        found += own.tolist()
    if not found:
        raise InputError("an area gets no cell.", ("areas",))
    return grid.squares(grid.floor_cells[np.isin(grid.floor_cells, found)])


def _behind(
    thin: shapely.Polygon, near: np.ndarray, grid: Grid, middle: shapely.Point
) -> np.ndarray:
    """Of each two cells between which a thin shape passes, the one further from ``middle``."""
    found = []
    for step in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        cells, onto, links = grid.links(near, step, grid.is_floor)
        far, other = (np.hypot(*(grid.centres[k] - middle.coords[0]).T) for k in (cells, onto))
        found.append(cells[shapely.intersects(thin, links) & (far >= other)])
    return np.concatenate(found)


def _changed_doors(scene: Scene, grid: Grid) -> Iterator[str]:
    """A wall's cells may lie a little to either side of it, so a door is measured there too."""
    size = grid.size
    for door in (door for door in doors(scene) if door.length >= 0.36):
        ends = shapely.get_coordinates(door)
        along = (ends[1] - ends[0]) / door.length
        across = size * np.array([-along[1], along[0]])
        widths = []
        for shift in (-0.9, -0.45, 0, 0.45, 0.9):
            width = _opening(grid, ends[0] + shift * across, along, door.length)
            behind = ends.mean(axis=0) + (shift + np.sign(shift) / 2) * across
            if width or holds(scene.floor, *behind):  # the back of a doorway closes no door
                widths.append(width)
        width = min(widths, default=0)
        if abs(width - door.length) > _NOTICEABLE * door.length + 1e-6:
            opening = f"the opening of {door.length:.3g} m at {spot(door)}"
            change = (
                f"make {opening} {width:.3g} m wide" if width > size / 2 else f"close {opening}"
            )
            yield f"Cells of {size:g} m {change}. Give a cell_size that divides it."


def _changed_zones(scene: Scene, grid: Grid) -> Iterator[str]:
    """A zone acts on the cells whose centres it holds."""
    for name, zone in scene.zones.items():
        for part in polygons(zone.shape & scene.floor):
            area = grid.within(part, grid.floor_cells).size * grid.size**2
            if abs(area - part.area) > 2 * _NOTICEABLE * part.area:
                change = f"give it {area:.3g} m² in place of {part.area:.3g}" if area else "miss it"
                yield (
                    f"Cells of {grid.size:g} m do not fit the zone {name} at {spot(part)}, and "
                    f"{change}. Put its edges on those of the cells, or give a smaller cell_size."
                )


def slant(scene: Scene) -> Iterator[str]:
    """Four times a wall's angle is the same for all walls that are square to each other."""
    walls = np.concatenate([np.diff(ring, axis=0) for ring in scene.rings]) @ (1, 1j)
    mean = np.average(np.exp(4j * np.angle(walls)), weights=abs(walls))
    if abs(mean) > 0.7 and abs(degrees := np.angle(mean, deg=True) / 4) > _SLANT:
        yield (
            f"Cells of the floor field lie at {abs(degrees):.0f}° to most walls, which can change "
            f"a crowd's times by a third. Turn the plan by {-degrees:.0f}°, or use walkers."
        )


def _opening(grid: Grid, start: np.ndarray, along: np.ndarray, length: float) -> float:
    """The longest stretch of floor that meets a line, up to one cell past its ends."""
    size, marks = grid.size, [-1, length / grid.size + 1]
    for first, slope in zip((start - grid.centres[0]) / size + 0.5, along, strict=True):
        low, high = sorted((first + marks[0] * slope, first + marks[1] * slope))
        marks += [(edge - first) / slope for edge in range(math.floor(low) + 1, math.ceil(high))]
    cuts = size * np.unique(np.round(marks, 6))
    middles = start + np.outer(cuts[1:] + cuts[:-1], along) / 2
    # A line along the edge of a cell of floor is on the floor.
    sides = np.array([middles - 1e-6, middles + 1e-6])
    is_open = grid.is_floor[grid.bands.cells_at(sides)].any(axis=0)
    stretches = cuts[np.flatnonzero(np.diff(is_open, prepend=False, append=False))].reshape(-1, 2)
    return max((end - begin for begin, end in stretches if end >= 0 and begin <= length), default=0)
