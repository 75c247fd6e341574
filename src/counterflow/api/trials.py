"""Score a model against real crowds from Python."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from counterflow.api.planning import ModelGiven, cores_for, planned, those_given, warn
from counterflow.experiments.trial.trial import Trial
from counterflow.inputs.errors import InputError
from counterflow.runs.expansion import split_parameters
from counterflow.terminal.progress import shown

if TYPE_CHECKING:
    import xarray as xr


def trial(
    model: ModelGiven,
    *,
    cases: str | Sequence[str] | None = None,
    fitted: str | Sequence[str] | None = None,
    scale: Mapping[str, float] | None = None,
    replicas: int = 10,
    seed: int = 0,
    threads: int | None = None,
    store: bool = False,
    **parameters: Any,
) -> "xr.Dataset":
    """Put a model, at one set of values, into the real runs that come with the package.

    ``cases`` chooses some of the cases. ``fitted`` names those to which ``calibrate`` has fitted
    the values, so that only their other runs are scored; a preset knows its own. ``scale`` is as
    for ``calibrate``. All cores are used unless ``threads`` is given. With ``store``, runs are kept
    in ``results/runs`` and reused.

    Over ``case``, the result has the ``error`` with its ``statistic``, the ``bias``, the
    ``scatter`` of the real runs, the share of runs that ``stalled``, and whether the model
    ``passes``. A case that it cannot take has NaN, and the reason under ``obstacle``. ``lanes`` and
    ``waves`` are 1 where they form. Over ``row`` it has each ``measured`` number beside the
    ``simulated`` one.
    """
    from counterflow.experiments.trial.card import as_dataset

    spec = those_given(cases=cases, fitted=fitted)
    options = {"replicas": replicas, "scale": scale, "store": store}
    found = run_trial(plan_trial(model, parameters, spec, seed=seed, **options), threads, store)
    warn(found["card"].attrs["warnings"])
    return as_dataset(found)


def plan_trial(
    model: ModelGiven,
    parameters: Mapping[str, Any],
    spec: Mapping[str, Any],
    *,
    seed: object,
    **options: Any,
) -> Trial:
    """Check the arguments of ``trial``."""
    for name in split_parameters(parameters)["sweep"].keys() - {"derived", "observables"}:
        raise InputError("give one value. A trial scores one set of values.", (name,))
    return planned(Trial, model, parameters, seed, options | {"trial": dict(spec)})


def run_trial(one: Trial, threads: object, store: bool) -> "dict[str, xr.Dataset]":
    """The tables ``card`` and ``runs``."""
    from counterflow.experiments.trial.card import make_tables
    from counterflow.runs.supply import Supply

    cores = cores_for(threads)
    supply = Supply(one.entry, one.seed, cores, "counterflow.trial" * store, one.runs_folder)
    with shown("on trial") as progress:
        return make_tables(one, "", {one.model.name: supply}, progress)
