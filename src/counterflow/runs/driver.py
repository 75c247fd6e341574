"""Run the replicas of one point: warm up, measure, record. Every number comes through here."""

import hashlib
from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np

from counterflow.models.contract import Model, Simulation
from counterflow.models.parameters import Parameters
from counterflow.runs.drift import WINDOWS, drift
from counterflow.runs.totals import Totals

SNAPSHOT_FIELDS = (
    "x",
    "y",
    "z",
    "direction",
    "heading",
    "walker_group",
    "walker_number",
    "walker_radius",
)
#: The last state of replica 0 is always kept, if the crowd is no larger than this.
FINAL_STATE_LIMIT = 20_000
#: Control returns to Python about this often, for progress and for Ctrl-C.
SLICE_SECONDS = 0.05

Arrays = dict[str, np.ndarray]


class Task(NamedTuple):
    """The replicas ``start`` to ``stop - 1`` of one point, and the intervals to record at."""

    point: str
    parameters: Parameters
    start: int
    stop: int
    series: int = 0
    snapshots: int = 0
    details: bool = False


def stream_keys(point: str, replicas: range) -> np.ndarray:
    """The 128-bit key of each replica's random stream, from the point's hash."""
    digests = (hashlib.blake2b(f"{point}/{n}".encode(), digest_size=16).digest() for n in replicas)
    return np.frombuffer(b"".join(digests), "<u8").reshape(-1, 2).copy()


def run(model: Model, task: Task, tick: Callable[[float], None] = lambda seconds: None) -> Arrays:
    """Simulate a task. ``tick`` is told of the work done, in estimated seconds.

    Every array but the ``final_*`` fields has the replicas as its first axis.
    """
    size = model.batch_size(task.parameters)
    batches = [
        _run_batch(model, task, range(first, min(first + size, task.stop)), tick)
        for first in range(task.start, task.stop, size)
    ]
    return join(batches)


def join(parts: list[Arrays]) -> Arrays:
    """Put together the results of consecutive replicas."""
    if len(parts) == 1:
        return parts[0]
    return {name: np.concatenate([p[name] for p in parts if name in p]) for name in parts[0]}


def _run_batch(model: Model, task: Task, replicas: range, tick: Callable[[float], None]) -> Arrays:
    p, size = task.parameters, len(replicas)
    simulation = model.start(p, stream_keys(task.point, replicas))
    tick(size * model.setup_seconds(p))
    step_cost = max(model.step_seconds(p) * size, 1e-9)
    longest = max(1, int(SLICE_SECONDS / step_cost))

    def advance(steps: int, measure: bool) -> None:
        for done in range(0, steps, longest):
            simulation.advance(min(longest, steps - done), measure)
            tick(min(longest, steps - done) * step_cost)

    windows = [p.steps * k // WINDOWS for k in range(WINDOWS + 1)]
    samples = list(range(0, p.steps + 1, task.series)) if task.series else []
    frame_times = range(0, p.steps + 1, task.snapshots) if task.snapshots else range(0)
    totals = Totals(model, size, np.unique(windows + samples).tolist())
    frames: Arrays = {}
    details = model.details if task.details else {}

    advance(p.warmup, measure=False)
    now, is_over = 0, False
    for time in sorted({*totals.slots, *frame_times}):
        if is_over and time not in totals.slots:
            continue
        advance(time - now, measure=True)
        now = time
        if time and time in totals.slots:
            totals.read(simulation.totals(), time)
        if time in frame_times:
            for name, values in _snapshot(simulation, size, p, *details).items():
                if name not in frames:
                    shape = size, len(frame_times), values.shape[1]
                    frames[name] = np.full(shape, np.nan, values.dtype)
                frames[name][:, time // task.snapshots] = values
            # Once everybody has left a scene, its snapshots are empty.
            is_over = getattr(simulation, "everybody_has_left", False)

    results = {name: means[:, 0] for name, means in totals.means([0, p.steps]).items()}
    results["drift"] = drift(totals.steady_means(windows), p.warmup, p.steps)
    if task.series:
        results |= {f"{name}_series": means for name, means in totals.means(samples).items()}
    if model.profiles:
        profiles = cast(Any, simulation).profiles()
        results |= {name: values[None].astype(np.float32) for name, values in profiles.items()}
    if replicas.start == 0 and 0 < p.pedestrians <= FINAL_STATE_LIMIT:
        results |= {
            f"final_{name}": rows[0] for name, rows in _snapshot(simulation, size, p).items()
        }
    return results | frames


def _snapshot(simulation: Simulation, size: int, p: Parameters, *details: str) -> Arrays:
    fields = simulation.snapshot()
    # In map coordinates, single precision would round a position to half a metre.
    exact = ("x", "y") if getattr(p, "scene_is_far", False) else ()
    shape = (size, np.shape(fields["x"])[-1])
    return {
        name: np.broadcast_to(fields[name], shape).astype(float if name in exact else np.float32)
        for name in (*SNAPSHOT_FIELDS, *details)
        if name in fields
    }
