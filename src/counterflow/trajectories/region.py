"""Find the direction of walking, and an area to measure in."""

from itertools import pairwise

import numpy as np
import pandas as pd
import shapely
from shapely import affinity

from counterflow.trajectories.checks import Warn

#: A way that is turned from an axis by fewer degrees than this counts as along it.
STRAIGHT = 5


def direction(rows: pd.DataFrame, warn: Warn) -> float:
    """The main axis of travel, in degrees from x. Entrances and exits may lie askew to it."""
    travel = rows.groupby("id")[["dx", "dy"]].first()
    nearest = 0.0 if travel.dx.abs().sum() >= travel.dy.abs().sum() else 90.0
    angle, agreement = _axis(travel.dx, travel.dy)
    if agreement < 0.5:
        warn(
            "People walk in many directions, so lane order and an area that is found say little. "
            "Give --direction and --area."
        )
        return nearest
    along = turned(rows.x.to_numpy(), rows.y.to_numpy(), angle)[0]
    third = abs(along - (along.min() + along.max()) / 2) <= np.ptp(along) / 6
    tracks = rows[third].groupby("id")[["x", "y"]]
    travel = tracks.last() - tracks.first()
    there, agreement = _axis(travel.x, travel.y)
    # A slant is believed only if the whole way and its middle third both show it.
    slant = min(abs((a - nearest + 90) % 180 - 90) for a in (angle, there))
    return nearest if slant < STRAIGHT else round(there if agreement > 0.5 else angle, 1)


def _axis(dx: pd.Series, dy: pd.Series) -> tuple[float, float]:
    """The mean axis of vectors in degrees, and how well they agree on it, from 0 to 1."""
    vectors = dx.to_numpy() + 1j * dy.to_numpy()
    if not (vectors := vectors[vectors != 0]).size:
        return 0.0, 1.0
    mean = (vectors**2 / abs(vectors)).sum() / abs(vectors).sum()  # opposite ways are the same
    return float(np.degrees(np.angle(mean)) / 2 % 180), float(abs(mean))


def turned(x: np.ndarray, y: np.ndarray, degrees: float) -> tuple[np.ndarray, np.ndarray]:
    """Coordinates along the way and across it. For a way along y, across is x."""
    if degrees in (0, 90):
        return (y, x) if degrees else (x, y)
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return x * cos + y * sin, y * cos - x * sin


def middle(rows: pd.DataFrame, degrees: float) -> shapely.Polygon:
    """2 m in the middle of the way, as wide as the paths there and a body's radius.

    Positions on a lattice get whole cells.
    """
    walking = rows[(rows.dx != 0) | (rows.dy != 0)]
    rows = walking if len(walking) else rows
    along, across = turned(rows.x.to_numpy(), rows.y.to_numpy(), degrees)
    centre, half, radius = (along.min() + along.max()) / 2, 1.0, 0.2
    if cell := _cell(along, across):
        cells = max(1, round(2 / cell))
        start = along.min() + (round((centre - along.min()) / cell - cells / 2 + 0.5) - 0.5) * cell
        centre, half, radius = start + cells * cell / 2, cells * cell / 2, cell / 2
    there = across[abs(along - centre) < half]
    there = there if there.size else across
    ends = (centre - half, there.min() - radius, centre + half, there.max() + radius)
    a0, b0, a1, b1 = (round(float(end), 4 if cell else 2) for end in ends)
    if degrees == 90:
        return shapely.box(b0, a0, b1, a1)
    return affinity.rotate(shapely.box(a0, b0, a1, b1), degrees, origin=(0, 0))


def widening(rows: pd.DataFrame, area: shapely.Polygon, degrees: float) -> float:
    """The widest over the narrowest breadth of the paths, in the area and 1 m before and behind."""
    along, across = turned(rows.x.to_numpy(), rows.y.to_numpy(), degrees)
    x, y = shapely.get_coordinates(area).T
    ends = turned(x, y, degrees)[0]
    edges = [ends.min() - 1, ends.min(), (ends.min() + ends.max()) / 2, ends.max(), ends.max() + 1]
    parts = (across[(along >= a) & (along < b)] for a, b in pairwise(edges))
    # A body's width is added, so that a single file does not seem to widen as it sways.
    breadths = [np.ptp(np.quantile(part, [0.02, 0.98])) + 0.4 for part in parts if part.size]
    return float(max(breadths) / min(breadths)) if breadths else 1.0


def _cell(along: np.ndarray, across: np.ndarray) -> float:
    """The side of the cells if both coordinates lie on one square lattice, and else 0."""
    gaps = np.concatenate([np.diff(np.unique(values.round(4))) for values in (along, across)])
    cell = float(gaps.min()) if gaps.size > 3 else 0.0
    is_lattice = 0.2 <= cell <= 1 and np.allclose(gaps / cell, np.rint(gaps / cell), atol=0.01)
    return cell if is_lattice else 0.0
