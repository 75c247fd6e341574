"""Fit a model's free parameters to its targets, and check the fit on what it has not seen."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from counterflow.experiments.calibrate.evolution import Found, search
from counterflow.experiments.calibrate.fit import POINT_ATTEMPTS, REFINEMENTS, Fit
from counterflow.experiments.calibrate.misfit import Misfit
from counterflow.experiments.calibrate.slopes import measure_slopes
from counterflow.inputs.errors import InputError
from counterflow.runs.supply import Supply
from counterflow.terminal.progress import Progress, unheard

#: Each part of a fit numbers its attempts from its own start, so that none shares streams.
_SLOPES, _POLISH, _FRESH, _LEFT_OUT, _FOLD = (k * 10**6 for k in range(1, 6))
_SCALES = _SLOPES // 2


@dataclass(frozen=True)
class Outcome:
    """Places are shares of the ranges. Runs are over (replica, row, observable)."""

    misfit: Misfit
    found: Found
    half_widths: np.ndarray
    #: How much further the slopes point. The intervals are wider by this.
    remaining: np.ndarray
    fresh: np.ndarray
    left_out: np.ndarray
    #: All that the runs on fresh seeds gave, by row.
    details: list[list[dict[str, Any]]] = field(repr=False)


def calibrate(fit: Fit, supply: Supply, progress: Progress = unheard) -> Outcome:
    """With nothing free, the model is only scored."""
    misfit = Misfit(fit, supply, progress)
    rows, replicas = range(len(fit.rows)), fit.experiment.replicas
    if not fit.free:
        fresh = misfit.simulate(np.zeros((replicas, 0)), _FRESH)
        none = np.zeros(0)
        return Outcome(misfit, Found(none, none, [], 0), none, none, fresh, fresh, misfit.latest)
    found = search(misfit, rows)
    misfit.rescale(found.place, _SCALES)
    slopes = measure_slopes(misfit, found, _SLOPES)
    for step in range(REFINEMENTS):
        slopes = slopes.moved(misfit, _POLISH + step * POINT_ATTEMPTS)
    place = slopes.place
    fresh, details = misfit.simulate(np.tile(place, (replicas, 1)), _FRESH), misfit.latest
    if np.isnan(fresh).all():
        reason = details[0][0].get("refused", f"they leave {', '.join(misfit.names)} undefined.")
        raise InputError(f"no values gave a usable run: {reason}", ("calibrate", "free"))
    if fit.spec.folds:
        others = _by_folds(misfit, fit.spec.folds)
    else:
        others = slopes.without_each_row(misfit, _POLISH + REFINEMENTS * POINT_ATTEMPTS)
    left_out = misfit.simulate(np.tile(others, (replicas, 1, 1)), _LEFT_OUT)
    left_out *= 1 if len(rows) > 1 else np.nan
    found, remaining = found._replace(place=place), abs(slopes.refit() - place)
    return Outcome(
        misfit, found, slopes.half_widths() + remaining, remaining, fresh, left_out, details
    )


def _by_folds(misfit: Misfit, folds: int) -> np.ndarray:
    """For each row, the place that a whole search finds without the fold that it is dealt to."""
    fold_of = np.arange(len(misfit.wanted)) % folds
    places = [
        search(misfit, np.flatnonzero(fold_of != fold).tolist(), _FOLD * (fold + 1)).place
        for fold in range(folds)
    ]
    return np.array(places)[fold_of]
