"""``counterflow measure``."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from counterflow.inputs.validation import validate
from counterflow.report.text import table
from counterflow.sweep.schema import Measurement

_UNITS = {"density": "1/m²", "speed": "m/s", "flow": "1/(m s)", "lane_order": ""}


def measure(
    file: Annotated[Path, Argument(help="Trajectories: PeTrack text or CSV.")],
    frame_rate: Annotated[str | None, Option(metavar="FPS", help="If the file omits it.")] = None,
    unit: Annotated[str | None, Option(metavar="m|cm|mm", help="If the file omits it.")] = None,
    area: Annotated[
        tuple[float, float, float, float] | None,
        Option(metavar="XMIN YMIN XMAX YMAX", help="In metres. Default: the middle 2 m."),
    ] = None,
    frames: Annotated[
        tuple[int, int] | None, Option(metavar="FIRST LAST", help="Default: the steady window.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
) -> None:
    """Measure density, speed, flow and lane order in a file of trajectories."""
    given = {"frame_rate": frame_rate, "unit": unit, "area": area, "frames": frames}
    source = validate(Measurement, given | {"trajectories": file})
    from counterflow.trajectories.sources import measure_file  # after the checks, which are quick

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
