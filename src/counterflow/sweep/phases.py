"""The thresholds that sort an experiment's runs into phases."""

from counterflow.inputs.errors import InputError, unknown
from counterflow.models.contract import Model
from counterflow.sweep.schema import Bounds, Experiment, check_name

_DEFAULT = {
    "jammed": {"mobility": Bounds(below=0.3)},
    "lanes": {"lane_order": Bounds(above=0.5)},
    "flowing": {},
}


def phase_rules(model: Model, experiment: Experiment) -> dict[str, dict[str, dict[str, float]]]:
    """Phase -> quantity -> thresholds, in order. ``mobility`` is speed over a lone walker's."""
    quantities = [*model.observables, *(["mobility"] if "speed" in model.observables else [])]
    usual = {name: rule for name, rule in _DEFAULT.items() if set(rule) <= set(quantities)}
    rules = {}
    for name, conditions in (experiment.phases or usual).items():
        check_name(name)
        for quantity in conditions or {}:
            if quantity not in quantities:
                raise InputError(unknown("quantity", quantity, quantities), (name, quantity))
        rules[name] = {q: b.model_dump(exclude_none=True) for q, b in (conditions or {}).items()}
    return rules
