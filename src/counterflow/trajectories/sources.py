"""Turn one of a user's files into a tidy table in metres and seconds."""

from pathlib import Path
from typing import Any

import pandas as pd

from counterflow.inputs.errors import InputError
from counterflow.sweep.schema import Measurement
from counterflow.trajectories.tables import read_table

# For each column: its other names, the units that it may state, and its largest plausible value.
_QUANTITIES = {
    "density": (("rho", "ρ", "dens"), ("m-2", "1/m2", "p/m2", "ped/m2", "/m2", "m2"), 12),
    "speed": (("v", "velocity", "vel"), ("m/s", "ms-1"), 10),
    "width": (("b", "w", "doorwidth"), ("m",), 30),
    "flow": (("j", "q", "flux"), ("1/s", "s-1", "p/s", "ped/s", "s"), 100),
}
_SINGLE_FILE_UNITS = ("m-1", "1/m", "p/m", "ped/m", "m")


def measure_file(source: Measurement) -> dict[str, Any]:
    """The means of a file of trajectories."""
    from counterflow.trajectories.measure import measure  # PedPy is slow to import
    from counterflow.trajectories.reading import read_trajectories

    trajectories = read_trajectories(Path(source.file), source.frame_rate, source.unit)
    try:
        return measure(trajectories, source.area, source.frames)
    except InputError as error:
        raise InputError(f"{source.file}: {error}") from None


def read_source(source: Measurement) -> pd.DataFrame:
    """``density``, ``speed`` and ``flow``, or for a bottleneck ``width`` and ``flow``."""
    if source.trajectories:
        means = measure_file(source)
        first, last = means["frames"]
        columns = {name: means[name] for name in ("density", "speed", "flow", "lane_order", "axis")}
        return pd.DataFrame([columns | {"first_frame": first, "last_frame": last}])
    path, names = (
        Path(source.file),
        ("width", "flow") if source.width_flow else ("density", "speed"),
    )
    table = read_table(path, {name: _QUANTITIES[name][0] for name in names})
    for name in names:
        _, units, largest = _QUANTITIES[name]
        units = _SINGLE_FILE_UNITS if name == "density" and source.single_file else units
        stated = table.units.get(name, units[0]).translate(str.maketrans("²⁻¹", "2-1", " ^"))
        if stated not in units:
            hint = " For single file, in 1/m, set single_file: true." * (name == "density")
            raise InputError(f"{path}: {name} is in {stated}; it must be in {units[0]}.{hint}")
        values = table.values[name]
        if (wild := ~values.between(-0.5 if name == "speed" else 0, largest)).any():
            raise InputError(
                f"{path}, line {wild.idxmax()}: the {name} {values[wild.idxmax()]:g} is "
                f"implausible. Give it in {units[0]}, from 0 to {largest}."
            )
    rows = table.values[list(names)].reset_index(drop=True)
    return rows if source.width_flow else rows.assign(flow=rows.density * rows.speed)
