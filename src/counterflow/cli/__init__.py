"""The ``counterflow`` command, with one file for each of its commands.

Those files import numpy, numba and xarray inside their functions, so that help and errors come
at once.
"""

from counterflow.cli.program import app, main

__all__ = ["app", "main"]
