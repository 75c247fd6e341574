"""Find the narrow places of a floor."""

from functools import lru_cache

import numpy as np
import shapely
from shapely.ops import substring

from counterflow.scenes.scene import Scene

#: In metres. A wider opening is no door.
WIDEST = 3.0


@lru_cache(maxsize=64)
def doors(scene: Scene) -> list[shapely.LineString]:
    """Lines from a corner that juts out straight across to the next wall, narrowest first."""
    rings = [np.array(ring) for ring in scene.rings]
    walls = np.concatenate([shapely.linestrings(np.stack([r[:-1], r[1:]], 1)) for r in rings])
    # A line that goes on along a wall has crossed a door, but is not one.
    tree, floor, found = shapely.STRtree(walls), scene.floor.buffer(-1e-6), []
    shapely.prepare(floor)
    for ring in rings:
        ways = np.diff(ring, axis=0)
        ways /= np.hypot(*ways.T)[:, None]
        for corner, into, out in zip(ring, np.roll(ways, 1, axis=0), ways, strict=False):
            if into[0] * out[1] - into[1] * out[0] < 0:
                point = shapely.Point(corner)
                lines = shapely.shortest_line(point, walls[tree.query(point, "dwithin", WIDEST)])
                across = shapely.get_coordinates(lines)[1::2] - corner
                faces = (across @ into > -1e-6) & (across @ out < 1e-6) & across.any(axis=1)
                found += [line for line in lines[faces] if floor.contains(_trimmed(line))]
    kept: list[shapely.LineString] = []
    for line in sorted(found, key=lambda line: round(line.length, 6)):
        if line.length > 1e-4 and not shapely.dwithin(line.centroid, kept, 0.6).any():
            kept.append(line)
    return kept


def _trimmed(line: shapely.LineString) -> shapely.LineString:
    return substring(line, 0.01, 0.99, normalized=True)
