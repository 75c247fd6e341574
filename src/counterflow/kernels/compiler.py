"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any

import numba

from counterflow.storage.machine_code import cached

# Fused multiply-add is the only liberty taken with floating point. Sums keep their order, so a
# result does not depend on the vector width or on where in an array a value sits.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}


def helper(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that kernels call."""
    return numba.njit(function, forceinline=True, **_OPTIONS)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls, and keep its machine code on disk.

    Call it with one set of argument types only: numba's cache index is not safe when two
    processes add different signatures at once.
    """
    return cached(function, **_OPTIONS)
