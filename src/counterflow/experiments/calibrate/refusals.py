"""Refuse measurements and rows that a fit cannot use, and warn of doubtful ones."""

from collections.abc import Mapping
from typing import Any

from counterflow.config.measurement import Measurement
from counterflow.config.schema import MAX_RUNS
from counterflow.experiments.replay.kind import check_replayable, with_observables
from counterflow.inputs.errors import InputError, unknown

#: Paths that are so many times wider at one place than at another are in no plain corridor.
_WIDENING = 1.15


def check_source(fit: Any, name: str, source: Measurement) -> None:
    if source.single_file:
        problem = "a single-file table cannot be fitted. Give targets with count and speed."
    elif source.width_flow:
        if fit.door:
            return
        problem = "this needs a scene with one variable and one line, such as scene: bottleneck."
    elif fit.fixed.get("scene") or "flux" not in fit.model.observables:
        problem = "these files need a model that has flux, and no scene. Or give them as replays."
    elif source.density_speed and not fit.fixed.keys() & {"right_fraction", "scenario"}:
        problem = "the table does not say who walks which way. Give right_fraction: 1 for one-way."
    else:
        return
    raise InputError(problem, (name,))


def no_corridors(rows: list[Mapping[str, Any]]) -> list[str]:
    """A warning for each measured file that a periodic corridor would misrepresent."""
    return [
        f"{row['file']}: the paths widen or narrow by a factor of {row['widening']:.1f} at the "
        "area, but the fit takes it for a straight corridor. Give this file as replays."
        for row in rows
        if row.get("widening", 1) > _WIDENING
    ]


def replayed_sources(fit: Any, measurements: Mapping[str, Measurement]) -> list[Measurement]:
    """Those that a fit replays. They join its measurements."""
    for name in fit.spec.replays:
        if name not in measurements:
            raise InputError(unknown("measurement", name, measurements), ("calibrate", "replays"))
        check_replayable(fit.model, {**fit.fixed, **fit.spec.free}, measurements[name])
        fit.measurements[name] = measurements[name]
    return [with_observables(measurements[name], fit.experiment) for name in fit.spec.replays]


def check_rows(fit: Any, measured: bool) -> None:
    for name in dict.fromkeys(name for row in fit.rows for name in row.setup):
        if name in fit.free:
            raise InputError("the targets set it too. Keep one of the two.", ("free", name))
        if name in fit.space.derived:
            raise InputError(
                f"they set {name}, which is derived. Keep one of the two.", ("targets",)
            )
    if not (any(fit.weights.values()) and any(row.weight for row in fit.rows)):
        raise InputError("every observable of the targets has the weight 0.", ("weights",))
    for name in () if measured else fit.spec.weights.keys() - fit.weights.keys():
        raise InputError("the targets do not give it. Remove this weight.", ("weights", name))
    if (fit.spec.folds or 0) > len(fit.rows):
        raise InputError(f"give at most {len(fit.rows)}, the number of rows.", ("folds",))
    if fit.most_attempts * len(fit.rows) > MAX_RUNS:
        raise InputError(
            f"the fit would take over {MAX_RUNS:,} runs. Lower the budget.", ("budget",)
        )
