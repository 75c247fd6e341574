"""The runs of a fit: one for each row of its targets, at each set of values that it tries."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from counterflow.experiments.calibrate.fit import Fit
from counterflow.inputs.errors import InputError
from counterflow.runs.grid import point_id
from counterflow.runs.supply import Run, Supply
from counterflow.trajectories.lanes import LANE_WIDTH
from counterflow.trajectories.windows import Window

#: A row, the values of the free parameters, and a replica.
Asked = tuple[int, Mapping[str, float], int]


def attempt_results(fit: Fit, supply: Supply, asked: Sequence[Asked]) -> list[dict[str, Any]]:
    """Each run's observables and ``free_speed``, or under ``refused`` why it has none."""
    runs: dict[int, Run] = {}
    found: list[dict[str, Any]] = [{} for _ in asked]
    for number, one in enumerate(asked):
        try:
            runs[number] = _run(fit, *one)
        except InputError as error:
            found[number]["refused"] = str(error)
    for (number, run), known in zip(runs.items(), supply.results([*runs.values()]), strict=True):
        numbers = {name: value for name, value in known.items() if name != "drift"}
        found[number] = {name: value for name, value in numbers.items() if math.isfinite(value)}
        found[number]["free_speed"] = run.parameters.free_speed
    return found


def _run(fit: Fit, row: int, values: Mapping[str, float], replica: int) -> Run:
    target = fit.rows[row]
    parameters = fit.parameters(fit.settings(target, values))
    probe = target.arrangement.probe(fit.units(values)) if target.arrangement else None
    if target.window and "lane_order" in target.wanted:
        metres = fit.units(values)["metres"] if fit.is_scaled else 1
        probe = Window(target.window / metres, LANE_WIDTH / metres)
    return Run(point_id(fit.model.name, parameters, fit.seed), replica, parameters, probe)
