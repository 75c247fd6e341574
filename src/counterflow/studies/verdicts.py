"""A claim, and the wording of the numbers in it."""

import math
from dataclasses import dataclass
from typing import Any

import xarray as xr

COLUMNS = [
    "study",
    "claim",
    "published",
    "measured",
    "uncertainty",
    "criterion",
    "verdict",
    "note",
    "figure",
]
EXACT = "exact: computed from theory"


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A statement of a source, held against data. ``holds`` is the criterion, evaluated."""

    claim: str
    published: str
    measured: str
    uncertainty: str
    criterion: str
    holds: Any
    figure: str
    note: str = ""

    def row(self, study: str) -> dict[str, str]:
        """The claim as a row of ``claims.csv``."""
        own = {"study": study, "verdict": "reproduced" if bool(self.holds) else "differs"}
        return {column: own.get(column) or getattr(self, column) for column in COLUMNS}


def parts(estimate: xr.DataArray) -> tuple[xr.DataArray, xr.DataArray, xr.DataArray]:
    """An estimate's value, and the low and high ends of its interval."""
    value, low, high = (estimate.sel(statistic=s, drop=True) for s in ("value", "low", "high"))
    return value, low, high


def value(estimate: xr.DataArray) -> xr.DataArray:
    """An estimate without its interval."""
    return parts(estimate)[0]


def numbers(values: Any, spec: str = ".3f") -> str:
    """One or more numbers, or the values of an estimate."""
    array = xr.DataArray(values)
    array = value(array) if "statistic" in array.dims else array
    return ", ".join("none" if math.isnan(v) else format(v, spec) for v in array.values.ravel())


def spread(estimate: xr.DataArray, spec: str = ".3f") -> str:
    """The 95% interval of one estimate, or the widest of several."""
    _, low, high = parts(estimate)
    if low.size == 1:
        return f"95% interval {numbers(low, spec)} to {numbers(high, spec)}"
    return f"95% intervals within ±{numbers((high - low).max() / 2, spec)}"
