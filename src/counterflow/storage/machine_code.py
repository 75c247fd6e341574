"""Keep compiled kernels on disk, in a folder named after their source and the CPU.

numba itself looks only at the file that defines a kernel, and would keep stale code after an edit
to a helper elsewhere.
"""

import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding

from counterflow.storage.fingerprint import digest
from counterflow.storage.sources import kernel_files, source_hash


def cached(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    """``numba.njit`` with a cache that no edit outlives."""
    before = numba.config.CACHE_DIR
    # A function of a user's model stays in the folder that ``cache_user_code`` has chosen.
    numba.config.CACHE_DIR = _module_folder(function.__module__) or before
    try:
        return numba.njit(function, cache=True, **options)
    finally:
        numba.config.CACHE_DIR = before


def cache_user_code(code: str) -> None:
    """Send what is declared with ``cache=True`` from now on to the folder for the hash ``code``."""
    numba.config.CACHE_DIR = _folder(f"user-{code}")


@cache
def _module_folder(module: str) -> str | None:
    files = kernel_files(module)
    return _folder(f"{files[module].parent.name}-{source_hash(files)}") if files else None


def _folder(name: str) -> str:
    cpu = numba.config.CPU_NAME or binding.get_host_cpu_name()
    settings = [numba.__version__, numba.config.CPU_FEATURES, numba.config.BOUNDSCHECK]
    build = digest([binding.get_host_cpu_features().flatten(), *settings], size=4)
    user_cache = os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser()
    for base in filter(None, (os.environ.get("NUMBA_CACHE_DIR"), user_cache)):
        folder = Path(base, "counterflow", f"{name}-{cpu}-{build}")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return str(folder)
    return str(Path(_temporary().name, name))


@cache
def _temporary() -> tempfile.TemporaryDirectory[str]:
    """Where nothing lasting can be written, the cache ends with the process."""
    return tempfile.TemporaryDirectory(prefix="counterflow-")
