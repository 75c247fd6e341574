"""``counterflow measure``."""

import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from counterflow.cli import reading
from counterflow.cli.arguments import check_output
from counterflow.cli.figure import write_figure
from counterflow.cli.reading import Four
from counterflow.config.measurement import Measurement
from counterflow.inputs.validation import validate
from counterflow.terminal.text import table

if TYPE_CHECKING:
    import xarray as xr


def measure(
    file: reading.File,
    frame_rate: reading.FrameRate = None,
    unit: reading.Unit = None,
    columns: reading.Columns = None,
    area: Annotated[
        Four,
        Option(
            metavar="XMIN YMIN XMAX YMAX",
            help="The box to measure in, in metres. The default is the middle 2 m of the way.",
        ),
    ] = None,
    polygon: reading.Polygon = None,
    walkable: reading.Walkable = None,
    frames: Annotated[
        tuple[int, int] | None,
        Option(
            metavar="FIRST LAST",
            help="The frames to average over. The default is the time of steady density.",
        ),
    ] = None,
    method: Annotated[
        str,
        Option(
            metavar="classic|voronoi",
            help="How to measure density and speed. voronoi needs the walls.",
        ),
    ] = "classic",
    line: Annotated[
        Four,
        Option(
            metavar="X1 Y1 X2 Y2", help="Count the people who cross this line, given in metres."
        ),
    ] = None,
    direction: reading.Direction = None,
    storey: reading.Storey = None,
    bystanders: Annotated[
        str | None, Option(metavar="keep|drop", help="Whether to count the people who only stand.")
    ] = None,
    observables: reading.Observables = None,
    plot: Annotated[
        Path | None, Option(help="Draw what was measured to this file, as PNG and PDF.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the results as JSON.")] = False,
) -> None:
    """Measure density, speed, flow and lanes in trajectories."""
    given: dict[str, Any] = {
        "frame_rate": frame_rate,
        "unit": unit,
        "area": reading.area_of(area, polygon),
        "frames": frames,
    }
    given |= {"walkable": walkable, "method": method, "line": line, "direction": direction}
    given |= {"storey": storey, "bystanders": bystanders, "observables": observables}
    given |= {"columns": reading.columns_of(columns)}
    source = validate(Measurement, given | {"trajectories": file})
    check_output(plot, "--plot", ".png", ".pdf")
    from counterflow.trajectories.sources import (
        UNITS,
        measure_file,
        own_observables,
    )  # after the quick checks

    measured = measure_file(file, source)
    results = measured.results
    if "crossed" in measured.series:
        steps = measured.series[measured.series.crossed.diff() != 0]
        results["n_t"] = {"time": steps.time.tolist(), "crossed": steps.crossed.tolist()}
    own = own_observables(measured, source, file)
    if own:
        results["observables"] = {
            name: values.astype(object).where(values.notnull(), None).values.tolist()
            for name, values in own.drop_dims("time", errors="ignore").variables.items()
        }
    print(json.dumps(results) if as_json else _text(results, UNITS, source, own))
    for warning in results["warnings"]:
        print(f"Warning: {warning}", file=sys.stderr)
    if plot:
        from counterflow.trajectories.figure import measurement_figure

        write_figure(lambda: measurement_figure(measured), plot)


def _text(
    results: dict[str, Any], units: dict[str, str], source: Measurement, own: "xr.Dataset"
) -> str:
    rows = []
    for name in (name for name in units if name in results):
        value, (low, high) = results[name], results["intervals"].get(name, (None, None))
        text = "undefined" if value is None else f"{value:.3f} {units[name]}".removesuffix(" 1")
        rows.append([name, text + ("" if low is None else f"  (95%: {low:.3f} to {high:.3f})")])
    rows += _own_rows(own)
    is_straight = results["direction"] in (0, 90)
    area = "x {0:g} to {2:g} m, y {1:g} to {3:g} m".format(*results["area"])
    is_box = is_straight and not isinstance(source.area, str) and results["polygon"].count(",") == 4
    rows += [
        ["walking axis", results["axis"] if is_straight else f"{results['direction']:g}° from x"],
        [
            "area",
            (area if is_box else f"a polygon within {area}") + ("" if source.area else " (found)"),
        ],
        ["frames", "{} to {}".format(*results["frames"]) + ("" if source.frames else " (found)")],
    ]
    return table(rows)


def _own_rows(own: "xr.Dataset") -> Iterator[list[str]]:
    for name in own.attrs.get("observables", ()):
        values, bound = own[name], float(own.get(f"lower_bound_{name}", math.nan))
        low, high = (own.get(f"{name}_{end}") for end in ("low", "high"))
        if values.dims:
            text = f"{values.size} values, which --json lists"
        elif math.isfinite(bound):
            text = f"not within {bound:g} s"
        elif values.isnull():
            text = "undefined"
        else:
            text = f"{values:.4g} {values.units}".removesuffix(" 1")
            text += "" if low is None or low.isnull() else f"  (95%: {low:.4g} to {high:.4g})"
        yield [name, text]
