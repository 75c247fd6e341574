"""Say what a reader must know before they trust a replay's numbers."""

from collections.abc import Iterator

import numpy as np

from counterflow.experiments.replay.replaying import Outcome
from counterflow.scenes.runtime.listed import LATE, MOVED
from counterflow.terminal.text import listed

#: It matters if more than this share are moved by more than so many metres on average.
_MANY, _FAR = 0.25, 0.25
#: It matters if the wait outside is more than this share of the travel time.
_WAIT = 0.05


def cautions(outcome: Outcome) -> Iterator[str]:
    """On the runs that did not finish, on the entries, and on the line."""
    yield from _unfinished(outcome)
    reruns, real = outcome.reruns, outcome.original.reading
    for one in outcome.original.gauge.observables:
        if not (one.over or one.options.first) and np.isnan(real.numbers[one.name]):
            hint = " It needs five who go each way in the area at once." * ("lane" in one.name)
            yield f"The real crowd gives no value of {one.name}.{hint}"
    checks = {name: np.array([one.checks[name] for one in reruns]) for name in reruns[0].checks}
    (moved, moved_by), (late, late_by) = (
        (
            checks[name].mean(),
            np.nansum(checks[name] * checks[f"{name}_by"]) / (checks[name].sum() or 1),
        )
        for name in ("entry_moved", "entry_late")
    )
    if moved > _MANY and moved_by > _FAR:
        yield (
            f"{moved:.0%} of the people had no room within {MOVED:g} m of where they really "
            f"entered, and were moved by {moved_by:.2f} m on average."
        )
    if late * late_by > _WAIT * real.numbers["travel_time"]:
        yield (
            f"{late:.0%} of the people had to wait outside for over {LATE:g} s, and "
            f"{late_by:.1f} s on average. The wait is part of their travel time, but not of the "
            "density and speed."
        )
    if (passed := np.mean([one.reading.passages.size for one in reruns])) < 0.9 * real.passed:
        yield (
            f"Only {passed:.0f} crossed the line, against {real.passed} real people. The others "
            "took another way, as they do if a door is too narrow for the model's bodies."
        )
    flow, time = (
        np.mean([one.reading.numbers[name] for one in reruns]) / real.numbers[name]
        for name in ("flow", "travel_time")
    )
    if time < 0.85 and flow * time < 1 and (outcome.original.gauge.enters > 0).mean() > 0.1:
        yield (
            "The model is quicker than the real crowd, but its flow cannot rise much, since people "
            "enter no sooner than they really did. Judge it by the travel time."
        )


def _unfinished(outcome: Outcome) -> Iterator[str]:
    kinds: dict[str, list[int]] = {}
    for replica, one in enumerate(outcome.reruns):
        if one.checks["unfinished"]:
            stuck = (
                "stalled" if one.checks["stalled"] else "locked up" * bool(one.checks["locked_up"])
            )
            kinds.setdefault(stuck or f"had not emptied after {outcome.duration:g} s", []).append(
                replica
            )
    for kind, replicas in kinds.items():
        first = outcome.reruns[replicas[0]]
        names = listed([*map(str, replicas[:10]), *["others"] * (len(replicas) > 10)])
        place = ", the foremost at ({:.1f}, {:.1f})".format(*first.stuck_at)
        place = "" if np.isnan(first.stuck_at).any() else place
        yield (
            f"{len(replicas)} of {len(outcome.reruns)} runs {kind} (replica {names}). In the "
            f"first, {first.checks['unfinished']:.0f} did not get out{place}. They count as "
            "leaving when the run ended, so the travel times are lower bounds, and the error of "
            "their mean is infinite."
        )
