"""Run a model in the scene of a real run, several times."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from counterflow.experiments.replay.gauge import Reading
from counterflow.experiments.replay.kind import Replay
from counterflow.experiments.replay.original import Original, originals
from counterflow.experiments.replay.rerun import crowd_of, settings_for, snapshot_steps
from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import validate
from counterflow.runs import driver
from counterflow.runs.grid import point_id
from counterflow.runs.pool import Pool
from counterflow.scenes.cells import slant
from counterflow.scenes.scene import scene_of
from counterflow.terminal.progress import Progress
from counterflow.trajectories.crossings import Paths

#: Of a scene's observables, those that say how far a run can be trusted.
CHECKS = ("stalled", "locked_up", "entry_moved", "entry_moved_by", "entry_late", "entry_late_by")


class Rerun(NamedTuple):
    """One replica. Only the first keeps its paths."""

    reading: Reading
    checks: dict[str, float]
    #: Where the foremost of those who are stuck stands, if anybody is.
    stuck_at: tuple[float, float]
    paths: Paths | None


class Outcome(NamedTuple):
    """``warnings`` are the model's on the scene."""

    replay: Replay
    original: Original
    reruns: list[Rerun]
    duration: float
    warnings: list[str]


def replayed(replay: Replay, cores: int, progress: Progress) -> Outcome:
    """The numbers are the same on any number of cores."""
    found = originals(replay.source)
    original = next(found)
    if original.file != replay.source.file and len(replay.source.files) > 1:
        count = len(replay.source.files)
        raise InputError(f"{replay.source.file}: these are {count} runs. Give one file.")
    settings = settings_for(original, replay.fixed)
    try:
        values = replay.parameters(replay.fixed | settings).resolved()
    except InputError as error:
        if error.keys[:1] != ("scene",):
            raise
        problem = error.problem.partition("groups.")[2].partition(": ")[2] or error.problem
        raise InputError(f"{original.file}: for {replay.model.name}, {problem}") from None
    model = replay.entry.in_scenes([original.scene]).model
    p: Any = validate(model.parameters, values)
    point, count = point_id(model.name, p, replay.seed), replay.experiment.replicas

    def rerun(replica: int) -> Rerun:
        task = driver.Task(point, p, replica, replica + 1, snapshots=snapshot_steps(p))
        arrays = driver.run(model, task)
        crowd = crowd_of(p, arrays, original.gauge.enters)
        checks = {"unfinished": float(np.isnan(crowd.leaves).sum())}
        checks |= {name: float(arrays[name][0]) for name in CHECKS}
        x, y = (float(np.fmax(arrays[f"stalled_{k}"], arrays[f"lock_{k}"])[0]) for k in "xy")
        return Rerun(original.gauge.read(crowd), checks, (x, y), None if replica else crowd.paths)

    reruns = [rerun(0)]  # alone, so that the workers share its compiled kernels
    with Pool(rerun, cores, processes=True) as pool:
        for one in pool.map(range(1, count)):
            reruns.append(one)
            progress(len(reruns) / count, f"{len(reruns)} of {count} runs")
    notes = _on_cells(p, original) if p.scene_cell else []
    return Outcome(replay, original, reruns, settings["duration"], notes)


def _on_cells(p: Any, original: Original) -> list[str]:
    """Of the openings that cells change, only the one at the line is sure to be in use."""
    scene, ends = p.scene_settings.layout.scene, original.gauge.counted
    line, notes = shapely.LineString([ends[:2], ends[2:]]), list(slant(scene_of(original.scene)))
    real, on_cells = ((line & floor).length for floor in (original.gauge.floor, scene.floor))
    if abs(on_cells - real) > 0.1 * real:
        notes.append(
            f"Cells of {p.scene_cell:g} m make the way at the line {on_cells:.2g} m wide, in place "
            f"of {real:.2g} m. Give a cell_size that divides it."
        )
    return notes
