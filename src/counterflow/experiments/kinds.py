"""The kinds of experiment, and how one gets from a config into a job."""

from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import Field, create_model

from counterflow.config.measurement import Measurement
from counterflow.config.schema import Config, Experiment
from counterflow.experiments.calibrate.fit import Fit
from counterflow.experiments.kind import Kind
from counterflow.experiments.locate.search import Search
from counterflow.experiments.replay.kind import Replay
from counterflow.experiments.sensitivity.design import Sensitivity
from counterflow.experiments.sweep.sweep import Sweep
from counterflow.experiments.trial.trial import Trial
from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import validate
from counterflow.models.registry import Registered, load
from counterflow.runs.code_hash import code_hash
from counterflow.storage.fingerprint import digest

#: An experiment that has none of their keys is a sweep.
KINDS: tuple[type[Kind], ...] = (Search, Fit, Sensitivity, Trial, Replay)

_KEYS: dict[str, Any] = {k.key: (k.keys | None, Field(None, description=k.meaning)) for k in KINDS}
#: The keys of an experiment, and of a config, with those of every kind.
EXPERIMENT: type[Experiment] = create_model(
    "Experiment", __base__=Experiment, __doc__=Experiment.__doc__, **_KEYS
)
CONFIG: type[Config] = create_model(
    "Config",
    __base__=Config,
    __doc__=Config.__doc__,
    experiments=(dict[str, EXPERIMENT], Config.model_fields["experiments"]),  # type: ignore[valid-type]
)


def kind_of(experiment: Mapping[str, Any]) -> type[Kind]:
    """The kind that an experiment's keys choose."""
    chosen = [kind for kind in KINDS if experiment.get(kind.key) is not None]
    if len(chosen) > 1:
        problem = f"an experiment cannot have {chosen[1].key} as well. Make two experiments."
        raise InputError(problem, (chosen[0].key,))
    return chosen[0] if chosen else Sweep


def definition_of(one: Kind, without: Iterable[str]) -> dict[str, Any]:
    """What defines an experiment, as plain values, ``without`` the keys that a job does not use."""
    keys = one.experiment.model_dump(exclude_defaults=True, exclude=set(without))
    if "replicas" in one.experiment.model_fields_set:  # a kind may have a default of its own
        keys["replicas"] = one.experiment.replicas
    return {
        "models": {entry.source: _model_hash(entry) for entry in one.entries.values()},
        "experiment": keys,
        "seed": one.seed,
        "measurements": {
            name: source.model_dump(exclude_defaults=True)
            for name, source in one.measurements.items()
        },
    }


def restore(definition: Mapping[str, Any], files: Mapping[str, str | None]) -> Kind:
    """The experiment as it was planned, from its definition and its frozen files."""
    given, entries = definition["experiment"], list(map(load, definition["models"]))
    sources = {name: validate(Measurement, m) for name, m in definition["measurements"].items()}
    experiment = validate(EXPERIMENT, given)
    one = kind_of(given)(entries, experiment, definition["seed"], sources, dict(files))
    for name, entry in one.entries.items():
        if _model_hash(entry) != definition["models"][entry.source]:
            raise InputError(f"{name} was edited after this run began. Run snakemake again.")
    return one


def _model_hash(entry: Registered) -> str:
    """Of the code behind the model's runs, and of the words that its results take from it."""
    return digest([code_hash(entry), entry.hashes.whole])
