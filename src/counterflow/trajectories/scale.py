"""From a model's units to metres and seconds."""

from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from counterflow.config.schema import CELL_METRES, FREE_SPEED, UNIT_METRES
from counterflow.inputs.errors import InputError


class Scale(NamedTuple):
    """One unit of a model's length, and one of its time. For a lattice: a cell and a step."""

    metres: Any
    seconds: Any

    def described(self, length_unit: str) -> str:
        """The conversion in words; empty if there is none."""
        least, most = float(np.min(self.seconds)), float(np.max(self.seconds))
        if length_unit == "m" and self.metres == least == most == 1:
            return ""
        length, time = ("cell", "step") if length_unit == "cells" else ("length unit", "time unit")
        seconds = " to ".join(dict.fromkeys(f"{end:.4g}" for end in (least, most)))
        return f"a {length} is {self.metres:.4g} m, a {time} {seconds} s"


def scale_for(
    length_unit: str, free_speed: Any, metres: float | None = None, seconds: float | None = None
) -> Scale:
    """Unless told otherwise, the time unit is that at which a lone walker does 1.34 m/s.

    A model that is in metres and seconds is left alone.
    """
    if length_unit == "m":
        return Scale(metres or 1.0, seconds or 1.0)
    metres = metres or (CELL_METRES if length_unit == "cells" else UNIT_METRES)
    if seconds is None and not (xr.DataArray(free_speed) > 0).all():
        raise InputError(
            "a lone walker does not advance, so there is no default time scale. Give seconds.",
            ("seconds",),
        )
    return Scale(metres, seconds or metres * free_speed / FREE_SPEED)


def physical_diagram(speed: xr.DataArray, scale: Scale, *, single_file: bool = False) -> xr.Dataset:
    """``people`` (density), ``pace`` (speed) and ``flow``, of a speed with ``crowd_density``.

    Outside single file, a one-dimensional model is one of many lanes, each one unit wide.
    """
    density = speed.crowd_density / scale.metres ** (1 if single_file else 2)
    speed = speed * scale.metres / scale.seconds
    # An axis of the runs may be named density, so the stored columns have other names.
    return xr.Dataset({"people": density, "pace": speed, "flow": density * speed}).drop_attrs()


def physical_egress(time: xr.DataArray, count: int, scale: Scale) -> xr.Dataset:
    """A door's ``opening`` in metres and ``flow`` a second, from an estimate of egress time."""
    flow = (count / (time * scale.seconds)).assign_coords(statistic=["value", "high", "low"])
    opening = time.door_width * scale.metres
    return xr.Dataset({"opening": opening, "flow": flow.sel(statistic=time.statistic)}).drop_attrs()
