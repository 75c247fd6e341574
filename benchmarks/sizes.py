"""Cost and memory at 1, 10 and 100 times each case, and memory against the number of steps.

Memory is the peak that Python and numpy allocate (tracemalloc), plus numba's own scratch arrays,
which also go through Python's allocator. It includes the set-up.
"""

import tracemalloc

from benchmarks.cases import CASES, seconds

# The values that make each case 10 and 100 times as large, at the same density.
LARGER = {
    "tasep": [{"length": 1000 * k, "n_right": 350 * k, "n_left": 350 * k} for k in (10, 100)],
    "spin": [
        {"length": 400, "width": 250, "count": 20_000},
        {"length": 1000, "width": 1000, "count": 200_000},
    ],
    "floor_field": [
        {"length": 125, "width": 100, "count": 2500},
        {"length": 500, "width": 250, "count": 25_000},
    ],
    "optimal_velocity": [{"columns": 128, "rows": 80}, {"columns": 320, "rows": 320}],
}


def peak_bytes(case, **changes):
    tracemalloc.start()
    case.run(replicas=1, **changes)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main():
    print(
        f"{'model':18}{'ns an update at 1, 10, 100':>30}"
        f"{'bytes a pedestrian':>20}{'memory at 10 x steps':>22}"
    )
    for case in CASES:
        case.run(steps=16)
        costs = []
        for factor, values in zip((1, 10, 100), [{}, *LARGER[case.model]], strict=True):
            # Runs stay equally long where they can, so that each size sees the same states.
            replicas = max(1, case.replicas // factor)
            steps = case.steps if factor < 100 else case.steps // 4
            taken = min(
                seconds(case.run, replicas=replicas, steps=steps, **values) for _ in range(2)
            )
            costs.append(1e9 * taken / (case.updates_per_step * factor * replicas * steps))
        people = 100 * (700 if case.model == "tasep" else case.updates_per_step)
        each = peak_bytes(case, steps=100, **LARGER[case.model][1]) / people
        growth = peak_bytes(case, steps=10 * case.steps) / peak_bytes(case)
        print(
            f"{case.model:18}{''.join(f'{cost:10.3g}' for cost in costs)}{each:20.0f}{growth:22.2f}"
        )
