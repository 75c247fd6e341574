"""Put arrays at the start of a cache line. numpy does not, and vectors then straddle two lines."""

from typing import Any, TypeVar

import numpy as np

_LINE = 64
State = TypeVar("State", bound=tuple[Any, ...])


def aligned(state: State) -> State:
    """A named tuple with each of its arrays aligned. One that is not yet is copied."""
    return type(state)(*(_aligned(f) if isinstance(f, np.ndarray) else f for f in state))


def _aligned(array: np.ndarray) -> np.ndarray:
    if array.ctypes.data % _LINE == 0:
        return array
    memory = np.empty(array.nbytes + _LINE, np.uint8)
    start = -memory.ctypes.data % _LINE
    copy = memory[start : start + array.nbytes].view(array.dtype).reshape(array.shape)
    copy[...] = array
    return copy
