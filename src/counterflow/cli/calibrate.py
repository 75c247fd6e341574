"""``counterflow calibrate``."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from counterflow.api import plan_calibration, run_calibration
from counterflow.cli.arguments import (
    ModelName,
    Seed,
    Settings,
    check_output,
    print_warnings,
    read_settings,
)
from counterflow.inputs.errors import InputError
from counterflow.report.fits import fit_tables
from counterflow.report.text import table

if TYPE_CHECKING:
    import xarray as xr


def _text(metavar: str, about: str) -> Any:
    return Option(metavar=metavar, help=about)


def calibrate(
    model: ModelName,
    settings: Settings = None,
    free: Annotated[
        list[str] | None, _text("NAME=A,B", "A parameter to fit, and its bounds. Repeatable.")
    ] = None,
    targets: Annotated[
        str | None, _text("FILE", "A table of set-ups and wanted values, or the word corridors.")
    ] = None,
    measurements: Annotated[
        list[str] | None, _text("FILES", "Trajectories to fit: a file, folder or pattern.")
    ] = None,
    unit: Annotated[str | None, _text("m|cm|mm", "The unit of the trajectories.")] = None,
    frame_rate: Annotated[str | None, _text("N", "Their frames a second.")] = None,
    area: Annotated[
        str | None, _text("X0,Y0,X1,Y1", "Where to measure them, in metres, from wall to wall.")
    ] = None,
    weight: Annotated[
        list[str] | None, _text("NAME=W", "How much an observable counts. Repeatable.")
    ] = None,
    budget: Annotated[str | None, _text("N", "The most trials that the search may take.")] = None,
    folds: Annotated[str | None, _text("N", "Cross-validate by so many further searches.")] = None,
    seed: Seed = "0",
    threads: Annotated[str | None, _text("N", "The cores to use. By default, all.")] = None,
    store: Annotated[
        bool, Option("--store", help="Keep the trials in results/runs, so that a fit can resume.")
    ] = False,
    out: Annotated[Path | None, Option(help="Save the values as x.csv, or all as x.zarr.")] = None,
    plot: Annotated[Path | None, Option(help="Draw the fit as x.png.")] = None,
    config: Annotated[
        Path | None, Option(help="Write x.yaml, which runs the fitted model.")
    ] = None,
) -> None:
    """Fit a model's parameters to a table of targets or to measured trajectories."""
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
    reading = {"unit": unit, "frame_rate": frame_rate, "area": area and area.split(",")}
    if any(reading.values()) and not measurements:
        raise InputError("--unit, --frame-rate and --area describe --measurements. Remove them.")
    check_output(out, "--out", ".zarr", ".csv")
    check_output(plot, "--plot", ".png")
    check_output(config, "--config", ".yaml", ".yml")
    for path in (out, plot and plot.with_suffix(".csv")):
        if (
            path
            and isinstance(spec["targets"], str)
            and path.resolve() == Path(spec["targets"]).resolve()
        ):
            raise InputError(f"{path} holds the targets, and would be lost. Choose another name.")
    sources = [{"trajectories": files} | reading for files in measurements or []]
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        fit = plan_calibration(model, values, spec, sources, **options)
    print_warnings([str(warning.message) for warning in caught if warning.category is UserWarning])
    try:
        found, text = run_calibration(fit, threads, store)
    except KeyboardInterrupt:
        kept = "The same command resumes." if store else "With --store, a fit can be resumed."
        raise SystemExit(f"Interrupted. {kept}") from None
    _print(found)
    _save(found, text, out, plot, config)


def _print(found: "dict[str, xr.Dataset]") -> None:
    from counterflow.analysis.tables import tidy

    about = found["values"].attrs
    print(f"{about['model']}: {found['rows'].sizes['row']} rows, {about['runs']:,} runs")
    print(
        "\n\n".join(
            map(
                table,
                fit_tables(
                    *(tidy(found[name]).to_dict("records") for name in ("values", "errors"))
                ),
            )
        )
    )
    print_warnings(about["warnings"])


def _save(
    found: "dict[str, xr.Dataset]",
    text: str,
    out: Path | None,
    plot: Path | None,
    config: Path | None,
) -> None:
    from counterflow.analysis.tables import tidy
    from counterflow.search.fitted import as_dataset
    from counterflow.storage.atomic import write_text
    from counterflow.storage.store import write_csv, write_store

    if config:
        write_text(config, text)
    if out and out.suffix.lower() == ".zarr":
        write_store(as_dataset(found, text), out)
    elif out:
        write_csv(tidy(found["values"]), out)
    if plot:
        from counterflow.plotting.fits import fit_figure
        from counterflow.plotting.style import save, theme

        with theme():
            save(fit_figure(found["rows"], found["errors"], found["search"]), plot.with_suffix(""))
