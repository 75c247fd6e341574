"""The floor field with the trace of the authors' program, to measure what that changes.

Its revision 0f3d011 (others differ) asks who stands on a cell with the row off by one.
A mover's trace so goes to the
group of whoever stands beside the cell that it left, or is dropped if nobody does; and trace
diffuses out of every cell, but only into the neighbours of such cells. All else is as in the
slides' equations.
"""

import numpy as np

from counterflow.kernels.compiler import kernel
from counterflow.models.floor_field.parameters import FloorFieldParameters
from counterflow.models.floor_field.simulation import Corridor
from counterflow.models.floor_field.stages import FLUSH


@kernel
def _spread(
    trace: np.ndarray, before: np.ndarray, after: np.ndarray, right: int, alpha: float, delta: float
) -> np.ndarray:
    """``trace`` is over (group, x, y) with the rim; ``before`` and ``after`` are flat cells."""
    _, length, pitch = trace.shape
    beside = np.zeros((2, length * pitch + 1), np.float32)
    for i in range(after.size):
        beside[int(i >= right), after[i] + 1] = 1
    flat, new = trace.reshape(2, -1), np.zeros((2, length * pitch), np.float32)
    for group in range(2):
        old, out = flat[group], new[group]
        for i in range(after.size):
            old[before[i]] += beside[group, before[i]] * (before[i] != after[i])
        for cell in range(pitch, old.size - pitch):
            out[cell] = (1 - delta) * (1 - alpha) * old[cell]
        for i in range(right if group else 0, after.size if group else right):
            for step in (-pitch, -1, 1, pitch):
                out[after[i] + 1 + step] += (1 - delta) * alpha / 4 * old[after[i] + 1]
        for cell in range(out.size):
            out[cell] = out[cell] if out[cell] > FLUSH else 0
    inner = np.zeros_like(trace)
    inner[:, 1:-1, 1:-1] = new.reshape(trace.shape)[:, 1:-1, 1:-1]
    return inner


class MislaidTrace(Corridor):
    """After each ordinary step, the cells' attraction is replaced by that of the other trace."""

    def __init__(self, parameters: FloorFieldParameters, keys: np.ndarray) -> None:
        super().__init__(parameters, keys[0])
        self.trace = np.zeros((2, parameters.length + 2, self.pitch), np.float32)

    def advance(self, steps: int, measure: bool) -> None:
        p, floor, cells = self.parameters, self.floor, self.crowd.cell
        for _ in range(steps):
            before = cells.copy()
            super().advance(1, measure)
            self.trace = _spread(self.trace, before, cells, self.right, p.diffusion, p.decay)
            np.add(
                p.k_d * self.trace.reshape(2, -1), floor.blocked, floor.attraction.reshape(2, -1)
            )
