"""How kernels are compiled, and where their machine code is kept."""

import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding

from counterflow.fingerprint import PACKAGE, digest, source_hash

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
    folder = _cache_folder(Path(function.__code__.co_filename))
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = folder or before
    try:
        return numba.njit(function, cache=folder is not None, **_OPTIONS)
    finally:
        numba.config.CACHE_DIR = before


@cache
def _cache_folder(source: Path) -> str | None:
    """A writable folder named after the source and the CPU.

    numba itself looks only at the file that defines a kernel, and would keep stale code after
    an edit to a helper elsewhere.
    """
    code = source_hash([source], within=(source.resolve().parent, PACKAGE / "kernels"))
    cpu = numba.config.CPU_NAME or binding.get_host_cpu_name()
    settings = [numba.__version__, numba.config.CPU_FEATURES, numba.config.BOUNDSCHECK]
    build = digest([binding.get_host_cpu_features().flatten(), *settings], size=4)
    user_cache = os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser()
    for base in filter(None, (os.environ.get("NUMBA_CACHE_DIR"), user_cache)):
        folder = Path(base, "counterflow", f"{source.parent.name}-{code}-{cpu}-{build}")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return str(folder)
    return None
