"""The real runs that come with the package, and how a model is put into each."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any

from counterflow.config.schema import FREE_SPEED
from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import is_whole, validate
from counterflow.models.contract import Model
from counterflow.real_crowds.cases import QUANTITIES, TRIAL
from counterflow.storage.paths import PACKAGE

if TYPE_CHECKING:
    from counterflow.runs.supply import Probe

REAL_RUNS = PACKAGE / "real_crowds/runs.json"
#: The targets of a fit that are all runs of the two diagrams.
CORRIDORS = "corridors"
#: A periodic corridor is about so many metres long. It is warmed up and measured for so long.
_LENGTH, _CORRIDOR_SECONDS, _FILE_SECONDS = 16, (40, 40), (20, 90)
#: A scene runs so many times as long as the real run did, and so many seconds more.
_PATIENCE, _GRACE = 3, 40
#: The parameters that a real run sets.
SET_UP = (
    *("scene", "demand", "length", "width", "count", "density", "right_fraction", "spacing"),
    *("boundary", "scenario", "map", "warmup", "steps", "warmup_time", "duration"),
)
#: Those of them that a model without a clock in seconds keeps in a periodic corridor.
ITS_OWN = ("length", "warmup", "steps")

#: A model's unit of length in metres, and its unit of time in seconds unless that is the usual one.
Units = Mapping[str, Any]


@dataclass(frozen=True)
class RealRun:
    """It has one of ``corridor``, ``file`` and ``scene``. All is in metres and seconds."""

    case: str
    name: str
    credit: str
    #: ``fit`` if a fit to its case uses it, and else ``test``.
    half: str
    #: Its place on the axis of its case.
    along: float
    measured: dict[str, float]
    corridor: dict[str, float] = field(default_factory=dict)
    file: dict[str, float] = field(default_factory=dict)
    scene: dict[str, Any] = field(default_factory=dict)
    #: In a scene: the line of the flow, those between which people are timed, and how long it took.
    line: list[float] = field(default_factory=list)
    timed: list[list[float]] = field(default_factory=list)
    seconds: float = 0

    @property
    def scored(self) -> dict[str, float]:
        return {name: value for name, value in self.measured.items() if name in QUANTITIES}

    def obstacle(self, model: Model) -> str:
        """Why a model cannot take this run's case at any values. It is empty if it can."""
        if self.scene:
            return "" if model.in_scenes else "it cannot walk a floor plan"
        if self.file:
            return "" if model.parameters.for_single_file(1, 1) else "it has no single file"
        if "flux" not in model.observables:
            return "it does not measure flux"
        asked = {"width": 4, "density": 0.2, "right_fraction": self.corridor["right_fraction"]}
        lacking = model.parameters.for_corridor(asked).keys() - model.parameters.model_fields
        lacking -= {"right_fraction"} if asked["right_fraction"] == 1 else set()
        return f"it has no parameter {min(lacking)}" if lacking else ""

    def settings(self, model: Model, values: Mapping[str, Any], units: Units) -> dict[str, Any]:
        """The model's ``values``, with all that sets this run up."""
        schema = model.parameters
        if self.scene:
            own = {name: value for name, value in values.items() if name not in ITS_OWN}
            if model.on_lattice:
                own |= {"cell_size": units["metres"], "step_time": _step(model, values, units)}
            duration = round(_PATIENCE * self.seconds + _GRACE)
            return own | {"scene": _spelled(json.dumps(self.scene)), "duration": duration}
        metres = 1 if model.length_unit == "m" else units["metres"]
        if self.file:
            count, length = int(self.file["count"]), self.file["count"] / self.file["density"]
            setup, times = schema.for_single_file(count, round(length / metres, 6)), _FILE_SECONDS
        else:
            setup, times = self._in_corridor(model, metres), _CORRIDOR_SECONDS
        if has_clock(model):
            setup |= dict(zip(("warmup_time", "duration"), times, strict=True))
        return {**values, **setup}

    def _in_corridor(self, model: Model, metres: float) -> dict[str, Any]:
        schema, real = model.parameters, self.corridor
        width, density = round(real["width"] / metres, 6), round(real["density"] * metres**2, 6)
        if "width" in schema.model_fields and is_whole(schema, "width"):
            width = max(round(width), 1)
        share = real["right_fraction"]
        setup = schema.for_corridor({"width": width, "density": density, "right_fraction": share})
        if has_clock(model):  # a whole number of walkers then has exactly the density
            setup["length"] = round(round(_LENGTH * width * density) / (width * density), 4)
        return {name: value for name, value in setup.items() if name in schema.model_fields}

    def probe(self, units: Units) -> "Probe":
        from counterflow.real_crowds import probes  # plans do without numpy

        scale = units["metres"], units["seconds"]
        if self.scene:
            return probes.InScene(tuple(self.line), tuple(map(tuple, self.timed)))
        if self.file:
            return probes.InFile(*scale)
        return probes.InCorridor(*scale, self.corridor.get("window", 0))


def fitted_names(targets: Sequence[str]) -> set[str]:
    """The real runs that a fit to these cases, or to ``corridors``, sees. Some are in two cases."""
    return {
        run.name
        for run in real_runs()
        if (run.half == "fit" and {run.case, TRIAL} & set(targets))
        or (run.corridor and CORRIDORS in targets)
    }


def check_scale(model: Model, is_given: bool) -> None:
    """Refuse a scale that would do nothing, and a model whose metres would be taken for cells."""
    if model.length_unit == "m" and is_given:
        raise InputError("the model is in metres and seconds already. Remove this.", ("metres",))
    schema = model.parameters
    units = {schema.labels(name)["units"] for name in schema.model_fields if name == "length"}
    units |= {observable.units for observable in model.observables.values()}
    if model.length_unit != "m" and not is_given and units & {"m", "m/s"}:
        raise InputError(
            f"{model.name} has quantities in metres, but would be scaled as {model.length_unit}. "
            'Give its Model length_unit="m", or give metres and seconds.'
        )


def has_clock(model: Model) -> bool:
    """Whether a model's corridor can be given a length in metres and a duration in seconds."""
    return model.length_unit == "m" and {"length", "duration"} <= set(model.parameters.model_fields)


def refuse_set_up(model: Model, names: Any) -> None:
    """Refuse a parameter that the real runs set."""
    for name in names:
        if name in ("cell_size", "step_time") and model.in_scenes and model.on_lattice:
            raise InputError("give metres and seconds, which hold for every case.", (name,))
        is_ours = name == "boundary" and not getattr(model.parameters, "is_engines", bool)(name)
        if name in SET_UP and not is_ours and (has_clock(model) or name not in ITS_OWN):
            raise InputError("each real run sets this. Remove it.", (name,))


def _step(model: Model, values: Mapping[str, Any], units: Units) -> float:
    """The seconds of a lattice's step, which are the same in a scene as in a corridor."""
    lone = validate(model.parameters, values).free_speed
    return float(units["seconds"] or round(units["metres"] * lone / FREE_SPEED, 6))


@cache
def _spelled(scene: str) -> str:
    from counterflow.scenes.reading import spelled  # shapely is slow to import

    return spelled(scene + "\n", {})


@cache
def real_runs() -> tuple[RealRun, ...]:
    """Those that ``counterflow tabulate`` has worked out."""
    return tuple(RealRun(**run) for run in json.loads(REAL_RUNS.read_bytes()))
