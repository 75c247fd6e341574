"""Lane order as it was measured: in a stretch of corridor, and not over all of it."""

from functools import cache
from typing import NamedTuple

import numpy as np

from counterflow.models.contract import Model
from counterflow.models.parameters import Parameters
from counterflow.runs.driver import Arrays
from counterflow.storage.sources import own_file, source_hash
from counterflow.trajectories.lanes import lane_order

_FRAMES = 30


class Window(NamedTuple):
    """The length of the stretch and the width of a strip, in the model's units."""

    length: float
    strip: float

    @property
    def name(self) -> str:
        return f"lane_order {self.length!r} {self.strip!r} {_code_hash()}"

    def every(self, model: Model, p: Parameters) -> int:
        return max(1, p.steps // _FRAMES)

    def read(self, model: Model, p: Parameters, arrays: Arrays) -> dict[str, float]:
        return {"lane_order": self._lane_order(model, p, arrays)}

    def _lane_order(self, model: Model, p: Parameters, arrays: Arrays) -> float:
        """The corridor is cut into such stretches. A lattice's strips are its rows."""
        if not {"y", "direction"} <= arrays.keys():
            return float(arrays["lane_order"][0])
        (length, width), on_lattice = p.extent, model.on_lattice
        x, y, way = (arrays[name][0] for name in ("x", "y", "direction"))
        window = min(max(round(self.length), 1) if on_lattice else self.length, length)
        strips = round(width) if on_lattice else max(2, round(width / self.strip))
        windows, which = int(length // window), x // window
        inside = (which < windows) & (way != 0)
        frame = (np.arange(len(x))[:, None] * windows + which)[inside].astype(int)
        strip = ((y[inside] + 0.5 * on_lattice) * strips / width).astype(int)
        return lane_order(frame, strip, way[inside], strips, int(window) if on_lattice else None)


@cache
def _code_hash() -> str:
    modules = (__name__, lane_order.__module__)
    return source_hash({name: file for name in modules if (file := own_file(name))})
