"""An experiment that fits some parameters, so that the runs meet a table of targets."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from counterflow.config.measurement import Measurement
from counterflow.config.schema import (
    CELL_METRES,
    UNIT_METRES,
    Experiment,
    Units,
)
from counterflow.experiments.calibrate.cases import case_targets, cases_among
from counterflow.experiments.calibrate.keys import Calibrate
from counterflow.experiments.calibrate.refusals import (
    check_rows,
    check_source,
    no_corridors,
    replayed_sources,
)
from counterflow.experiments.calibrate.targets import (
    CORRIDOR,
    CORRIDORS,
    Records,
    Target,
    measured_records,
    read_targets,
    records_of,
)
from counterflow.experiments.kind import Kind, Work
from counterflow.experiments.replay.kind import STAND_IN, observables_of, quantities_of
from counterflow.experiments.resolved import common_values
from counterflow.inputs.errors import InputError, under, unknown
from counterflow.inputs.validation import is_whole
from counterflow.models.parameters import Parameters
from counterflow.real_crowds.cases import CASES, QUANTITIES
from counterflow.real_crowds.runs import SET_UP, check_scale, refuse_set_up
from counterflow.storage.fingerprint import digest

#: After the search: the attempts at one place, those for each parameter's slope, and the steps
#: that are then taken along the slopes.
POINT_ATTEMPTS, SLOPE_ATTEMPTS, REFINEMENTS = 8, 16, 2
#: Each round has a hundred runs or more, so a fit can keep so many cores busy.
_THREADS = 32
_USUAL_CORRIDOR = {"width": 3.6, "density": 0.5}


class Fit(Kind):
    """``rows`` is empty until its measurements have been made."""

    key, meaning, keys = "calibrate", "fit parameters, in place of a grid", Calibrate
    file_keys = ("targets",)
    tables_module = "counterflow.experiments.calibrate.tables"
    figures_module = "counterflow.experiments.calibrate.figures"
    findings_module = "counterflow.experiments.calibrate.findings"
    main_table = "values"
    only_drawn = ()
    # A fit takes tens of thousands of runs, which would slow down every later plan.
    runs_folder = "trials"

    def observes_paths(self, experiment: Experiment) -> bool:
        return bool(getattr(experiment, self.key).replays)

    def check(self, measurements: Mapping[str, Measurement]) -> None:
        if len(self.entries) > 1:
            raise InputError(
                "a calibration fits one model. Make an experiment for each.", ("model",)
            )
        experiment, model = self.experiment, self.model
        self.spec: Calibrate = getattr(experiment, self.key)
        self.rows: list[Target] = []
        for key in ("sweep", "cases", "sample", "record"):
            if getattr(experiment, key) != Experiment.model_fields[key].default:
                problem = "a calibration takes its runs from the targets. Remove this key."
                raise InputError(problem, (key,))
        with under("parameters"):
            self.fixed = self.space.read_each(experiment.parameters)
        with under("calibrate", "targets"):
            #: The cases of the trial, if those are its targets.
            self.cases = cases_among(self.spec.targets, model)
        #: The measurements that are replayed, each with all its observables.
        self.replayed = replayed_sources(self, measurements)
        with under("calibrate"):
            self.free = self.spec.free_parameters(self.space, self.fixed)
            of_cases = [*CASES, *QUANTITIES, "lane_order"]
            known = of_cases if self.cases else list(model.observables)
            self.spec.check_weights(quantities_of(self.replayed) if self.replayed else known)
        self.space.check_derived([*self.fixed, *self.free])
        measured = self.spec.targets in (None, CORRIDORS) or bool(self.cases)
        has_scale = experiment.scale != Units() or bool(self.free.keys() & Units.model_fields)
        #: Whether the targets are in metres and seconds, and the model is not.
        self.is_scaled = model.length_unit != "m" and (measured or has_scale)
        with under("calibrate", "measurements"):
            for name in self.spec.measurements:
                if name not in measurements:
                    raise InputError(unknown("measurement", name, measurements))
                check_source(self, name, measurements[name])
                self.measurements[name] = measurements[name]
        if self.measurements:
            self.samples()
        elif self.cases:
            self._take_cases()
        else:
            with under("calibrate", "targets"):
                records = records_of(self.spec.targets)
            self._take_rows(records, measured)

    def take_measured(self, rows: Iterable[Mapping[str, Any]]) -> None:
        """Make the targets from the rows of its measurements' tables."""
        rows, own = list(rows), self.entry.added_numbers
        for name in own:
            if not any(math.isfinite(row.get(name, math.nan)) for row in rows):
                problem = f"no measurement gives {name}. List it among their observables too."
                raise InputError(problem, ("observables",))
            if self.model.length_unit != "m":
                problem = f"{name} is measured in metres, and {self.model.name} counts otherwise."
                raise InputError(f"{problem} Give targets in the model's units.", ("observables",))
        self.warnings = no_corridors(rows)
        try:
            self._take_rows(measured_records(rows, self.door, own), measured=True)
        except InputError as error:
            is_filmed = any(source.trajectories for source in self.measurements.values())
            hint = " If this is no straight corridor, give it as replays." * is_filmed
            raise InputError(error.problem + hint, error.keys) from None

    def take_replays(self) -> None:
        """Make the targets from the files that are replayed."""
        from counterflow.experiments.calibrate.replays import replay_targets  # plans read no file

        with under("calibrate"):
            self.rows, self.warnings = replay_targets(self.replayed, self.spec.weights)
            check_rows(self, measured=True)
        self.samples()

    @property
    def weights(self) -> dict[str, float]:
        """Of each observable that is wanted."""
        wanted = dict.fromkeys(name for row in self.rows for name in row.wanted)
        return {name: float(self.spec.weights.get(name, 1)) for name in wanted}

    @property
    def most_attempts(self) -> int:
        """The searches, the slopes around the best values, and the checks on fresh seeds."""
        count, replicas = len(self.free), self.experiment.replicas
        searching = self.spec.attempts * max(self.spec.folds or 1, 1)
        refining = count * SLOPE_ATTEMPTS + (2 + REFINEMENTS) * POINT_ATTEMPTS
        return searching + refining + 2 * replicas if count else replicas

    def values(self, place: Any) -> dict[str, float]:
        """The free parameters, from how far each lies along its range."""
        return {
            name: f.at(share) for (name, f), share in zip(self.free.items(), place, strict=True)
        }

    def units(self, values: Mapping[str, float]) -> dict[str, Any]:
        """``metres``, and ``seconds`` unless that is left to follow from the free speed."""
        usual = CELL_METRES if self.model.on_lattice else UNIT_METRES
        given = self.experiment.scale
        return {
            "metres": values.get("metres", given.metres or usual),
            "seconds": values.get("seconds", given.seconds),
        }

    def setup(self, row: Target, values: Mapping[str, float]) -> dict[str, Any]:
        """A row's own parameters, in the model's units."""
        schema, setup = self.model.parameters, dict(row.setup)
        if self.is_scaled:
            metres = self.units(values)["metres"]
            for name, value in row.setup.items():
                own = name in schema.model_fields and schema.labels(name)["units"]
                if name == "density":
                    setup[name] = round(value * metres**2, 6)
                elif name in ("width", "length") or own in ("cells", "length"):
                    size = round(float(value) / metres, 6)
                    setup[name] = max(round(size), 1) if own and is_whole(schema, name) else size
        corridor = {name: setup.pop(name) for name in CORRIDOR if name in setup}
        return self.space.read_each(schema.for_corridor(corridor) | setup)

    def settings(self, row: Target, values: Mapping[str, float]) -> dict[str, Any]:
        """All that is given for a run of one row."""
        own = {name: value for name, value in values.items() if name not in Units.model_fields}
        if row.arrangement:
            return row.arrangement.settings(self.model, self.fixed | own, self.units(values))
        return self.fixed | self.setup(row, values) | own

    def sample(self, row: Target) -> Parameters:
        """A row's run somewhere within the bounds, or the reason that it cannot be run at all."""
        errors = []
        for share in (0.5, 0, 1, 0.25, 0.75):
            try:
                values = self.values([share] * len(self.free))
                return self.parameters(self.settings(row, values))
            except InputError as error:
                errors.append(error)
        if errors[0].keys[:1] == ("derived",):
            raise errors[0]
        if errors[0].keys[:1] and errors[0].keys[0] in self.fixed:
            raise InputError(errors[0].problem, ("parameters", *errors[0].keys))
        raise InputError(f"{row.place}: {errors[0]}", ("calibrate", "targets"))

    def samples(self) -> list[Parameters]:
        """One for each row, or for a usual row while the real ones are unknown."""
        if self.replayed and not self.rows:
            return [self.sample(Target("the replays", "", {"scene": STAND_IN}, {}))]
        usual = Target(
            "the measurements", "", {} if self.fixed.get("scene") else _USUAL_CORRIDOR, {}
        )
        return [self.sample(row) for row in self.rows or [usual]]

    @property
    def door(self) -> tuple[str, str] | None:
        """A scene's only open variable, and the flow across its only line."""
        variables = getattr(self.model.parameters, "scene_variables", ())
        widths = [
            name for name in variables if name not in (*self.fixed, *self.free, *self.space.derived)
        ]
        flows = [name for name in self.model.observables if name.startswith("flow_")]
        return (widths[0], flows[0]) if len(widths) == len(flows) == 1 else None

    def resolved(self) -> dict[str, Any]:
        values = self.experiment.model_dump(mode="json")
        varied = {
            *self.free,
            *self.space.derived,
            *(name for row in self.rows for name in row.setup),
        }
        if not self.rows:  # the measurements will set the corridor or the door
            varied |= {"count", "density", "length", "width", "right_fraction"}
        varied |= set(SET_UP if self.cases or self.replayed else ())
        fixed = {k: v for k, v in common_values(self.samples()).items() if k not in varied}
        calibrate = values["calibrate"] | {
            "free": {name: [free.low, free.high] for name, free in self.free.items()},
            "weights": self.weights | {k: float(weight) for k, weight in self.spec.weights.items()},
            "budget": self.spec.attempts,
        }
        if isinstance(self.spec.targets, list | dict) and not self.cases:
            calibrate["targets"] = [self._typed_setup(row) | row.wanted for row in self.rows]
        return values | {"parameters": fixed | self.fixed, "calibrate": calibrate}

    def identity(self) -> object:
        wanted: list[object] = [row.wanted for row in self.rows if row.arrangement]
        wanted += [observables_of(source) for source in self.replayed]
        return digest([[p.resolved() for p in self.samples()], self.file_contents(), *wanted])

    def table_work(self, slowness: float) -> Work:
        samples, sources = self.samples(), self.measurements.values()
        # Until the files are measured, each is taken for a dense corridor, and a table for a dozen.
        rows = sum(len(s.files) * (5 if s.trajectories else 40) for s in sources) or 1
        attempt = rows * sum(map(self.model.run_seconds, samples)) + 2e-3 * len(samples)
        return Work(
            ["values", "errors", "rows", "search"],
            ["fitted.yaml"],
            seconds=5 + slowness * self.most_attempts * attempt,
            megabytes=60 + max(map(self.model.memory_bytes, samples)) / 1e6,
            threads=_THREADS,
        )

    def figure_work(self) -> Work:
        return Work(["fit"], [], seconds=1)

    def _take_cases(self) -> None:
        for names, keys in ((self.fixed, ["parameters"]), (self.free, ["calibrate", "free"])):
            with under(*keys):
                refuse_set_up(self.model, names)
        check_scale(self.model, self.experiment.scale != Units())
        self.rows = case_targets(self.model, self.cases, self.spec.weights)
        with under("calibrate"):
            check_rows(self, measured=True)
        self.samples()

    def _take_rows(self, records: Records, measured: bool) -> None:
        metric = self.is_scaled or self.model.length_unit == "m"
        with under("calibrate", "targets"):
            self.rows = read_targets(self.model, records, measured, metric)
        with under("calibrate"):
            check_rows(self, measured)
        self.samples()

    def _typed_setup(self, row: Target) -> dict[str, Any]:
        """A row's set-up as it was given. A corridor's sizes are numbers already."""
        own = {name: value for name, value in row.setup.items() if name not in CORRIDOR}
        return row.setup | ({} if self.is_scaled else self.space.read_each(own))
