"""What is measured in a scene.

Each kind of name has a beginning of its own, so no name of a group or a line can make two alike.
"""

from collections.abc import Collection

from counterflow.models.contract import Observable

#: Scenes older than these observables may have a variable of the same name, and may keep it.
YIELDING = (
    "remaining",
    "people_in_all",
    "stopped_at",
    "p95_",
    "lower_bound_",
    "passed_",
    "steady_flow_",
    "peak_flow_",
    "left_in_warmup",
    "egress_time_",
    "stalled",
    "lock_x",
    "lock_y",
    "blocked_",
)
_EVERYBODY = "people_in_all"


def scene_observables(
    groups: Collection[str],
    lines: Collection[str],
    gates: Collection[str] = (),
    has_lists: bool = False,
) -> dict[str, Observable]:
    """For a scene with groups, lines and gates of these names."""
    found = {
        "outflow": Observable("outflow", "1/s", least=0),
        "travel_time": Observable("travel time", "s", least=0),
        "waiting": Observable("people who wait outside", least=0),
        "inside": Observable("people inside", least=0, most=_EVERYBODY),
        "speed": Observable("speed along the way", "m/s", steady=True, least=0),
        "egress_time": Observable("time to empty", "s", at_end=True, least=0),
        "evacuated": Observable("share of runs that emptied", at_end=True, flag=True),
        "locked_up": Observable("share of runs that locked up", at_end=True, flag=True),
        "lock_time": Observable(
            "time of the lock-up, where there was one", "s", at_end=True, least=0, most="stopped_at"
        ),
    }
    for name in groups:
        about = f"travel time of {name}"
        found[f"travel_time_{name}"] = Observable(about, "s", drawn=len(groups) > 1, least=0)
    for name in lines:
        found[f"flow_{name}"] = Observable(f"flow across {name}", "1/s", least=0)
    for name in lines:
        found[f"steady_flow_{name}"] = _final(f"flow across {name} while in use", "1/s")
        found[f"peak_flow_{name}"] = _final(f"flow across {name} at its busiest", "1/s")
        most = None if name in gates else _EVERYBODY  # some may come back
        found[f"passed_{name}"] = _final(f"people across {name}", "1", most)
    for name in gates:
        found[f"queue_time_{name}"] = Observable(f"time lost at {name}", "s", least=0)
    for name in groups:
        found[f"egress_time_{name}"] = _final(f"time to empty for {name}", "s")
    found["p95_travel_time"] = _final("95th percentile of the travel time", "s")
    found["remaining"] = _final("people inside at the end", "1", _EVERYBODY)
    found["left_in_warmup"] = _final("people who left during the warm-up", "1", _EVERYBODY)
    about = "share of runs in which somebody stalled with no crowd in the way"
    found["stalled"] = Observable(about, drawn=False, at_end=True, flag=True)
    for axis in "xy":
        about = f"{axis} of the stall, where there was one"
        found[f"stalled_{axis}"] = Observable(about, "m", drawn=False, at_end=True)
        about = f"{axis} of the lock-up, where there was one"
        found[f"lock_{axis}"] = Observable(about, "m", drawn=False, at_end=True)
    found["blocked_time"] = _final("longest hold-up behind people who stand", "s")
    for axis in "xy":
        about = f"{axis} of that hold-up, where there was one"
        found[f"blocked_{axis}"] = Observable(about, "m", drawn=False, at_end=True)
    if has_lists:
        found["entry_moved"] = _final("share of the listed who entered beside their place", "1")
        found["entry_moved_by"] = _final("how far they were moved", "m")
        found["entry_late"] = _final("share of the listed who entered late", "1")
        found["entry_late_by"] = _final("how late they were", "s")
    found[_EVERYBODY] = _final("people who come in all", "1")
    found["stopped_at"] = _final("time at which the run ended", "s")
    times = [n for n in found if n.startswith(("travel_time", "egress_time", "p95_travel_time"))]
    return found | {f"lower_bound_{name}": _bound(name, found[name]) for name in times}


def _final(long_name: str, units: str, most: str | None = None) -> Observable:
    return Observable(long_name, units, drawn=False, at_end=True, least=0, most=most)


def _bound(name: str, time: Observable) -> Observable:
    about = f"lower bound of the {time.long_name}"
    return Observable(about, time.units, drawn=False, at_end=True, bound_of=name)
