"""Find the exits from where tracks end.

An exit is a strip across the way of those who use it, with its front at the first of
their ends. So a real and a simulated trip end at the same line.
"""

from collections.abc import Iterator

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from counterflow.experiments.replay.tracks import Track
from counterflow.scenes.keys import MAX_NAMES
from counterflow.scenes.scene import polygons

#: In metres: ends so near each other share an exit, if they lie within so much along the way.
_NEAR, _DEPTH = 1.5, 1.0
#: In metres: an exit reaches so far to either side of nine in ten ends, and so far before the
#: first. Any wider, and a queue could leave beside its door.
_SIDE, _FRONT = 0.2, 0.005
#: An exit of fewer than so many people, who make no queue, is at least so many metres wide.
_FEW, _EASY = 10, 1.5
#: Those who share an exit head no further from their mean way than this cosine.
_ASKEW = -0.3
#: The most by which an exit's front is turned from square across the way, as a tangent.
_SKEW = 0.25


def exits_of(
    tracks: list[Track], floor: shapely.Geometry
) -> list[tuple[shapely.Geometry, np.ndarray]]:
    """Each exit, and the numbers of the tracks that end in it. The most used comes first."""
    ends = np.array([track.next_place for track in tracks])
    headings, scale = np.array([track.last_heading for track in tracks]), 1.0
    points = np.c_[ends.real, ends.imag, _NEAR * headings.real, _NEAR * headings.imag]
    tree = KDTree(points)
    while True:
        count, labels = connected_components(tree.sparse_distance_matrix(tree, scale * _NEAR))
        clusters = (np.flatnonzero(labels == k) for k in range(count))
        parts = [p for own in clusters for p in _split(own, ends, headings, points, scale * _DEPTH)]
        if len(parts) <= MAX_NAMES:
            parts.sort(key=lambda own: (-own.size, own[0]))
            return [(_strip(ends[own], headings[own], floor), own) for own in parts]
        scale *= 1.3


def _split(
    own: np.ndarray, ends: np.ndarray, headings: np.ndarray, points: np.ndarray, depth: float
) -> Iterator[np.ndarray]:
    """Those that lie within a depth of the foremost line of ends, and then the rest likewise."""
    forward = _forward(ends[own], headings[own])
    along, agreement = (ends[own] / forward).real, (headings[own] / forward).real
    if own.size == 1 or (np.ptp(along) <= depth and agreement.min() > _ASKEW - (depth - _DEPTH)):
        yield own
        return
    is_main = (abs(along - np.median(along)) <= depth / 2) & (agreement > _ASKEW)
    if not own.size / 2 < is_main.sum() < own.size:
        centred = points[own] - points[own].mean(axis=0)
        spread = centred @ np.linalg.svd(centred, full_matrices=False)[2][0]
        is_main = spread > 0 if (spread > 0).any() else np.arange(own.size) > 0
    for part in (own[is_main], own[~is_main]):
        count, labels = connected_components(
            (tree := KDTree(points[part])).sparse_distance_matrix(tree, _NEAR * depth / _DEPTH)
        )
        for k in range(count):
            yield from _split(part[labels == k], ends, headings, points, depth)


def _forward(ends: np.ndarray, headings: np.ndarray) -> complex:
    """The mean heading, turned a little to be square to the line on which the ends lie."""
    forward = np.exp(1j * np.angle(headings.sum()))
    seen = (ends - ends.mean()) / forward
    slope = (seen.real * seen.imag).mean() / ((seen.imag**2).mean() + 0.02)
    return forward * np.exp(-1j * np.arctan(np.clip(slope, -_SKEW, _SKEW)))


def _strip(ends: np.ndarray, headings: np.ndarray, floor: shapely.Geometry) -> shapely.Geometry:
    """Without any piece that lies behind a wall."""
    forward = _forward(ends, headings)
    along, across = (ends / forward).real, (ends / forward).imag
    front, back = along.min() - _FRONT, along.max() + _DEPTH
    is_few = ends.size < _FEW
    low, high = np.quantile(across, [0, 1] if is_few else [0.05, 0.95])
    side = max(_SIDE, (_EASY - high + low) / 2 * is_few)
    right, left = 1j * (low - side), 1j * (high + side)
    corners = forward * np.array([front + right, back + right, back + left, front + left])
    strip, points = shapely.Polygon(np.c_[corners.real, corners.imag]), _points(ends)
    if not (pieces := polygons(strip & floor)):
        return strip
    nearest = np.unique(shapely.distance(np.array(pieces)[:, None], points).argmin(axis=0))
    others = shapely.union_all([piece for k, piece in enumerate(pieces) if k not in nearest])
    return shapely.set_precision(strip - others.buffer(0.01) if others else strip, 1e-4)


def _points(places: np.ndarray) -> np.ndarray:
    return shapely.points(places.real, places.imag)
