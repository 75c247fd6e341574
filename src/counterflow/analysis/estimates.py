"""Means and shares over replicas, with 95% intervals that hold for few runs.

An estimate has the dimension ``statistic``: ``value``, and ``low`` and ``high`` of its interval.
"""

import numpy as np
import xarray as xr
from scipy import special

STATISTICS = ["value", "low", "high"]
#: The chance that the truth lies beyond one end of an interval.
TAIL = 0.025


def estimate(value: xr.DataArray, low: xr.DataArray, high: xr.DataArray) -> xr.DataArray:
    """Put the three together, with the attributes of the first."""
    joined = xr.concat(
        [value, low, high], xr.DataArray(STATISTICS, dims="statistic", name="statistic")
    )
    return joined.transpose(..., "statistic").drop_attrs(deep=False).assign_attrs(value.attrs)


def standard_error(runs: xr.DataArray) -> xr.DataArray:
    """The standard error of the mean over ``replica``; NaN for under two runs."""
    count = runs.count("replica")
    squares = ((runs - runs.mean("replica")) ** 2).sum("replica")
    return (squares / (count * (count - 1)).where(count > 1)) ** 0.5


def quantile(count: xr.DataArray, tail: float = TAIL) -> xr.DataArray:
    """Student's t for a mean of so many runs."""
    table = special.stdtrit(np.arange(int(count.max()) + 1) - 1.0, 1 - tail)
    return count.copy(data=table[count.values])


def mean(runs: xr.DataArray) -> xr.DataArray:
    """The mean over ``replica``, with Student's interval. NaN runs are left out.

    Runs that all agree say only that others are rare. The interval then allows for as many others
    as could have been missed, lying as far off as any run of ``runs`` does.
    """
    runs = runs.astype(float, copy=False)
    value = runs.mean("replica", keep_attrs=True)
    if runs.isnull().all():
        return estimate(value, value, value)
    ends = _interval(np.moveaxis(runs.values, runs.get_axis_num("replica"), 0), value.values)
    return estimate(value, *(value.copy(data=end) for end in ends))


@np.errstate(invalid="ignore", divide="ignore")
def _interval(runs: np.ndarray, value: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The replicas lie along the first axis. Plain arrays, as a small edit waits for this."""
    count, deviation = (~np.isnan(runs)).sum(axis=0), runs - value
    variance = np.nansum(deviation**2, axis=0) / (count * (count - 1))
    t = special.stdtrit(count - 1.0, 1 - TAIL)
    half = t * np.sqrt(variance)
    # Johnson's correction for skewness, on the long side alone.
    third = np.nansum(deviation * deviation * deviation, axis=0) / count
    lean = np.clip((2 * t**2 + 1) * third / (6 * count**2 * variance), -half, half)
    least, most = np.nanmin(runs), np.nanmax(runs)
    if least == most:
        least, most = least - (abs(least) or 1), most + (abs(most) or 1)
    missed = 1 - TAIL ** (1 / np.maximum(count, 1))
    agree = half <= 1e-14 * abs(value)
    low = np.where(agree, value - missed * (value - least), value - half + np.minimum(lean, 0))
    high = np.where(agree, value + missed * (most - value), value + half + np.maximum(lean, 0))
    return low, high


def share(flags: xr.DataArray) -> xr.DataArray:
    """The share of runs that are flagged, with the exact interval of Clopper and Pearson."""
    count, yes = flags.count("replica"), flags.sum("replica")
    count = count.where(count > 0)
    low = xr.apply_ufunc(special.betaincinv, yes, count - yes + 1, TAIL).where(yes > 0, 0 * count)
    high = xr.apply_ufunc(special.betaincinv, yes + 1, count - yes, 1 - TAIL)
    value = (yes / count).drop_attrs(deep=False).assign_attrs(flags.attrs)
    return estimate(value, low, high.where(yes < count, count / count))
