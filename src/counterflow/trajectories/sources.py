"""Turn a user's files into tidy tables in metres and seconds."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
import xarray as xr

from counterflow.config.measurement import Measurement
from counterflow.inputs.errors import InputError, under
from counterflow.trajectories.points import read_points
from counterflow.trajectories.region import widening

if TYPE_CHECKING:
    from counterflow.trajectories.measure import Measured

UNITS = {
    "density": "1/m²",
    "speed": "m/s",
    "flow": "1/(m s)",
    "forward_flow": "1/(m s)",
    "lane_order": "1",
    "line_flow": "1/s",
    "width": "m",
    "window": "m",
}


def measure_file(path: Path, source: Measurement) -> "Measured":
    """Read, check and measure one run: a file, or a folder with a file for each person."""
    source = source.model_copy(update={"trajectories": str(path)})
    place, measured = next(_measured(source))
    if place != path and len(source.files) > 1:
        raise InputError(
            f"{path}: these are {len(source.files)} runs. Give one file, or list them under "
            "measurements in a config."
        )
    return measured


def _measured(source: Measurement) -> Iterator[tuple[Path, "Measured"]]:
    from counterflow.trajectories.checks import check  # PedPy is slow to import
    from counterflow.trajectories.folders import recordings
    from counterflow.trajectories.measure import measure

    for path, recording in recordings(source):
        try:
            yield path, measure(check(recording, source), recording, source)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None


def read_source(
    source: Measurement,
    show: Callable[[Path, "Measured", xr.Dataset], None] = lambda *shown: None,
) -> pd.DataFrame:
    """``density``, ``speed`` and ``flow``, or for a bottleneck ``width`` and ``flow``.

    Each run of trajectories gives one row, and is passed to ``show`` with its ``observables``.
    The last two columns are the ``file`` and its ``warnings``.
    """
    found = []
    for path, measured in _measured(source) if source.trajectories else ():
        own = own_observables(measured, source, path)
        show(path, measured, own)
        shape = {"widening": widening(measured.rows, measured.area, measured.results["direction"])}
        found.append(
            (
                path,
                pd.DataFrame([_row(measured.results) | shape | _numbers(own)]),
                measured.results["warnings"],
            )
        )
    for path in () if source.trajectories else source.files:
        names = ("width", "flow") if source.width_flow else ("density", "speed")
        rows, notes = read_points(path, names, source.single_file)
        rows = rows if source.width_flow else rows.assign(flow=rows.density * rows.speed)
        found.append((path, rows, notes))
    tables = [
        rows.assign(file=str(path), warnings=[" ".join(notes)] + [""] * (len(rows) - 1))
        for path, rows, notes in found
    ]
    return pd.concat(tables, ignore_index=True)


def own_observables(measured: "Measured", source: Measurement, path: Path) -> xr.Dataset:
    """Those that the measurement names. Its lane order is measured anyway."""
    if not source.observables:
        return xr.Dataset()
    from counterflow.models.observed.reading import is_usual, read_observables
    from counterflow.trajectories.observed import observed

    taken = {*_row(measured.results), *UNITS, "file", "warnings", "time", "x", "y", "crossed"}
    with under("observables"):
        named = [found.observable for found in read_observables(source.observables)]
        own = [one for one in named if not (is_usual(one) and one.name in taken)]
        for one in own:
            if re.sub(r"_(series|profile)$", "", one.name) in taken:
                raise InputError(f"'{one.name}' is measured already. Give your own another name.")
    try:
        return observed(measured, source, own, taken)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def array_rows(own: xr.Dataset) -> Iterator[pd.DataFrame]:
    """For each of a user's arrays, a row for each place along its axes."""
    for name in own.attrs.get("observables", ()):
        if (values := own[name]).dims:
            ends = {end: own.get(f"{name}_{end}", values * float("nan")) for end in ("low", "high")}
            table = xr.Dataset({"value": values, **ends}).to_dataframe().reset_index()
            yield table.assign(observable=name)[["observable", *table]]


def _numbers(own: xr.Dataset) -> dict[str, float]:
    return {str(name): float(values) for name, values in own.items() if not values.dims}


def as_dataset(measured: "Measured", own: xr.Dataset) -> xr.Dataset:
    """The means, their intervals, the series over ``time``, the profiles, and a user's ``own``."""
    from counterflow.trajectories.methods import profiles

    results, series, (first, last) = measured.results, measured.series, measured.window
    numbers = {name: value for name, value in _row(results).items() if name != "axis"}
    dataset = xr.Dataset({name: float("nan") if v is None else v for name, v in numbers.items()})
    for name in series.columns.drop("time"):
        dataset[f"{name}_series"] = ("time", series[name].to_numpy())
    dataset = dataset.assign_coords(time=("time", series.time.to_numpy(), {"units": "s"}))
    dataset = dataset.merge(profiles(measured.rows, series.loc[first:last].index.to_numpy()))
    for name, values in dataset.items():
        stem = re.sub(r"_(series|profile|low|high)$", "", str(name))
        values.attrs["units"] = UNITS.get(stem, "1")
    return dataset.merge(own).assign_attrs(
        {k: v for k, v in results.items() if k not in (*numbers, "intervals")}
    )


def _row(results: dict[str, Any]) -> dict[str, Any]:
    row = {name: results[name] for name in ("density", "speed", "flow", "lane_order", "axis")}
    row |= dict(zip(("first_frame", "last_frame"), results["frames"], strict=True))
    optional = ("forward_flow", "line_flow", "crossings")
    row |= {name: results[name] for name in optional if name in results}
    for name, (low, high) in results["intervals"].items():
        row |= {f"{name}_low": low, f"{name}_high": high}
    return row | {name: results[name] for name in ("right_fraction", "width", "window")}
