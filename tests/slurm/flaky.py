"""A user's model whose first job fails, so that SLURM is asked twice."""

from pathlib import Path

import counterflow


class Flaky:
    def __init__(self, parameters, keys):
        if not Path("failed_once").exists():
            Path("failed_once").touch()
            raise MemoryError
        self.value, self.total = int(keys[0, 0]) % 100, 0

    def advance(self, steps, measure):
        self.total += self.value * steps * measure

    def totals(self):
        return {"value": self.total}


MODEL = counterflow.Model(
    name="flaky",
    parameters=counterflow.Parameters,
    simulation=Flaky,
    observables={"value": counterflow.Observable("a random number")},
    step_seconds=lambda parameters: 1e-9,
)
