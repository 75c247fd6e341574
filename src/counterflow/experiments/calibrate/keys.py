"""The keys under ``calibrate``."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from pydantic import Field, model_validator

from counterflow.config.schema import MAX_REPLICAS, MIN_BUDGET, Units
from counterflow.inputs.errors import InputError, under, unknown
from counterflow.inputs.validation import Schema, read_value
from counterflow.runs.space import ParameterSpace

MAX_FREE = 12


class Free(NamedTuple):
    """A parameter's bounds. A range of a hundredfold or more is searched by factors."""

    low: float
    high: float
    is_whole: bool

    def at(self, share: float) -> float:
        """The value that lies so far along the range, to about four digits of that range."""
        share = round(min(max(float(share), 0), 1), 4)
        if 0 < 100 * self.low <= self.high:
            value = self.low * (self.high / self.low) ** share
        else:
            value = self.low + share * (self.high - self.low)
        value = min(max(float(f"{value:.6g}"), self.low), self.high)
        return round(value) if self.is_whole else value


class Calibrate(Schema):
    """A fit of some parameters to measured values."""

    free: dict[str, Any] = Field({}, description="the least and largest value of each to fit")
    targets: Any = Field(
        None,
        description="a table of set-ups and the values wanted, cases of the trial, or corridors",
    )
    measurements: list[str] = Field([], description="the measurements to fit, in place of a table")
    replays: list[str] = Field([], description="the measurements to replay, in place of a table")
    weights: dict[str, Any] = Field(
        {}, description="how much each observable or case counts (default 1)"
    )
    budget: int | None = Field(
        None,
        ge=MIN_BUDGET,
        le=MAX_REPLICAS,
        description="the most attempts, each a run of every row (default 60 a free parameter)",
    )
    folds: int | None = Field(
        None, ge=2, le=20, description="cross-validate by so many further searches"
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if sum((self.targets is not None, bool(self.measurements), bool(self.replays))) != 1:
            raise InputError(
                "give either a table as targets, or measurements, or replays.", ("targets",)
            )
        if len(self.free) > MAX_FREE:
            raise InputError(f"the limit is {MAX_FREE} parameters. Fix some of them.", ("free",))
        return self

    @property
    def attempts(self) -> int:
        return self.budget or 60 * len(self.free)

    def free_parameters(self, space: ParameterSpace, fixed: Mapping[str, Any]) -> dict[str, Free]:
        with under("free"):
            return {name: _free(space, name, ends, fixed) for name, ends in self.free.items()}

    def check_weights(self, known: list[str]) -> None:
        for name, weight in self.weights.items():
            if name not in known:
                raise InputError(unknown("observable", name, known), ("weights",))
            try:
                read_value(_Weight, "weight", weight)
            except InputError as error:
                raise InputError(error.problem, ("weights", name)) from None


class _Weight(Schema):
    weight: float = Field(1, ge=0, le=1e6)


def _free(space: ParameterSpace, name: str, ends: Any, fixed: Mapping[str, Any]) -> Free:
    (model,) = (entry.model for entry in space.entries.values())
    units = [] if model.length_unit == "m" else list(Units.model_fields)
    if name not in (known := [*model.parameters.model_fields, *space.variables, *units]):
        raise InputError(unknown("parameter", name, known))
    if units and name in ("cell_size", "step_time"):
        raise InputError(
            "this applies only to a scene. To fit the scale, free metres and seconds.", (name,)
        )
    if name in fixed:
        raise InputError("it is both free and fixed. Keep one of the two.", (name,))
    if not (isinstance(ends, list | tuple) and len(ends) == 2):
        raise InputError("give its least and largest value, such as [0.3, 1.5].", (name,))
    low, high = (read_value(Units, name, e) if name in units else space.read(name, e) for e in ends)
    if type(low) not in (int, float) or low >= high:
        raise InputError("give two numbers, the lesser first. Only numbers can be fitted.", (name,))
    return Free(low, high, name not in units and space.is_whole(name))
