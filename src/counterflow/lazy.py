"""Exports that are imported on first use, so that planning never waits for numba or xarray."""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def lazy_exports(homes: dict[str, list[str]]) -> Callable[[str], Any]:
    """Build a module's ``__getattr__`` from a map of module to the names it provides."""

    def lookup(name: str) -> Any:
        for module, names in homes.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(name)

    return lookup
