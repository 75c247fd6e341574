"""Set up and read out a run of walkers in a periodic corridor, or on a torus."""

import math
from typing import Any

import numpy as np

from counterflow.kernels.lane_order import lane_total, random_order
from counterflow.kernels.streams import start_sample
from counterflow.models.parameters import share_of
from counterflow.models.walkers.engine import corridor, placement
from counterflow.models.walkers.engine.assembly import Engine
from counterflow.models.walkers.engine.crowd import GX, GY, admit_all, empty_crowd, present
from counterflow.models.walkers.engine.equations import Equations
from counterflow.models.walkers.engine.neighbours import empty_lists
from counterflow.models.walkers.engine.walls import no_walls
from counterflow.models.walkers.names import STRIPES
from counterflow.models.walkers.packing import packing_of
from counterflow.models.walkers.parameters import WalkerParameters

#: Lane order and stripes are taken so many seconds apart, and held in between.
_LANE_SECONDS, _STRIPE_SECONDS = 0.1, 2.0


class WalkersInCorridor:
    """One run. ``start`` can give each walker's x, y and direction, over (walker, 3)."""

    def __init__(
        self,
        equations: Equations,
        parameters: WalkerParameters,
        key: np.ndarray,
        start: np.ndarray | None = None,
    ) -> None:
        self.parameters = p = parameters
        start = _random_start(p, key) if start is None else start
        count, groups, options = len(start), (start[:, 2] < 0).astype(np.int32), p.engine_options
        crowd = empty_crowd(count, (p.length, p.width * options.is_torus), key, len(equations.own))
        desired = placement.desired_speeds(key, count, p.desired_speed, p.speed_spread)
        radii = placement.radii(key, count, p.radius, options.radius_spread)
        admit_all(crowd, np.ascontiguousarray(start[:, :2]), groups, desired, radii)
        ways = placement.ways(key, groups * options.crossing_angle, options.angle_spread)
        crowd.real[[GX, GY], :count] = ways
        lists = empty_lists(
            crowd, no_walls(), p.extent, p.periodic, p.crowd_density, p.reach, p.skin
        )
        self.tallies = corridor.Tallies(
            sums=np.zeros(1, corridor.SUMS)[0],
            strip_counts=np.zeros(2 * p.strips, np.int32),
            strips_a_metre=p.strips / p.width,
            every=max(1, round(_LANE_SECONDS / p.dt)),
            width=p.width * options.is_torus,
        )
        self.engine = Engine(equations, p, crowd, lists, self.tallies, corridor.walk)
        self.baseline = random_order(count - int(groups.sum()), int(groups.sum()), p.strips, None)
        self._has_stripes = options.is_torus and 0 < groups.sum() < count
        self._every = max(1, round(_STRIPE_SECONDS / p.dt))
        #: The stripes' values and weights: summed over the earlier samples, and in the last one.
        self._earlier, self._held = np.zeros((2, 2, len(STRIPES)))

    def advance(self, steps: int, measure: bool) -> None:
        while steps and measure and self._has_stripes:
            if not (since := int(self.tallies.sums["steps"]) % self._every):
                self._earlier, self._held = self._earlier + self._held, self._stripes()
            self.engine.advance(taken := min(steps, self._every - since), measure)
            steps -= taken
        if steps:
            self.engine.advance(steps, measure)

    def totals(self) -> dict[str, Any]:
        p, sums = self.parameters, self.tallies.sums
        found = {
            "speed": (sums["velocity"], sums["steps"] * p.pedestrians),
            "flux": sums["velocity"] / (p.length * p.width),
        }
        if p.engine_options.crossing_angle == 180:  # other stripes do not lie along x
            found["lane_order"] = lane_total(
                sums["purity"], sums["steps"], p.pedestrians, self.baseline
            )
        if self._has_stripes:
            both = self._earlier * self._every + self._held * (
                (sums["steps"] - 1) % self._every + 1
            )
            pairs = zip(STRIPES, map(tuple, both.T), strict=True)
            found |= {name: pair for name, pair in pairs if name not in type(p).model_fields}
        return found

    def snapshot(self) -> dict[str, np.ndarray]:
        p, ((_, group, x, y), details) = self.parameters, self.engine.described()
        y = y % p.width if p.engine_options.is_torus else y
        return {"x": x % p.length, "y": y, "direction": 1 - 2 * group} | details

    def _stripes(self) -> np.ndarray:
        from counterflow.models.walkers.stripes import stripes  # scipy is slow to import

        p, (_, group, x, y) = self.parameters, present(self.engine.crowd)
        # A row of each group, side by side; in a thin crowd, half of the way to the next walker.
        shortest = max(4 * p.radius, 0.5 / math.sqrt(p.crowd_density))
        order, direction, spacing = stripes(np.c_[x, y], 1.0 - 2 * group, p.extent, shortest)
        angle = (direction - p.engine_options.crossing_angle / 2) % 180
        values = np.array([order, angle, -math.cos(math.radians(2 * angle)), spacing])
        return np.array([np.nan_to_num(values), np.isfinite(values)])


def _random_start(p: WalkerParameters, key: np.ndarray) -> np.ndarray:
    count = p.pedestrians
    places = placement.on_lattice(key, count, packing_of(p))
    if p.placement == "random":
        placement.shake(key, places, packing_of(p))
    if p.engine_options.is_single_file:
        places[:, 1] = p.width / 2
    direction = np.ones(count)
    direction[start_sample(key, 3, count - share_of(count, p.right_fraction), count)] = -1
    return np.c_[places, direction]
