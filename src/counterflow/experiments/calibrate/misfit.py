"""How far a model is from its targets, for any values of the free parameters."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from counterflow.experiments.calibrate.attempts import attempt_results
from counterflow.experiments.calibrate.fit import POINT_ATTEMPTS, Fit
from counterflow.runs.supply import Supply
from counterflow.terminal.progress import Progress
from counterflow.trajectories.scale import scale_for

#: A run that cannot be made, or that leaves a wanted value undefined, counts as so far off.
FAILED = 2.0
#: Noise is taken to move a target by no more than this factor.
_FAR = 3
#: By name or by unit, the powers of length and time in an observable.
_POWERS = {
    "speed": (1, -1),
    "flux": (-1, -1),
    "cells/step": (1, -1),
    "length/time": (1, -1),
    "cells": (1, 0),
    "length": (1, 0),
    "steps": (0, 1),
    "1/step": (0, -1),
    "1/cell": (-2, 0),
}


class Misfit:
    """Arrays are over (attempt, row, observable). A place has each free parameter from 0 to 1."""

    def __init__(self, fit: Fit, supply: Supply, progress: Progress) -> None:
        self.fit, self._supply, self._progress = fit, supply, progress
        self.names = list(fit.weights)
        self.weights = np.outer([row.weight for row in fit.rows], list(fit.weights.values()))
        self.wanted = np.array(
            [[row.wanted.get(n, np.nan) for n in self.names] for row in fit.rows]
        )
        #: What the reported errors are relative to, and what those in the misfit are.
        self.sizes = self._scales = self._sizes_of(self.wanted)
        self.asked = 0
        #: All that the runs of the latest call gave, by row.
        self.latest: list[list[dict[str, Any]]] = []

    def simulate(self, places: np.ndarray, first: int, rows: Sequence[int] = ()) -> np.ndarray:
        """The observables in the targets' units; NaN for the rows that are not run.

        Attempts are numbered from ``first``, which chooses their random streams. ``places``
        is over (attempt, parameter), or over (attempt, row, parameter) to give each row its own.
        """
        count, rows = len(self.wanted), list(rows or range(len(self.wanted)))
        if places.ndim == 2:
            places = np.broadcast_to(places[:, None], (len(places), count, places.shape[1]))
        # A row's runs follow each other, so that the ways through its scene are found once.
        asked = [(t, r, self.fit.values(places[t, r])) for r in rows for t in range(len(places))]
        # Real runs on the same floor, as those of several series at one door, share their runs.
        own = [0 if row.arrangement else r for r, row in enumerate(self.fit.rows)]
        runs = [(r, values, (first + t) * count + own[r]) for t, r, values in asked]
        made = attempt_results(self.fit, self._supply, runs)
        found = np.full((len(places), *self.wanted.shape), np.nan)
        self.latest = [[] for _ in range(count)]
        for (t, r, values), results in zip(asked, made, strict=True):
            found[t, r] = [results.get(name, math.nan) for name in self.names]
            if not self.fit.rows[r].arrangement:
                found[t, r] *= self._factors(values, results.get("free_speed", 0))
            self.latest[r].append(results)
        self.asked += len(asked)
        total = self.fit.most_attempts
        done = min(self.asked / count, total)
        self._progress(done / total, f"{done:.0f} of {total} attempts")
        return found

    def rescale(self, place: np.ndarray, first: int) -> None:
        """From now on, take each error relative to what the model gives at ``place``.

        Relative to its own target, a row that noise has made low counts more, which pulls a fit
        down by twice the noise's variance. A row that the model misses by far is no such case.
        """
        runs = self.simulate(np.tile(place, (POINT_ATTEMPTS, 1)), first)
        expected = np.ma.masked_invalid(runs).mean(axis=0).filled(np.nan)
        expected = np.where(np.isnan(expected), self.wanted, expected)
        self._scales = self._sizes_of(expected).clip(self.sizes / _FAR, self.sizes * _FAR)

    def _sizes_of(self, values: np.ndarray) -> np.ndarray:
        """No less than a tenth of a usual target. Lane order is a share already."""
        sizes = np.fmax(abs(values), np.nanmean(abs(self.wanted), axis=0) / 10)
        sizes[sizes == 0] = 1
        sizes[:, [name == "lane_order" for name in self.names]] = 1
        return sizes

    def residuals(self, simulated: np.ndarray) -> np.ndarray:
        """Relative and unweighted; NaN where nothing is wanted."""
        errors = np.nan_to_num((simulated - self.wanted) / self._scales, nan=FAILED)
        return np.where(np.isnan(self.wanted), np.nan, errors)

    def weighted(self, simulated: np.ndarray) -> np.ndarray:
        """The terms whose squares the fit sums; 0 where nothing is wanted."""
        return np.nan_to_num(self.residuals(simulated)) * np.sqrt(self.weights)

    def _factors(self, values: dict[str, float], free_speed: float) -> Any:
        if not self.fit.is_scaled:
            return 1
        model, units = self.fit.model, self.fit.units(values)
        if not (units["seconds"] or free_speed > 0):
            return math.nan
        metres, seconds = scale_for(model.length_unit, free_speed, **units)
        powers = (
            _POWERS.get(n) or _POWERS.get(model.observables[n].units, (0, 0)) for n in self.names
        )
        return [metres**length * seconds**time for length, time in powers]
