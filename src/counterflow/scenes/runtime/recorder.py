"""Turn a run's counts into its observables, profiles and snapshots."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from counterflow.scenes.resolution import floor_in_cells
from counterflow.scenes.runtime import times
from counterflow.scenes.runtime.listed import entry_totals
from counterflow.scenes.runtime.tick import SceneState
from counterflow.scenes.settings import COURSES, LOCK_SECONDS, QUANTILES, SceneSettings

if TYPE_CHECKING:
    from counterflow.scenes.runtime.guide import Guide

#: Those whose bodies are within so many metres of each other stand together.
_TOGETHER = 1.0
#: Those whose centres are within so many radii touch, as those on neighbouring cells do.
_TOUCHING = 2.25


@dataclass
class Recorder:
    """The base of every simulation in a scene."""

    settings: SceneSettings
    state: SceneState
    guide: "Guide | None" = None

    @property
    def everybody_has_left(self) -> bool:
        return bool(self.state.people.so_far["left"] == len(self.state.people.persons))

    def totals(self) -> dict[str, Any]:
        settings, people, counters = self.settings, self.state.people, self.state.counters
        scene, sums = settings.layout.scene, counters.sums
        left, seconds = counters.trips["left"], counters.trips["seconds"]
        oldest = counters.fronts[counters.fronts["since"].argmin()]
        is_held = people.so_far["ticks"] * settings.tick - counters.fronts["since"] >= LOCK_SECONDS
        is_stalled = bool(is_held.any()) and self._is_stall(is_held)
        is_locked = bool(is_held.any()) and not is_stalled
        totals = {
            "outflow": left.sum() / settings.dt,
            "travel_time": (seconds.sum(), left.sum()),
            "waiting": (sums["waiting"], sums["ticks"]),
            "inside": (sums["inside"], sums["ticks"]),
            "speed": (sums["progress"] / settings.tick, sums["inside"] - sums["at_rest"]),
            "locked_up": (is_locked, 1),
            "lock_time": (oldest["since"], is_locked),
            "stalled": (is_stalled, 1),
        }
        for axis in "xy":
            totals[f"stalled_{axis}"] = oldest[axis], is_stalled
            totals[f"lock_{axis}"] = oldest[axis], is_locked
        totals["left_in_warmup"] = people.so_far["left"] - left.sum(), 1
        totals["stopped_at"] = settings.end, 1
        totals["people_in_all"] = len(people.persons), 1
        totals["remaining"] = people.so_far["entered"] - people.so_far["left"], 1
        for k, name in enumerate(scene.groups):
            totals[f"travel_time_{name}"] = seconds[k], left[k]
        for k, name in enumerate(scene.counted):
            passed = int(counters.crossings["measured"][k])
            totals[f"flow_{name}"] = passed / settings.dt
            totals[f"passed_{name}"] = passed, 1
            totals[f"steady_flow_{name}"] = times.steady_flow(counters.passages[k, :passed])
            totals[f"peak_flow_{name}"] = times.peak_flow(counters.passages[k, :passed])
        if self.guide:
            for name, losses in zip(scene.gates, self.guide.losses, strict=True):
                totals[f"queue_time_{name}"] = losses["seconds"], losses["people"]
            if scene.has_pauses:
                worst = self.guide.blockage
                totals["blocked_time"] = worst["seconds"], 1
                totals |= {f"blocked_{axis}": (worst[axis], worst["seconds"] > 0) for axis in "xy"}
        if scene.has_lists:
            totals |= entry_totals(
                people.listed, people.persons, people.so_far["ticks"] * settings.tick
            )
        totals |= self._egress_times()
        # Sorting everybody's times at each sample of a series would slow a run down.
        if people.so_far["ticks"] * settings.tick > settings.end - 1.5 * settings.tick:
            totals |= self._unfinished_travel(bool(is_held.any()))
        return totals

    def _is_stall(self, is_held: np.ndarray) -> bool:
        """Whether no crowd is to blame for the targets that are held up.

        That is so if each who heads for one has only people nearby who go the same way, and either
        has just one of them or touches none.
        """
        persons = self.state.people.persons
        is_inside = np.isnan(persons["leaves"]) & (persons["enters"] >= 0)
        inside, targets = persons[is_inside], self.state.targets.current[is_inside]
        x, y, radius = inside["x"], inside["y"], self.settings.layout.radius
        near = 2 * radius + _TOGETHER
        held = np.flatnonzero(is_held[targets])
        if self.guide and self.guide.travellers["is_shut_in"][is_inside].any():
            return False
        for k in held:
            apart = np.hypot(x - x[k], y - y[k])
            together, touching = targets[apart < near], (apart < _TOUCHING * radius).sum()
            if (together.size > 2 and touching > 1) or (together != targets[k]).any():
                return False
        return bool(held.size)

    def _egress_times(self) -> times.Totals:
        """Of each group that stops coming, and of everybody if all groups do."""
        persons, end = self.state.people.persons, self.settings.end
        groups, totals = self.settings.layout.scene.groups, times.Totals()
        for k, (name, group) in enumerate(groups.items()):
            if group.ends_by(end):
                leaves = persons["leaves"][persons["group"] == k]
                totals |= times.egress_time(f"egress_time_{name}", leaves, end)
        if all(group.ends_by(end) for group in groups.values()):
            totals |= times.egress_time("egress_time", persons["leaves"], end)
            totals["evacuated"] = "egress_time" in totals, 1
        return totals

    def _unfinished_travel(self, is_locked: bool) -> times.Totals:
        """The 95th percentile, and a bound for each mean that leaves out the slowest."""
        settings, people, totals = self.settings, self.state.people, times.Totals()
        group_of, enters, leaves = (people.persons[key] for key in ("group", "enters", "leaves"))
        is_gone, is_inside = leaves > settings.warmup + 1e-9, np.isnan(leaves) & (enters >= 0)
        spent = np.fmin(leaves, people.so_far["ticks"] * settings.tick) - enters
        taken, so_far = spent[is_gone], spent[is_inside]
        everybody = times.TravelTimes(taken, so_far)
        is_short = everybody.is_cut_short(is_locked)
        for k, (name, group) in enumerate(settings.layout.scene.groups.items()):
            own = times.TravelTimes(taken[group_of[is_gone] == k], so_far[group_of[is_inside] == k])
            should_be_gone = is_locked or group.ends_by(settings.end)
            if own.is_cut_short(should_be_gone):
                totals[f"lower_bound_travel_time_{name}"] = own.least_mean(), 1
                # The first of a rare group to be on the way says nothing of the others.
                is_short |= should_be_gone or own.taken.size > 0
        if is_short:
            totals["lower_bound_travel_time"] = everybody.least_mean(), 1
        else:
            everybody = times.TravelTimes(taken, so_far[:0])
        return totals | everybody.slowest_twentieth("p95_travel_time")

    def profiles(self) -> dict[str, np.ndarray]:
        """The map of density, the counts over time, and each group's travel times."""
        settings, persons, counters = self.settings, self.state.people.persons, self.state.counters
        scene = settings.layout.scene
        names = [*COURSES, *(f"crossed_{name}" for name in scene.counted)]
        found = {f"{name}_course": counters.course[:, k] for k, name in enumerate(names)}
        floor = floor_in_cells(scene, settings.map_cell)
        found["density_map"] = counters.visits / floor / max(counters.sums["busy"], 1)
        gone = persons[persons["leaves"] > settings.warmup + 1e-9]
        for k, name in enumerate(scene.groups):
            own = (gone["leaves"] - gone["enters"])[gone["group"] == k]
            found[f"travel_times_{name}"] = np.quantile(own if own.size else [np.nan], QUANTILES)
        return found

    def snapshot_of(
        self, numbers: np.ndarray, x: np.ndarray, y: np.ndarray, **more: np.ndarray
    ) -> dict[str, Any]:
        """A snapshot of the people who have these numbers, each on their track."""
        persons, tracks = self.state.people.persons, self.state.people.free_tracks.size
        given = {
            "x": x,
            "y": y,
            "walker_group": persons["group"][numbers],
            "walker_number": numbers,
            **more,
        }
        fields = np.full((len(given), tracks), np.nan)
        fields[:, persons["track"][numbers]] = list(given.values())
        return dict(zip(given, fields, strict=True))
