"""The walkers' models beside JuPedSim on one core, and their cost as the crowd grows."""

import tracemalloc
from functools import partial

import counterflow
from benchmarks.agreement import ours
from benchmarks.cases import seconds
from benchmarks.kernels import with_each_instruction_set
from benchmarks.yardstick import NAMES, Hall
from counterflow.shipped import ROOT

CASE = {"length": 100, "width": 4, "count": 400, "right_fraction": 0.5}
STEPS = 2000
TARGETS = dict(zip(NAMES, (50, 25, 30), strict=True))


def rate(model):
    run = partial(counterflow.simulate, model, warmup=0, **CASE)
    run(steps=16)
    return 400 * STEPS / min(seconds(partial(run, steps=STEPS)) for _ in range(7))


def report():
    print(f"{'model':24}{'M updates/s':>12}{'JuPedSim':>10}{'ratio':>8}{'target':>8}")
    for model, target in TARGETS.items():
        hall = Hall(model, ours(model, 0, **CASE)[1], CASE["width"])
        theirs = 400 * 200 / min(seconds(partial(hall.advance, 200)) for _ in range(STEPS // 200))
        own = rate(model)
        print(f"{model:24}{own / 1e6:12.1f}{theirs / 1e6:10.2f}{own / theirs:8.0f}{target:8}")
    print(f"{'field_of_view.py':24}{rate(ROOT / 'config/examples/field_of_view.py') / 1e6:12.1f}")
    print(
        "ns an update in 100 m x 4 m, 100 km x 4 m and 1000 m x 400 m; bytes a walker in the last"
    )
    for model in NAMES:
        costs = []
        for length, width, steps in ((100, 4, 200), (1e5, 4, 30), (1000, 400, 30)):
            tracemalloc.start()
            run = ours(model, 0, length=length, width=width, density=1)[0]
            run.advance(100, True)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            taken = min(seconds(partial(run.advance, steps, True)) for _ in range(3))
            costs.append(f"{1e9 * taken / (length * width * steps):8.0f}")
        print(f"{model:24}{''.join(costs)}{peak / (length * width):8.0f}", flush=True)


def main():
    with_each_instruction_set(__name__)
