"""The floor, the line and the area that the paths themselves suggest."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from counterflow.experiments.replay.tracks import Track
from counterflow.scenes.scene import holds, polygons
from counterflow.trajectories.crossings import Paths, passages

#: In metres. Walls are put so far from the outermost heads, and so far from a trail of few people.
MARGIN, _LONE, _FEW = 0.2, 0.5, 4
#: In metres. Untrodden ground that is narrower than this counts as floor.
_GAP = 1.0
#: The floor goes on for so many metres where people come into view and leave it.
_BEYOND = 1.0
#: Lines are tried through so many places on each of so many tracks.
_PLACES, _TRACKS = 23, 9
#: The way at a place is taken over so many points of the paths, which evens out any swaying.
_LOOKS = 4
#: A line may miss this share of the busiest one's people, and be so much longer than the shortest.
_SLACK = 0.05
#: Ends within so many metres of a line are on it.
_ON_IT = 0.2
#: The area reaches so many metres to either side of the line.
_HALF_DEPTH = 1.0


def trodden(tracks: list[Track]) -> shapely.Geometry:
    """The ground that the paths cover."""
    paths, film_end = [], max(track.time[-1] for track in tracks)
    for track in tracks:
        before = _BEYOND * track.backwards().last_heading * (track.time[0] > 0)
        after = _BEYOND * track.last_heading * (track.time[-1] < film_end)
        places = np.r_[track.place[0] + before, track.place, track.place[-1] + after]
        paths.append(shapely.linestrings(places.real, places.imag).simplify(0.03))
    ground = shapely.union_all(shapely.buffer(paths, MARGIN + _GAP / 2, quad_segs=3))
    ground = ground.buffer(-_GAP / 2, quad_segs=3)
    wide = ground.buffer(-_LONE, quad_segs=3).buffer(_LONE, quad_segs=3)
    narrow = [shapely.get_coordinates(path.segmentize(MARGIN)) for path in paths]
    narrow = [shapely.multipoints(own[~holds(wide, *own.T)]) for own in narrow]
    discs = shapely.buffer(shapely.get_parts(narrow), _LONE + 0.05, quad_segs=3)
    trails = polygons(shapely.union_all(discs))
    lone = [trail for trail in trails if shapely.intersects(trail, narrow).sum() <= _FEW]
    ground = shapely.union_all([ground, *lone]).simplify(0.03)
    return shapely.set_precision(shapely.union_all(polygons(ground)), 1e-3)


def busiest_line(
    tracks: list[Track], paths: Paths, floor: shapely.Geometry, has_walls: bool
) -> list[float]:
    """From wall to wall across the way. Of the lines that nearly all cross, it is the shortest.

    Among equals it is the nearest to halfway. It is then turned square to the walls, if those are
    real ones. ``paths`` are those of the ``tracks``.
    """
    places, last = paths.x + 1j * paths.y, np.searchsorted(paths.id, paths.id, "right") - 1
    steps = places[np.minimum(np.arange(places.size) + _LOOKS, last)] - places
    tree, lines, shares = KDTree(np.c_[paths.x, paths.y]), [], []
    for k in np.unique(np.linspace(0, len(tracks) - 1, _TRACKS).round().astype(int)):
        walked = np.r_[0, abs(np.diff(tracks[k].place)).cumsum()]
        for share in np.arange(1, _PLACES + 1) / (_PLACES + 1):
            place = np.interp(share * walked[-1], walked, tracks[k].place)
            near = steps[tree.query_ball_point([place.real, place.imag], 1)]
            across = 1j * np.exp(0.5j * np.angle((near**2).sum()))  # opposite ways are the same
            lines.append(_chord(floor, place, across))
            shares.append(share)
    counts = np.array([len(passages(paths, _ends(line))) if np.ptp(line) else 0 for line in lines])
    lengths = np.where(counts >= (1 - _SLACK) * counts.max(), abs(np.diff(lines)[:, 0]), np.inf)
    if (front := _front(tracks)) is not None:
        is_missed = counts.max() < (1 - 2 * _SLACK) * len(tracks)
        if is_missed or abs(front[1] - front[0]) < lengths.min() / 2:
            return _ends(np.sort_complex(front.round(2)))
    equals = np.flatnonzero(lengths <= (1 + _SLACK) * lengths.min())
    first, last = lines[equals[abs(np.array(shares)[equals] - 0.5).argmin()]]
    turns = np.exp(
        1j * (np.angle(last - first) + has_walls * np.radians(np.arange(-30, 30.1, 0.25)))
    )
    chords = (_chord(floor, (first + last) / 2, turn) for turn in turns)
    best = min(chords, key=lambda chord: abs(chord[1] - chord[0]))
    return _ends(np.sort_complex(best.round(2)))


def _front(tracks: list[Track]) -> np.ndarray | None:
    """The ends of the line on which nearly all tracks end, as at a door in an outer wall."""
    ends = np.array([track.place[-1] for track in tracks])
    middle = ends[abs(ends - ends.mean()).argmin()]
    along = np.exp(0.5j * np.angle(((ends - ends.mean()) ** 2).sum()))
    seen = (ends - middle) / along
    seen = seen[abs(seen.imag - np.median(seen.imag)) < _ON_IT]
    if seen.size < max((1 - 2 * _SLACK) * ends.size, 2 * _FEW):
        return None
    span = np.array([seen.real.min() - MARGIN, seen.real.max() + MARGIN])
    before = _ON_IT / 4 * np.sign((sum(track.last_heading for track in tracks) / along).imag)
    return middle + along * (span + 1j * (np.median(seen.imag) - before))


def _chord(floor: shapely.Geometry, place: complex, direction: complex) -> np.ndarray:
    """The two ends of the straight stretch of floor through a place."""
    far = place + floor.length * direction * np.array([-1, 1])
    pieces = shapely.get_parts(shapely.linestrings(far.real, far.imag) & floor)
    own = min(pieces, key=shapely.Point(place.real, place.imag).distance)
    corners = shapely.get_coordinates(own) @ (1, 1j)
    return corners[[0, -1]] if corners.size else np.array([place, place])


def _ends(line: np.ndarray) -> list[float]:
    return (np.c_[line.real, line.imag].ravel() + 0.0).tolist()


def into_the_walls(line: list[float]) -> list[float]:
    """A little longer, since real heads lean over barriers."""
    first, last = complex(*line[:2]), complex(*line[2:])
    more = MARGIN * (last - first) / abs(last - first)
    return _ends(np.array([first - more, last + more]))


def area_round(line: list[float], floor: shapely.Geometry) -> shapely.Geometry:
    """The floor to either side of a line."""
    strip = shapely.LineString([line[:2], line[2:]]).buffer(_HALF_DEPTH, cap_style="flat")
    return shapely.union_all(polygons(strip & floor))
