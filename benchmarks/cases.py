"""The case on which each model is timed, and how."""

import time
from dataclasses import dataclass

import counterflow


@dataclass(frozen=True)
class Case:
    model: str
    values: dict
    replicas: int
    steps: int
    #: Cells for the TASEP, pedestrians for the others.
    updates_per_step: int
    target: int

    def run(self, **changes):
        values = {"replicas": self.replicas, "warmup": 0, "steps": self.steps} | self.values
        return counterflow.simulate(self.model, **(values | changes))

    @property
    def updates(self):
        return self.updates_per_step * self.replicas * self.steps


CASES = [
    Case(
        "tasep",
        {"length": 1000, "n_right": 350, "n_left": 350, "hop_probability": 0.3},
        64,
        100_000,
        1000,
        70,
    ),
    Case("spin", {"length": 100, "width": 100, "count": 2000, "temperature": 1}, 8, 6000, 2000, 15),
    Case("floor_field", {"length": 50, "width": 25, "count": 250}, 16, 10_000, 250, 9),
    Case(
        "optimal_velocity",
        {"columns": 32, "rows": 32, "spacing": 1.3, "sensitivity": 0.5},
        2,
        10_000,
        1024,
        12,
    ),
]


def seconds(function, *arguments, **keywords):
    started = time.perf_counter()
    function(*arguments, **keywords)
    return time.perf_counter() - started
