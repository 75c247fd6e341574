"""Set up and read out a run of the spin automaton."""

from functools import lru_cache
from typing import Any

import numpy as np

from counterflow.kernels.lanes import lane_total, random_order
from counterflow.kernels.streams import start_sample, start_uniforms
from counterflow.models.spin import kernel
from counterflow.models.spin.egress import Room
from counterflow.models.spin.parameters import SpinParameters
from counterflow.models.spin.rule import thresholds


class Torus:
    """One run of the uniform or the counterflow scenario."""

    def __init__(self, parameters: SpinParameters, key: np.ndarray) -> None:
        self.parameters = p = parameters
        n, count = p.dimensions, p.pedestrians
        self.left = count // 2 if p.scenario == "counterflow" else 0
        group = (np.arange(count) >= count - self.left).astype(np.int64)
        if p.scenario == "uniform" and p.start == "random":
            heading = (start_uniforms(key, 2, count) * 2 * n).astype(np.int64)
        else:
            heading = group * n
        place = np.unravel_index(self._places(key), p.shape)
        states = np.zeros(p.shape, np.uint8)
        states[place] = heading + 1

        shifts = np.cumsum([0] + [(size + 1).bit_length() for size in p.shape])
        strides = 1 << shifts[:-1]
        cell = strides @ (np.array(place) + 1)
        records = (
            cell + (group << int(kernel.GROUP_SHIFT)) + (np.arange(count) << int(kernel.NAME_SHIFT))
        )
        kinds, seams = _rim(p.shape, tuple(strides))
        self.lattice = kernel.Lattice(
            cells=_laid_out(np.pad(states, 1, mode="wrap")),
            kinds=kinds,
            seams=seams,
            records=records.astype(np.uint64),
            thresholds=thresholds(n, p.temperature, p.alignment, p.avoidance, p.field),
            shifts=shifts.astype(np.uint64),
            offsets=np.r_[strides, -strides].astype(np.uint64),
            key=key,
            picks=np.empty(count, np.uint32),
            draws=np.empty(count, np.uint32),
            acts=np.empty(count, np.uint8),
            row_counts=np.zeros(2 * (p.width + 2) if self.left and n == 2 else 0, np.int32),
            sums=np.zeros(kernel.FLOW + 3),
        )
        self.step = self.measured = 0

    def _places(self, key: np.ndarray) -> np.ndarray:
        p = self.parameters
        if p.start != "halves":
            return start_sample(key, 0, p.pedestrians, p.cells)
        half = p.cells // p.length * (p.length // 2)
        right = start_sample(key, 0, p.pedestrians - self.left, half)
        return np.r_[right, p.cells - 1 - start_sample(key, 1, self.left, half)]

    def advance(self, steps: int, measure: bool) -> None:
        kernel.advance(self.lattice, self.step, steps, measure)
        self.step += steps
        self.measured += steps * measure

    def totals(self) -> dict[str, Any]:
        p, sums, steps = self.parameters, self.lattice.sums, self.measured
        count = self.lattice.records.size
        progress = sums[kernel.FORWARD] - sums[kernel.BACKWARD]
        peopled = steps if count else 0
        totals = {
            "speed": (progress, count * steps),
            "flux": progress / p.cells,
            "congestion": (count * steps - sums[kernel.FORWARD], count * steps),
            "mean_heading": (sums[kernel.HEADING], peopled),
            "mean_heading_squared": (sums[kernel.HEADING_2], peopled),
            "mean_heading_fourth": (sums[kernel.HEADING_4], peopled),
        }
        for axis, name in enumerate("xyz"[: p.dimensions]):
            totals[f"mean_flow_{name}"] = sums[kernel.FLOW + axis] / p.cells  # Eq. 3
        if self.lattice.row_counts.size:
            baseline = random_order(count - self.left, self.left, p.width, p.length)
            totals["lane_order"] = lane_total(sums[kernel.PURITY], steps, count, baseline)
        return totals

    def snapshot(self) -> dict[str, np.ndarray]:
        records, shifts = np.sort(self.lattice.records), self.lattice.shifts  # by name
        fields = {
            name: (records % (1 << shifts[axis + 1]) >> shifts[axis]) - 1
            for axis, name in enumerate("xyz"[: self.parameters.dimensions])
        }
        fields["direction"] = np.where(records >> kernel.GROUP_SHIFT & 1, -1, 1)
        fields["heading"] = self.lattice.cells[records & kernel.CELL] - 1
        return fields


def start(parameters: SpinParameters, keys: np.ndarray) -> Room | Torus:
    """The simulation that suits the scenario."""
    return (Room if parameters.scenario == "egress" else Torus)(parameters, keys[0])


def _laid_out(rimmed: np.ndarray) -> np.ndarray:
    """Flatten with the first axis fastest, and with strides that are powers of two."""
    room = [(0, (1 << (size - 1).bit_length()) - size) for size in rimmed.shape[:-1]]
    return np.pad(rimmed, [*room, (0, 0)]).ravel(order="F")


@lru_cache(maxsize=1)
def _rim(shape: tuple[int, ...], strides: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray]:
    """The kernel's ``kinds`` and ``seams``.

    Along each axis a cell is inside, first, last, on the rim before or on the rim after. Its kind
    is 1 plus those five cases as digits, or 0 if it is two cells clear of every rim.
    """
    kinds = np.ones([size + 2 for size in shape], np.uint8)
    seams = np.zeros((1 + 5**3, 4), np.int64)
    for axis, (size, stride) in enumerate(zip(shape, strides, strict=True)):
        for digit, x in enumerate((1, size, 0, size + 1), 1):
            kinds.swapaxes(0, axis)[x] += digit * 5**axis
        digits = np.arange(5**3) // 5**axis % 5
        seams[1:, axis] = np.array([0, 1, -1, 0, 0])[digits] * size * stride
        seams[1:, 3] += np.array([0, 0, 0, 1, -1])[digits] * size * stride
    kinds[(slice(3, -3),) * len(shape)] = 0
    return _laid_out(kinds), seams.astype(np.uint64)
