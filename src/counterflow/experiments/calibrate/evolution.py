"""Search for the values with the least misfit, by CMA-ES (Hansen and Ostermeier, 2001).

It ranks whole generations of attempts and moves their mean, so no single lucky run can win.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from cmaes import CMA  # type: ignore[import-untyped]

from counterflow.experiments.calibrate.misfit import Misfit

#: The search ends early once its attempts lie within this share of every range.
_SETTLED = 0.002


class Found(NamedTuple):
    """``course`` has the root mean square misfit of each generation's better half."""

    place: np.ndarray
    #: The covariance of the last attempts.
    spread: np.ndarray
    course: list[float]
    generation: int


def search(misfit: Misfit, rows: Sequence[int], first: int = 0) -> Found:
    """The attempts never depend on the budget, so a larger one goes through the same ones first."""
    count = len(misfit.fit.free)
    size, dimensions = 6 + 2 * count, max(count, 2)  # it needs two, so one may be idle
    strategy = CMA(
        mean=np.full(dimensions, 0.5),
        sigma=0.3,
        bounds=np.tile([0.0, 1.0], (dimensions, 1)),
        seed=misfit.fit.seed % 2**32,
        population_size=size,
    )
    terms = (np.isfinite(misfit.wanted) * misfit.weights)[list(rows)].sum()
    course, centres, tried = [], [], []
    for generation in range(max(misfit.fit.spec.attempts // size, 1)):
        places = np.array([strategy.ask() for _ in range(size)]).round(4)
        simulated = misfit.simulate(places[:, :count], first + generation * size, rows)
        losses = (misfit.weighted(simulated)[:, list(rows)] ** 2).sum(axis=(1, 2)) / max(
            terms, 1e-9
        )
        strategy.tell(list(zip(places, losses.round(12).tolist(), strict=True)))
        course.append(float(np.sqrt(np.sort(losses)[: size // 2].mean())))
        tried.append(places[:, :count])
        centres.append(strategy.mean[:count].clip(0, 1))
        if places[:, :count].std(axis=0).max() < _SETTLED:
            break
    # The last means wander about the best place, so their own mean is nearer to it.
    place = np.mean(centres[-1 - len(centres) // 10 :], axis=0)
    return Found(place, np.atleast_2d(np.cov(np.concatenate(tried[-3:]).T)), course, size)
