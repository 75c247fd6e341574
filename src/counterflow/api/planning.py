"""Turn the arguments of a function or a command into a checked experiment."""

import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from pydantic import Field

from counterflow.config.measurement import Measurement
from counterflow.config.schema import Config
from counterflow.experiments.kind import Kind
from counterflow.experiments.kinds import EXPERIMENT, KINDS
from counterflow.experiments.models import scenes_of, with_models_found
from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import Schema, read_value, validate
from counterflow.models.contract import Model
from counterflow.models.objects import registered
from counterflow.models.registry import Registered, load
from counterflow.runs.expansion import split_parameters

Planned = TypeVar("Planned", bound=Kind)
_OneModel = str | os.PathLike[str] | Model
#: A built-in model's name, a file's path or a model; or several of these.
ModelGiven = _OneModel | Sequence[_OneModel]

#: Keys of an experiment that are given among the parameters, and may be the name of one.
_DESIGN = ("cases", "sample", "derived", "observables")


class Execution(Schema):
    """The bounds of the arguments that a config does not have."""

    threads: int = Field(1, ge=1, le=1024)
    replica: int = Field(0, ge=0)
    every: int = Field(1, ge=1)
    store: bool = False


def cores_for(threads: object) -> int:
    """All that this process may use, unless ``threads`` is given."""
    from counterflow.runs.pool import usable_cores

    return usable_cores() if threads is None else read_value(Execution, "threads", threads)


def warn(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=3)


def planned(
    kind: type[Planned],
    model: ModelGiven | None,
    parameters: Mapping[str, Any],
    seed: object,
    options: Mapping[str, Any],
    measurements: Mapping[str, Measurement] = {},
) -> Planned:
    """``options`` are ``store`` and an experiment's keys. A list in ``parameters`` is swept."""
    design = {key: value for key in _DESIGN if _is_design(value := parameters.get(key))}
    values = {name: value for name, value in parameters.items() if name not in design}
    options, among = dict(options), () if "store" in options else ("store",)
    is_stored = bool(options.pop("store", parameters.get("store") is True))
    with as_arguments():
        given = {"model": model, **design, **options, **split_parameters(values)}
        named, entries = with_models_found(given, partial(_entry, is_stored))
        given |= named
        # Where a model has a parameter of such a name, the value is that parameter's.
        doubtful = values.keys() & {*_DESIGN, *among}
        for key in doubtful and doubtful - _parameter_names(entries, given):
            del given["sweep" if key in given["sweep"] else "parameters"][key]
            given |= {key: values[key]} if key in _DESIGN else {}
        experiment = validate(EXPERIMENT, given)
        return kind(entries, experiment, read_value(Config, "seed", seed), measurements, {})


def those_given(**keywords: Any) -> dict[str, Any]:
    """The keywords that are not None. They join the parameters, since they may name one."""
    return {name: value for name, value in keywords.items() if value is not None}


def wants_store(one: Kind, store: object) -> bool:
    """Whether the keyword ``store`` is true, and is not a model's parameter."""
    is_keyword = store is not None and not one.space.having("store")
    return is_keyword and read_value(Execution, "store", store)


def _entry(is_stored: bool, model: object) -> Registered:
    return registered(model, is_stored) if isinstance(model, Model) else load(str(model))


def _is_design(value: object) -> bool:
    """Whether this can be no parameter's value, nor a list or a range of such values."""
    if isinstance(value, Mapping):
        return not value.keys() >= {"start", "stop"}
    return isinstance(value, list | tuple) and any(isinstance(item, Mapping) for item in value)


def _parameter_names(entries: list[Registered], keys: Mapping[str, Any]) -> set[str]:
    """Those of the models, with the variables of their scenes."""
    in_scenes = (entry.in_scenes(scenes_of(keys, entry.model.name)) for entry in entries)
    return {name for entry in in_scenes for name in entry.model.parameters.model_fields}


@contextmanager
def as_arguments() -> Iterator[None]:
    """An error names the argument, and not the place that it would have in a config."""
    try:
        yield
    except InputError as error:
        groups = ("parameters", "sweep", "scale", *(kind.key for kind in KINDS))
        keys = tuple(key for key in error.keys if key not in groups)
        raise InputError(error.problem, () if keys == ("model",) else keys) from None
