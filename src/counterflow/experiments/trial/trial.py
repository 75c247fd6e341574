"""An experiment that puts a model, at one set of values, into every real run that it can take."""

from collections.abc import Mapping
from typing import Any

from pydantic import Field, field_validator, model_validator

from counterflow.config.measurement import Measurement
from counterflow.config.schema import CELL_METRES, MAX_RUNS, UNIT_METRES, Experiment, Units
from counterflow.experiments.kind import Kind, Work
from counterflow.inputs.errors import InputError, under
from counterflow.inputs.validation import Schema
from counterflow.models.parameters import Parameters
from counterflow.models.presets import fitted_to
from counterflow.real_crowds.cases import TRIAL, cases_named
from counterflow.real_crowds.runs import (
    CORRIDORS,
    SET_UP,
    RealRun,
    check_scale,
    fitted_names,
    real_runs,
    refuse_set_up,
)
from counterflow.storage.fingerprint import digest

_THREADS = 10
#: Roughly, the seconds of a run in a scene, and those of finding the ways through all scenes.
_SCENE_SECONDS, _WAYS_SECONDS = 0.05, 10


class TrialKeys(Schema):
    """A scorecard against real crowds."""

    cases: list[str] = Field([TRIAL], min_length=1, description="the cases to run (default all)")
    fitted: list[str] = Field([], description="the cases to which the values were fitted")

    @model_validator(mode="before")
    @classmethod
    def _plainly_asked(cls, values: Any) -> Any:
        return {} if str(values).lower() in ("true", "yes", "all") else values

    @field_validator("cases", "fitted", mode="before")
    @classmethod
    def _listed(cls, given: Any) -> Any:
        items = [given] if isinstance(given, str) else given
        if not isinstance(items, list | tuple | set):
            return given
        names = [name.strip().lower() for item in items for name in str(item).split(",")]
        has_corridors = CORRIDORS in names
        return cases_named(n for n in names if n != CORRIDORS) + [CORRIDORS] * has_corridors


class Trial(Kind):
    """``runs`` are those of its cases, whether the model can take them or not."""

    key, meaning, keys = "trial", "score the model against real crowds", TrialKeys
    tables_module = "counterflow.experiments.trial.card"
    figures_module = "counterflow.experiments.trial.figures"
    findings_module = "counterflow.experiments.trial.findings"
    main_table = "card"
    only_drawn = ()
    runs_folder = "trials"

    def check(self, measurements: Mapping[str, Measurement]) -> None:
        if len(self.entries) > 1:
            raise InputError("a trial scores one model. Make one for each.", ("model",))
        experiment, model = self.experiment, self.model
        self.spec: TrialKeys = getattr(experiment, self.key)
        for key in ("sweep", "cases", "sample", "record", "observables"):
            if getattr(experiment, key) != Experiment.model_fields[key].default:
                raise InputError("a trial takes its runs from the real ones. Remove this.", (key,))
        for key in ("parameters", "derived"):
            with under(key):
                refuse_set_up(model, getattr(experiment, key))
        check_scale(model, experiment.scale != Units())
        with under("parameters"):
            self.fixed = self.space.read_each(experiment.parameters)
        with under(self.key, "cases"):
            self.cases = cases_named(self.spec.cases)
        self.space.check_derived(list(self.fixed))
        self.runs = [run for run in real_runs() if run.case in self.cases]
        self.taken = [run for run in self.runs if not run.obstacle(model)]
        if not self.taken:
            reasons = " and ".join(dict.fromkeys(run.obstacle(model) for run in self.runs))
            raise InputError(f"{model.name} can take none of these cases, since {reasons}.")
        most = MAX_RUNS // len(self.runs)
        if not 2 <= experiment.replicas <= most:
            raise InputError(f"give 2 to {most:,}, so that there are intervals.", ("replicas",))
        self.example = self._example()
        preset = fitted_to(model.parameters, self.fixed.get("preset"))
        #: The names of the real runs that had a say in the model's values.
        self.fitted = fitted_names([*self.spec.fitted, *preset])

    @property
    def units(self) -> dict[str, Any]:
        given, usual = self.experiment.scale, CELL_METRES if self.model.on_lattice else UNIT_METRES
        return {"metres": given.metres or usual, "seconds": given.seconds}

    def point(self, run: RealRun) -> Parameters:
        return self.parameters(run.settings(self.model, self.fixed, self.units))

    def _example(self) -> Parameters:
        """Values with which no run can be made are refused. Scenes are slow, so they come last."""
        errors = []
        for run in sorted(self.taken, key=lambda run: bool(run.scene)):
            try:
                return self.point(run)
            except InputError as error:
                errors.append(error)
        keys = errors[0].keys
        raise InputError(errors[0].problem, keys if "derived" in keys else ("parameters", *keys))

    def resolved(self) -> dict[str, Any]:
        own = self.example.resolved()
        idle = {*SET_UP, *self.space.derived}
        values = {k: v for k, v in own.items() if v is not None and k not in idle} | self.fixed
        keys = {"cases": self.cases, "fitted": self.spec.fitted}
        return self.experiment.model_dump(mode="json") | {"parameters": values, self.key: keys}

    def identity(self) -> object:
        runs = [vars(run) for run in self.runs]
        return digest([self.example.resolved(), runs, sorted(self.fitted), self.file_contents()])

    def table_work(self, slowness: float) -> Work:
        usual = self.model.run_seconds(self.example)
        seconds = sum(_SCENE_SECONDS if run.scene else 0.01 + usual for run in self.taken)
        ways = _WAYS_SECONDS * any(run.scene for run in self.taken)
        seconds = 3 + ways + slowness * self.experiment.replicas * seconds
        return Work(["card", "runs"], [], seconds, megabytes=150, threads=_THREADS)

    def figure_work(self) -> Work:
        return Work(["scorecard"], [], seconds=3)
