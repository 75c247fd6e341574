"""Fit a model from Python."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from counterflow.api.planning import ModelGiven, as_arguments, cores_for, planned, warn
from counterflow.config.measurement import Measurement
from counterflow.experiments.calibrate.fit import Fit
from counterflow.inputs.errors import InputError, under
from counterflow.inputs.validation import validate
from counterflow.runs.expansion import split_parameters
from counterflow.terminal.progress import shown

if TYPE_CHECKING:
    import xarray as xr


def calibrate(
    model: ModelGiven,
    *,
    free: Mapping[str, Sequence[float]] | None = None,
    targets: Any = None,
    measurements: Any = None,
    replays: Any = None,
    weights: Mapping[str, float] | None = None,
    budget: int | None = None,
    folds: int | None = None,
    scale: Mapping[str, float] | None = None,
    replicas: int = 10,
    seed: int = 0,
    threads: int | None = None,
    store: bool = False,
    **parameters: Any,
) -> "xr.Dataset":
    """Fit the ``free`` parameters, each within its (least, largest) value, to measured values.

    ``targets`` is a CSV file or a DataFrame, in which each column is a parameter of that row or an
    observable that is wanted there. It can also name cases of the trial, or be ``"trial"`` or
    ``"corridors"``. ``measurements`` can take its place: a file of trajectories, a pattern, the
    keys of a measurement in a config, or a list of these. For a model that is not in metres,
    ``metres`` and ``seconds`` can be free as well, or be fixed by ``scale``. ``derived`` and
    ``observables`` are as for ``simulate``, and the latter are measured in the files of
    trajectories too. ``replays`` is given like ``measurements``, and fits the flow and the travel
    time of each file's ``replay``.

    ``weights`` says how much each observable counts, and ``budget`` how many attempts the search
    may take. With ``folds``, the rows left out are scored by so many further searches. All cores
    are used unless ``threads`` is given. With ``store``, an interrupted fit resumes from
    ``results/runs``.

    The result has each free parameter over ``statistic``. Over ``observable`` it has the mean
    relative ``error`` on fresh seeds, the ``left_out_error``, and the ``curve_error`` of a smooth
    curve through the targets. Its attributes name the parameters that are ``undetermined`` or
    ``on_bound``, and hold a ``config`` that runs the fitted model.
    """
    from counterflow.experiments.calibrate.fitted import as_dataset

    spec = {"free": free, "targets": targets, "weights": weights, "budget": budget, "folds": folds}
    spec["replays"] = replays
    options = {"replicas": replicas, "scale": scale, "store": store}
    fit = plan_calibration(model, parameters, spec, measurements, seed=seed, **options)
    found, config = run_calibration(fit, threads, store)
    warn(found["values"].attrs["warnings"])
    return as_dataset(found, config)


def plan_calibration(
    model: ModelGiven,
    parameters: Mapping[str, Any],
    spec: Mapping[str, Any],
    measurements: Any,
    *,
    seed: object,
    **options: Any,
) -> Fit:
    """Check the arguments of ``calibrate``, and measure any files."""
    sources, replays = (
        _sources("measurements", measurements),
        _sources("replays", spec.get("replays")),
    )
    targets = spec["targets"]
    if hasattr(targets, "to_dict") and hasattr(targets, "columns"):
        targets = targets.to_dict("records")
    elif isinstance(targets, Mapping):
        targets = {
            k: list(v) if getattr(v, "ndim", 0) or isinstance(v, tuple) else v
            for k, v in targets.items()
        }
    targets = os.fspath(targets) if isinstance(targets, os.PathLike) else targets
    for name in (
        name
        for name in split_parameters(parameters)["sweep"]
        if name not in ("derived", "observables")
    ):
        raise InputError("give one value, or make it a column of the targets.", (name,))

    options["calibrate"] = {**spec, "targets": targets, "measurements": list(sources)}
    options["calibrate"]["replays"] = list(replays)
    fit = planned(Fit, model, parameters, seed, options, sources | replays)
    if replays:
        with as_arguments():
            fit.take_replays()
    if sources:
        from counterflow.trajectories.sources import read_source

        own = {"observables": fit.experiment.observables}
        files = [
            s.model_copy(update=own) if s.trajectories and not s.observables else s
            for s in sources.values()
        ]
        rows = [row for s in files for row in read_source(s).to_dict("records")]
        warn([f"{row['file']}: {row['warnings']}" for row in rows if row["warnings"]])
        with as_arguments():
            fit.take_measured(rows)
    return fit


def _sources(key: str, given: Any) -> dict[str, Measurement]:
    with under(key):
        return {
            str(number): validate(Measurement, m if isinstance(m, Mapping) else {"trajectories": m})
            for number, m in enumerate(given if isinstance(given, list | tuple) else [given], 1)
            if m is not None
        }


def run_calibration(fit: Fit, threads: object, store: bool) -> "tuple[dict[str, xr.Dataset], str]":
    """The tables of a fit, and a config that runs the fitted model."""
    from counterflow.experiments.calibrate import fitting
    from counterflow.experiments.calibrate.fitted import config_text, outcome_tables
    from counterflow.runs.supply import Supply

    cores = cores_for(threads)
    label = "counterflow.calibrate" if store else ""
    supply = Supply(fit.entry, fit.seed, cores, label, fit.runs_folder)
    with supply, shown("calibrating") as progress:
        outcome = fitting.calibrate(fit, supply, progress)
    return outcome_tables(outcome), config_text(outcome)
