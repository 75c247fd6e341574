"""Set up and read out a run of the floor-field model."""

import math
from typing import Any

import numpy as np

from counterflow.kernels.lanes import lane_total, random_order
from counterflow.kernels.streams import start_sample
from counterflow.models.floor_field import kernel
from counterflow.models.floor_field.parameters import FloorFieldParameters
from counterflow.models.floor_field.setup import gather_crowd, lay_floor, state_rule
from counterflow.models.floor_field.stages import MOVES
from counterflow.models.floor_field.venue import Venue

#: A larger floor outgrows the CPU's cache, so each group is listed in order along the corridor.
_CACHED_CELLS = 10_000


class Corridor:
    """One run in a periodic corridor between two walls."""

    def __init__(self, parameters: FloorFieldParameters, key: np.ndarray) -> None:
        self.parameters = p = parameters
        self.pitch = pitch = p.width + 2
        self.right, left = p.groups
        walkable = np.zeros((p.length + 2, pitch), bool)
        walkable[:, 1:-1] = True
        places = start_sample(key, 0, p.pedestrians, p.cells)
        if p.cells > _CACHED_CELLS:
            places = np.r_[np.sort(places[: self.right]), np.sort(places[self.right :])]
        x, y = np.divmod(places, p.width)
        self.crowd = gather_crowd((x + 1) * pitch + y + 1, key)
        inner = np.arange(walkable.size, dtype=np.int32) - pitch
        ahead = np.array([(inner + sign * pitch) % (p.length * pitch) + pitch for sign in (1, -1)])
        self.floor = lay_floor(p, walkable, self.crowd.cell, ahead)
        self.floor.home[:pitch] += p.length * pitch
        self.floor.home[-pitch:] -= p.length * pitch
        self.rule = state_rule(p, pitch)
        self.static = tuple(
            np.float32(p.k_s * dx + (math.log(p.bias) if (dx, dy) == (1, 0) else 0))
            for dx, dy in MOVES
        )
        self.sums = np.zeros(3)
        self.tally = (self.floor.home % np.uint32(pitch), np.zeros(2 * pitch, np.int32), self.sums)
        self.baseline = random_order(self.right, left, p.width, p.length)
        self.step = self.measured = 0

    def advance(self, steps: int, measure: bool) -> None:
        span = (self.step, self.step + steps)
        kernel.advance(
            self.floor, self.crowd, self.rule, self.static, self.tally, self.right, span, measure
        )
        self.step += steps
        self.measured += steps * measure

    def totals(self) -> dict[str, Any]:
        count, steps, sums = self.crowd.cell.size, self.measured, self.sums
        progress = sums[kernel.FORWARD] - sums[kernel.BACKWARD]
        return {
            "speed": (progress, count * steps),
            "flux": progress / self.parameters.cells,
            "congestion": (count * steps - sums[kernel.FORWARD], count * steps),
            "lane_order": lane_total(sums[kernel.PURITY], steps, count, self.baseline),
        }

    def snapshot(self) -> dict[str, np.ndarray]:
        x, y = np.divmod(self.crowd.cell, self.pitch)
        return {"x": x - 1, "y": y - 1, "direction": np.repeat([1, -1], self.parameters.groups)}

    def traces(self) -> np.ndarray:
        """The dynamic fields, over (group, x, y)."""
        return self.floor.traces[self.step % 2].reshape(2, -1, self.pitch)[:, 1:-1, 1:-1]


def start(parameters: FloorFieldParameters, keys: np.ndarray) -> Corridor | Venue:
    """The simulation that suits the geometry."""
    return (Venue if parameters.map else Corridor)(parameters, keys[0])
