"""The keys of a config."""

import re
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from counterflow.config.measurement import Measurement
from counterflow.config.observables import Observables
from counterflow.inputs.errors import InputError
from counterflow.inputs.ranges import MAX_VALUES
from counterflow.inputs.validation import Schema

MAX_POINTS = MAX_VALUES
MAX_REPLICAS = 100_000
MAX_RUNS = 10_000_000
MAX_RECORDED_BYTES = 1_000_000_000
#: A search takes so many runs before it can say anything.
MIN_BUDGET = 24

#: Unless a scale is given: the side of a cell, and a continuous model's unit of length, in metres.
CELL_METRES, UNIT_METRES = 0.4, 1.0
#: The speed of a lone walker in m/s, which gives a model its usual unit of time.
FREE_SPEED = 1.34

NAME = r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}"


def check_name(name: object) -> None:
    """Names become file names, rule names and cells of tables, so they are kept plain."""
    if not isinstance(name, str) or not re.fullmatch(NAME, name):
        raise InputError(
            f"the name {name!r} is not allowed. Use up to 64 of A-Z, a-z, 0-9, _ and -, starting "
            "with a letter or digit; free text goes in an experiment's title.",
            (str(name),),
        )


class Span(Schema):
    """The least and the largest value of a parameter that is drawn."""

    start: float
    stop: float
    log: bool = Field(False, description="draw each factor of ten equally often")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.log and self.start <= 0:
            raise InputError("a log range needs a start above 0.")
        return self


class Sample(Schema):
    """Points that are drawn from the ranges of some parameters."""

    over: dict[str, Any] = Field(description="the least and the largest value of each parameter")
    points: int = Field(64, ge=1, le=MAX_POINTS, description="how many points to draw")
    method: Literal["sobol", "latin_hypercube", "random"] = Field(
        "sobol", description="how the points are spread"
    )

    @model_validator(mode="before")
    @classmethod
    def _usual_spellings(cls, values: Any) -> Any:
        method = values.get("method") if isinstance(values, Mapping) else None
        is_latin = re.fullmatch("lhs|latin([ -]?hypercube)?", str(method).lower())
        return {**values, "method": "latin_hypercube"} if is_latin else values


class Record(Schema):
    """What to keep of the measured steps, besides their averages. 0 keeps nothing."""

    series: int = Field(
        default=0, ge=0, description="average the observables over every so many steps"
    )
    snapshots: int = Field(default=0, ge=0, description="keep all positions every so many steps")
    details: bool = Field(
        default=False, description="in snapshots of walkers, also keep velocities and own values"
    )

    @model_validator(mode="after")
    def _has_snapshots(self) -> Self:
        if self.details and not self.snapshots:
            raise InputError("details are kept in snapshots. Add snapshots: 100.", ("details",))
        return self

    def is_met_by(self, runs: Any) -> bool:
        """Whether ``runs``, which have these same attributes, hold all that is asked."""
        has_frames = self.snapshots in (0, runs.snapshots) and self.details <= runs.details
        return self.series in (0, runs.series) and has_frames


class Bounds(Schema):
    """A condition on one quantity of a run."""

    above: float | None = None
    below: float | None = None

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if self.above is None and self.below is None:
            raise InputError("give a threshold: above, below or both.")
        return self


class Units(Schema):
    """How a model's units map to physical ones."""

    metres: float | None = Field(
        default=None, gt=0, le=1000, description="a cell or length unit (default 0.4 or 1)"
    )
    seconds: float | None = Field(
        default=None,
        gt=0,
        le=1000,
        description="a step or time unit (default: a lone walker does 1.34 m/s)",
    )


class Experiment(Schema):
    """A model, or several, and the points at which they are run."""

    model: str | list[str] | None = Field(
        None, description="the model's name, unless the sweep or the cases give it"
    )
    title: str = Field("", description="a heading for the report")
    replicas: int = Field(10, ge=1, le=MAX_REPLICAS, description="independent runs at each point")
    parameters: dict[str, Any] = Field({}, description="one value for each fixed parameter")
    sweep: dict[str, Any] = Field({}, description="a list or a range for each swept parameter")
    cases: Any = Field(None, description="sets of parameters, as a list or by name")
    sample: Sample | None = Field(None, description="points that are drawn from ranges")
    derived: dict[str, Any] = Field({}, description="parameters that follow from the others")
    observables: Observables = Field([], description="further ones: names, or Python files")
    record: Record = Record()
    scale: Units = Units()
    phases: dict[str, Any] | None = Field(
        None, description="a run is in the first phase whose conditions it meets"
    )
    drift_limit: float = Field(0.02, ge=0, description="a run that drifts more is not stationary")
    baseline: dict[str, Any] | None = Field(
        None, description="the point of the sweep that the others are compared with"
    )


#: The keys of an experiment that say what is made of its runs, and change none of them.
AFTER_THE_RUNS = ("title", "phases", "drift_limit", "baseline", "scale")


class Config(Schema):
    """A whole config file."""

    seed: int = Field(0, ge=0, description="chooses the random streams of all runs")
    studies: list[str] = Field(
        ["zhuang", "okamoto", "nakayama", "nunes", "overview"],
        description="the studies to run: shipped ones, and folders of your own",
    )
    experiments: dict[str, Experiment] = Field({}, description="your own experiments, by name")
    measurements: dict[str, Measurement] = Field({}, description="your own measured data, by name")
    overrides: dict[str, dict[str, Any]] = Field(
        {}, description="changes to the studies' experiments, by name"
    )
    models: list[str] = Field([], description="Python files that each define a MODEL")
    figures: dict[str, str] = Field(
        {}, description="pictures for the report that rules of your own make, with their captions"
    )
    style: str | None = Field(
        None, description="a matplotlib style file, which sets the figures' fonts and sizes"
    )
    formats: list[Literal["png", "pdf", "svg"]] = Field(
        [], description="further formats of the figures; PNG and PDF are always written"
    )
    shard_seconds: float | None = Field(
        None, gt=0, description="the work in one simulation job (default 20; 1200 on a cluster)"
    )
    cluster: bool = Field(False, description="size jobs for a cluster; the SLURM profile sets it")
    custom: dict[str, Any] = Field({}, description="any keys for rules of your own")
