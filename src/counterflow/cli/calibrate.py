"""``counterflow calibrate``."""

import json
import shlex
import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import yaml
from typer import Option

from counterflow.api import plan_calibration, run_calibration
from counterflow.cli.arguments import (
    FixedSettings,
    ModelName,
    Seed,
    check_output,
    print_warnings,
    read_settings,
)
from counterflow.cli.figure import write_figure
from counterflow.cli.reading import Four, Walkable
from counterflow.experiments.calibrate.findings import fit_tables
from counterflow.inputs.errors import InputError
from counterflow.real_crowds.cases import CASES, TRIAL
from counterflow.terminal.text import table

if TYPE_CHECKING:
    import xarray as xr


def _option(metavar: str, about: str) -> Any:
    return Option(metavar=metavar, help=about)


def calibrate(
    model: ModelName,
    settings: FixedSettings = None,
    free: Annotated[
        list[str] | None,
        _option("NAME=A,B", "A parameter to fit, and its bounds. Give this once for each."),
    ] = None,
    targets: Annotated[
        str | None,
        _option(
            "FILE",
            "A table whose columns are parameters and the observables wanted there. "
            "Or name cases of the trial, as corner,door. The word trial names them all.",
        ),
    ] = None,
    measurements: Annotated[
        list[str] | None,
        _option(
            "FILES",
            "Trajectories to fit in place of a table: a file, a folder or a quoted pattern.",
        ),
    ] = None,
    replays: Annotated[
        list[str] | None,
        _option(
            "FILES", "Trajectories on any floor, whose replays are fitted in place of a table."
        ),
    ] = None,
    walkable: Walkable = None,
    line: Annotated[Four, _option("X1 Y1 X2 Y2", "The line for the flow of replays.")] = None,
    unit: Annotated[
        str | None,
        _option("m|cm|mm|ft|in", "The unit of the trajectories, if the files do not say."),
    ] = None,
    frame_rate: Annotated[
        str | None, _option("FPS", "Frames a second, if the files do not say.")
    ] = None,
    area: Annotated[
        tuple[float, float, float, float] | None,
        _option("XMIN YMIN XMAX YMAX", "The box to measure in, in metres and from wall to wall."),
    ] = None,
    weight: Annotated[
        list[str] | None,
        _option(
            "NAME=W", "How much an observable or a case counts, if not 1. Give this once for each."
        ),
    ] = None,
    budget: Annotated[
        str | None,
        _option(
            "N",
            "The most attempts that the search may take, each a run of every row. "
            "The default is 60 for each free parameter.",
        ),
    ] = None,
    folds: Annotated[
        str | None, _option("N", "Find the error on rows left out by this many further searches.")
    ] = None,
    seed: Seed = "0",
    threads: Annotated[
        str | None, _option("N", "How many cores to use. The default is all of them.")
    ] = None,
    store: Annotated[
        bool, Option("--store", help="Keep the attempts in results/runs, so that a fit can resume.")
    ] = False,
    out: Annotated[
        Path | None,
        Option(help="Save the fitted values to this .csv file, or all results to this .zarr file."),
    ] = None,
    plot: Annotated[
        Path | None, Option(help="Draw the fit to this .png file, with a PDF beside it.")
    ] = None,
    config: Annotated[
        Path | None, Option(help="Write a config that runs the fitted model to this .yaml file.")
    ] = None,
) -> None:
    """Fit a model's parameters to measured data."""
    values = read_settings(settings or [])
    given = {
        "free": read_settings(free or []),
        "targets": targets,
        "weights": read_settings(weight or []),
        "budget": budget,
        "folds": folds,
    }
    # The options may be given among the settings too.
    spec = {key: values.pop(key, value) for key, value in given.items()}
    options = {"seed": values.pop("seed", seed), "replicas": values.pop("replicas", None)}
    options["scale"] = {key: values.pop(key, None) for key in ("metres", "seconds")}
    threads = values.pop("threads", threads)
    reading = {"unit": unit, "frame_rate": frame_rate, "area": area and list(area)}
    if any(reading.values()) and not (measurements or replays):
        raise InputError(
            "--unit, --frame-rate and --area apply only to --measurements and --replays. Remove "
            "them."
        )
    if (walkable or line) and not replays:
        raise InputError("--walkable and --line apply only to --replays. Give the files with that.")
    floor = {"walkable": walkable, "line": line}
    spec["replays"] = [{"trajectories": files} | reading | floor for files in replays or []]
    check_output(out, "--out", ".zarr", ".csv")
    check_output(plot, "--plot", ".png")
    check_output(config, "--config", ".yaml", ".yml")
    targets_file = Path(str(spec["targets"])).resolve()
    if out and out.resolve() == targets_file:
        raise InputError(f"{out} holds the targets, and would be lost. Choose another name.")
    sources = [{"trajectories": files} | reading for files in measurements or []]
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        fit = plan_calibration(model, values, spec, sources, store=store, **options)
    print_warnings([str(warning.message) for warning in caught if warning.category is UserWarning])
    try:
        found, config_text = run_calibration(fit, threads, store)
    except KeyboardInterrupt:
        advice = "The same command resumes." if store else "With --store, a fit can be resumed."
        print(f"Interrupted. {advice}", file=sys.stderr)
        raise SystemExit(130) from None
    _print(found)
    if fit.cases:
        print(
            f"\nTo score it on the runs that were left out:\n{_trial_command(model, config_text)}"
        )
    _save(found, config_text, out, plot, config)


def _print(found: "dict[str, xr.Dataset]") -> None:
    from counterflow.analysis.tables import tidy

    about = found["values"].attrs
    print(f"{about['model']}: {found['rows'].sizes['row']} rows, {about['runs']:,} runs")
    values, errors = (tidy(found[name]).to_dict("records") for name in ("values", "errors"))
    print("\n\n".join(table(rows) for rows in fit_tables(values, errors)))
    print_warnings(about["warnings"])


def _trial_command(model: str, config_text: str) -> str:
    fitted = yaml.safe_load(config_text)["experiments"]["fitted"]
    values = fitted["parameters"] | fitted.get("scale", {})
    values |= {"derived": json.dumps(fitted["derived"])} if "derived" in fitted else {}
    settings = (f"{name}={value}" for name, value in values.items())
    cases = fitted["trial"]["fitted"]
    named = TRIAL if cases == list(CASES) else ",".join(cases)
    return shlex.join(["counterflow", "trial", model, *settings, "--fitted", named])


def _save(
    found: "dict[str, xr.Dataset]",
    config_text: str,
    out: Path | None,
    plot: Path | None,
    config: Path | None,
) -> None:
    from counterflow.analysis.tables import tidy
    from counterflow.experiments.calibrate.fitted import as_dataset
    from counterflow.storage.atomic import write_text
    from counterflow.storage.store import write_csv, write_store

    if config:
        write_text(config, config_text)
    if out and out.suffix.lower() == ".zarr":
        write_store(as_dataset(found, config_text), out)
    elif out:
        write_csv(tidy(found["values"]), out)
    if plot:
        from counterflow.experiments.calibrate.figures import fit_figure

        write_figure(lambda: fit_figure(found["rows"], found["errors"], found["search"]), plot)
