"""``counterflow measure``."""

import json
from typing import Any

from counterflow.commands.text import table
from counterflow.sweep.schema import Measurement
from counterflow.validation import validate

_UNITS = {"density": "1/m²", "speed": "m/s", "flow": "1/(m s)", "lane_order": ""}


def measure_and_print(settings: dict[str, Any], as_json: bool) -> None:
    """``settings`` are the keys of a measurement in a config."""
    source = validate(Measurement, settings)
    from counterflow.empirical.sources import measure_file  # after the checks, which are quick

    means = measure_file(source)
    if as_json:
        print(json.dumps(means))
        return
    rows = [
        [k, "undefined" if means[k] is None else f"{means[k]:.3f} {unit}"]
        for k, unit in _UNITS.items()
    ]
    rows += [
        ["walking axis", means["axis"]],
        [
            "area",
            "x {0:g} to {2:g} m, y {1:g} to {3:g} m".format(*means["area"])
            + " (found)" * (not source.area),
        ],
        ["frames", "{} to {}".format(*means["frames"]) + " (found)" * (not source.frames)],
    ]
    print(table(rows))
