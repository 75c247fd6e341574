"""An experiment that replays a real crowd."""

from collections.abc import Mapping, Sequence
from typing import Any

from counterflow.config.measurement import Measurement
from counterflow.config.schema import Experiment
from counterflow.experiments.kind import Kind, Work
from counterflow.experiments.replay.keys import QUANTITIES, ReplayKeys
from counterflow.inputs.errors import InputError, under, unknown
from counterflow.models import BUILT_IN
from counterflow.models.contract import Model
from counterflow.models.registry import load
from counterflow.storage.fingerprint import digest

#: The parameters that the real run decides.
_DECIDED = ("scene", "demand", "warmup", "warmup_time", "steps")
_OF_A_CORRIDOR = ("length", "width", "count", "density", "right_fraction")
#: Parameters are checked in this scene, as long as the file has not been read.
STAND_IN = """
floor: {box: [0, 0, 12, 6]}
areas: {start: {box: [0, 0, 6, 6]}, end: {box: [9, 0, 12, 6]}}
groups: {people: {from: start, to: end, rate: 0.5}}
"""


class Replay(Kind):
    """The file is read by its job, so a plan knows no more of it than its size."""

    key, meaning, keys = "replay", "replay a real crowd, in place of a grid", ReplayKeys
    tables_module = "counterflow.experiments.replay.tables"
    figures_module = "counterflow.experiments.replay.figures"
    findings_module = "counterflow.experiments.replay.findings"
    main_table = "comparison"

    def observes_paths(self, experiment: Experiment) -> bool:
        return True

    def check(self, measurements: Mapping[str, Measurement]) -> None:
        if len(self.entries) > 1:
            raise InputError("a replay is of one model. Make an experiment for each.", ("model",))
        scale = (
            [] if self.experiment.parameters.get("preset") else ["scale"]
        )  # which brings its own
        for key in ("sweep", "cases", "sample", "record", "phases", *scale):
            if getattr(self.experiment, key) != Experiment.model_fields[key].default:
                raise InputError("a replay has no use for this key. Remove it.", (key,))
        name = getattr(self.experiment, self.key).measurement
        if name not in measurements:
            raise InputError(unknown("measurement", name, measurements), ("replay", "measurement"))
        self.measurements[name] = source = measurements[name]
        check_replayable(self.model, self.experiment.parameters, source)
        with under("parameters"):
            self.fixed = self.space.read_each(self.experiment.parameters)
        self.space.check_derived(self.fixed)
        with under("parameters"):
            self._sample = self.parameters(self.fixed | {"scene": STAND_IN})
        self.source = with_observables(source, self.experiment)
        self._own, self._own_code = observables_of(self.source)

    def resolved(self) -> dict[str, Any]:
        return self.experiment.model_dump(mode="json") | {"parameters": self.fixed}

    def identity(self) -> object:
        return digest([self._sample.resolved(), self._own_code])

    def table_work(self, slowness: float) -> Work:
        megabytes = sum(file.stat().st_size for file in self.source.files) / 1e6
        return Work(
            [
                "comparison",
                "runs",
                "maps",
                "times",
                "paths",
                *(f"observable_{n}" for n in self._own),
            ],
            ["scene.yaml"],
            seconds=5 + megabytes * (1 + 0.3 * slowness * self.experiment.replicas),
            megabytes=150 + 60 * megabytes,
        )

    def figure_work(self) -> Work:
        return Work(["replay"], [], seconds=3)


def check_replayable(model: Model, parameters: Mapping[str, Any], source: Measurement) -> None:
    """Refuse a model, a parameter or a measurement that no replay can use."""
    if not model.in_scenes:
        able = ", ".join(name for name in BUILT_IN if load(name).model.in_scenes)
        raise InputError(
            f"{model.name} cannot walk a real floor. These can: {able}, and a model of your own "
            "that is made with walker_model.",
            ("model",),
        )
    for name in (name for name in (*_DECIDED, *_OF_A_CORRIDOR) if parameters.get(name) is not None):
        raise InputError("in a replay, the real run decides this. Remove it.", ("parameters", name))
    if not source.trajectories:
        raise InputError(f"{source.file} is a table, and a replay needs trajectories.")
    if source.method != "classic":
        raise InputError("a replay measures by the classic method. Remove this.", ("method",))


def with_observables(source: Measurement, experiment: Experiment) -> Measurement:
    """The measurement, with the experiment's observables beside its own."""
    return source.model_copy(update={"observables": [*source.observables, *experiment.observables]})


def observables_of(source: Measurement) -> tuple[list[str], Sequence[str]]:
    """Their names, and the hashes of their code."""
    if not source.observables:
        return [], ()
    from counterflow.models.observed import reading  # other plans do without numpy

    with under("observables"):
        found = reading.read_observables(source.observables)
    return [one.observable.name for one in found], reading.hashes_of(found)


def on_cells(model: Model, units: Mapping[str, Any]) -> dict[str, Any]:
    """The parameters that stand for a lattice's ``metres`` and ``seconds`` in a scene."""
    own = {"cell_size": units["metres"], "step_time": units["seconds"]}
    return {name: value for name, value in own.items() if value and model.on_lattice}


def quantities_of(sources: Sequence[Measurement]) -> list[str]:
    """All that their replays compare."""
    return [*QUANTITIES, *(name for source in sources for name in observables_of(source)[0])]
