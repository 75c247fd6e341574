"""Plain implementations: C for the TASEP, and the tests' numba twins for the rest.

Each returns updates a second. None measures more than a speed, which favours the baseline.
"""

# ruff: noqa: NPY002  (inside numba, np.random is numba's own generator)

import os
import subprocess
import tempfile
from pathlib import Path

import numba
import numpy as np

from benchmarks.cases import seconds
from tests.reference import floor_field as field_twin
from tests.reference import optimal_velocity as velocity_twin
from tests.reference import spin as spin_twin


def tasep(case):
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder, "tasep"), Path(__file__).with_name("tasep.c")
        cpu = f"-march={os.environ.get('NUMBA_CPU_NAME', 'native')}"
        subprocess.run([os.environ.get("CC", "cc"), "-O3", cpu, source, "-o", program], check=True)
        taken, _ = map(float, subprocess.check_output([program, str(case.steps)]).split())
    return case.updates_per_step * case.steps / taken


@numba.njit
def _spin(steps, vectors):
    count, cells = 2000, np.full((100, 100, 1), spin_twin.EMPTY, np.int8)
    places, goals = np.zeros((count, 3), np.int64), np.zeros((count, 3))
    for i, cell in enumerate(np.random.permutation(10_000)[:count]):
        places[i, 0], places[i, 1], goals[i, 0] = cell // 100, cell % 100, 1 - 2 * (i % 2)
        cells[cell // 100, cell % 100, 0] = 2 * (i % 2)
    order = np.arange(count)
    for _ in range(steps):
        random = np.random.random((2, count))
        spin_twin.step(cells, places, goals, order, vectors, 1.0, 100.0, 1.0, random[0], random[1])


def spin(case):
    _spin(1, spin_twin.headings(2))
    return 2000 * case.steps / seconds(_spin, case.steps, spin_twin.headings(2))


@numba.njit
def _floor_field(steps):
    cells = np.random.permutation(1250)[:250]
    x, y, way, traces = cells // 25, cells % 25, 1 - 2 * (np.arange(250) % 2), np.zeros((2, 50, 25))
    for _ in range(steps):
        random = np.random.random((2, 250))
        traces, _ = field_twin.step(
            x, y, way, traces, 2.5, 3.0, 0.3, 0.3, 0.0, 5000.0, random[0], random[1], random[1]
        )


def floor_field(case):
    _floor_field(1)
    return 250 * case.steps / seconds(_floor_field, case.steps)


def optimal_velocity(case):
    column, row = np.divmod(np.arange(1024), 32)
    noise = np.random.default_rng(0).uniform(-0.01, 0.01, (2, 1024))
    x, y = column * 1.3 * 3**0.5 / 2 + noise[0], (row + column % 2 / 2) * 1.3 + noise[1]
    arguments = (x, y, np.ones(1024), 32 * 1.3 * 3**0.5 / 2, 32 * 1.3, 1.95, 1.5, 0.5, 0.05)
    velocity_twin.advance(*arguments, 1)
    return 1024 * case.steps / seconds(velocity_twin.advance, *arguments, case.steps)
