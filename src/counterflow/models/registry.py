"""Find a model by name, or in a user's file, and hash the code that its numbers depend on."""

import re
import sys
import traceback
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from types import ModuleType

from counterflow.errors import InputError, unknown
from counterflow.fingerprint import PACKAGE, digest, module_file, source_hash
from counterflow.models import BUILT_IN
from counterflow.models.contract import Model
from counterflow.models.parameters import Parameters
from counterflow.textfiles import read_bytes

# The built-in models, and variants that a study runs to explain a difference from its source.
_PACKAGES = {name: f"counterflow.models.{name}" for name in BUILT_IN} | {
    "nunes_program": "counterflow.studies.nunes.program"
}

# Datasets, tables and the public functions have their own use for these names.
_RESERVED = re.compile(
    "block|case|code_hash|crowd_density|direction|drift|every|example|format_version|frame|"
    "free_speed|heading|metres|mobility|model|path|pedestrian|phase|record|replicas?|run|seconds|"
    "seed|stationary|statistic|threads|time|versions|[xyz]"
)


@dataclass(frozen=True)
class Registered:
    """A model and where it came from: a built-in's name, or the path of a user's file."""

    model: Model
    source: str

    @cached_property
    def code_hash(self) -> str:
        """Changes with any source that can change the model's numbers, and with no other."""
        if self.source in _PACKAGES:
            modules = (self.model.parameters.__module__, str(self.model.simulation).split(":")[0])
            entries = [module_file(module) for module in modules]
            within = tuple(entry.parent for entry in entries)
        else:
            entries = [Path(self.source).resolve()]
            within = (entries[0].parent,)
        own = source_hash(entries, within=(*within, PACKAGE / "kernels"))
        shared = [PACKAGE / "sweep" / "driver.py", PACKAGE / "models" / "parameters.py"]
        return digest([own, source_hash(shared, within=())])


def load(source: str) -> Registered:
    """The built-in model of that name, or the model in the Python file at that path."""
    if source in _PACKAGES:
        return Registered(import_module(_PACKAGES[source]).MODEL, source)
    if not source.endswith(".py"):
        raise InputError(unknown("model", source, BUILT_IN))
    model = getattr(_execute(Path(source)), "MODEL", None)
    if not isinstance(model, Model):
        raise InputError(f"{source}: defines no model. Add 'MODEL = counterflow.Model(...)'.")
    _check(model, source)
    return Registered(model, source)


def registry(files: Iterable[str] = ()) -> dict[str, Registered]:
    """The built-in models and those in ``files``, by name."""
    models = {name: load(name) for name in _PACKAGES}
    for file in files:
        if not file.endswith(".py"):
            raise InputError(f"'{file}' is not a Python file. List paths that end in .py.")
        entry = load(file)
        if entry.model.name in models:
            raise InputError(f"{file}: the name '{entry.model.name}' is taken. Choose another.")
        models[entry.model.name] = entry
    return models


def _execute(path: Path) -> ModuleType:
    """Run a user's file from its source, since bytecode can outlive a quick edit."""
    source = read_bytes(path)
    module = ModuleType(f"counterflow_user_{digest(str(path.resolve()))}")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)
    try:
        exec(compile(source, module.__file__, "exec"), module.__dict__)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == module.__file__]
        line = lines[-1] if lines else getattr(error, "lineno", "?")
        raise InputError(f"{path}, line {line}: {type(error).__name__}: {error}") from None
    return module


def _check(model: Model, source: str) -> None:
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,39}", model.name):
        raise InputError(f"{source}: name the model with lower-case letters, digits and _.")
    if not (isinstance(model.parameters, type) and issubclass(model.parameters, Parameters)):
        raise InputError(f"{source}: the parameters must extend counterflow.Parameters.")
    names = [*model.parameters.model_fields, *model.observables]
    for name in names:
        if _RESERVED.fullmatch(name) or names.count(name) > 1 or not name.isidentifier():
            raise InputError(f"{source}: '{name}' is reserved, repeated or not a word. Rename it.")
