"""Scenes on one core: beside the corridor, beside JuPedSim, with far walls, and at a large size."""

import subprocess
import sys
from functools import partial

import numpy as np
import yaml

import counterflow
from benchmarks.cases import seconds
from benchmarks.kernels import with_each_instruction_set
from benchmarks.yardstick import NAMES, jupedsim
from counterflow.inputs.validation import validate
from counterflow.models.registry import load
from counterflow.scenes.scene import scene_of
from counterflow.sweep.driver import stream_keys

MODEL = "collision_free_speed"


def hall(length, width, count, pillars=0):
    """The crowd fills the first half. Any pillars stand in a room of their own."""
    content = {
        "floor": [{"box": [0, 0, length, width]}, *[{"box": [0, 20, 50, 30]}] * bool(pillars)],
        "obstacles": [{"circle": [1 + k % 48, 21 + k // 48, 0.2]} for k in range(pillars)],
        "areas": {
            "in": {"box": [0, 0, length / 2, width]},
            "out": {"box": [length - 1, 0, length, width]},
        },
        "groups": {"all": {"from": "in", "count": count, "to": "out"}},
    }
    return yaml.safe_dump(content)


def update_cost(model, count, /, **values):
    """In ns, for walkers who go one way."""
    entry = load(model).model
    run = entry.start(validate(entry.parameters, values), stream_keys("", range(1)))
    run.advance(200, True)
    return 1e9 * min(seconds(partial(run.advance, 300, True)) for _ in range(7)) / (300 * count)


def four_doors():
    run = partial(counterflow.simulate, MODEL, scene="case_four_doors", duration=300)
    start = run(record={"snapshots": 30000}).isel(replica=0, frame=0)
    own = seconds(run)
    jps, scene = jupedsim(), scene_of(start.attrs["scene"])
    theirs = jps.Simulation(model=jps.CollisionFreeSpeedModel(), geometry=scene.floor)
    exits = [scene.areas[name] for name in "abcd"]
    stages = [theirs.add_exit_stage(area) for area in exits]
    journeys = [theirs.add_journey(jps.JourneyDescription([stage])) for stage in stages]
    for x, y in zip(start.x.values.tolist(), start.y.values.tolist(), strict=True):
        k = np.argmin([np.hypot(area.centroid.x - x, area.centroid.y - y) for area in exits])
        route = {"stage_id": stages[k], "journey_id": journeys[k]}
        body = {"position": (x, y), "radius": 0.199}  # it refuses bodies that touch
        theirs.add_agent(jps.CollisionFreeSpeedModelAgentParameters(**body, **route))

    def empty():
        while theirs.agent_count() and theirs.elapsed_time() < 600:
            theirs.iterate(10)

    taken = seconds(empty)
    print(
        f"1,000 people and four doors: {own:.2f} s against {taken:.0f} s, "
        f"{taken / own:.0f} times as fast; "
        f"empty after {float(start.egress_time):.0f} s against {theirs.elapsed_time():.0f} s"
    )


def report():
    print("ns an update in the corridor, in a scene, and with 4,500 far walls")
    for model in NAMES:
        costs = [update_cost(model, 400, length=100, width=4, count=400, right_fraction=1)]
        costs += [update_cost(model, 400, scene=hall(200, 4, 400, n)) for n in (0, 282)]
        print(f"{model:24}" + "".join(f"{cost:8.0f}" for cost in costs), flush=True)
    four_doors()
    code = (
        f"import counterflow, resource; counterflow.simulate({MODEL!r}, duration=20, "
        f"scene={hall(400, 200, 50_000)!r}); "
        "print('a hall of 50,000 people:', resource.getrusage(0).ru_maxrss // 1000, 'MB')"
    )
    sys.stdout.flush()
    subprocess.run([sys.executable, "-c", code], check=True)


def main():
    with_each_instruction_set(__name__, first_only=True)
