"""The misfit as a linear function near the best values: their intervals, and fits without a row."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import optimize, special

from counterflow.experiments.calibrate.evolution import Found
from counterflow.experiments.calibrate.fit import POINT_ATTEMPTS, SLOPE_ATTEMPTS
from counterflow.experiments.calibrate.misfit import FAILED, Misfit

#: Slopes are taken over twice the search's last spread, but within these shares of the ranges.
_LEAST, _MOST = 0.04, 0.2
#: A fit to the linear function may go so far, in the same shares.
_TRUSTED = 0.2


@dataclass(frozen=True)
class Slopes:
    """Weighted residuals over (row, observable) at ``place``, and their slopes by parameter."""

    place: np.ndarray
    residuals: np.ndarray
    #: The variance that the finite number of runs leaves in each residual.
    noise: np.ndarray
    slopes: np.ndarray
    #: The same for the slopes, with a matrix for each.
    slope_noise: np.ndarray
    counted: np.ndarray

    @cached_property
    def variances(self) -> np.ndarray:
        """Of each residual: its own noise, and a scatter that all rows share.

        The scatter is the least that makes the residuals of the linear fit as large as their
        variances allow (Paule and Mandel, 1982).
        """
        own = self.noise + _LEAST**2 * np.trace(self.slope_noise, axis1=-2, axis2=-1)
        spare = self.counted.sum() - self.place.size
        if spare <= 0:
            return POINT_ATTEMPTS * own + 1e-8
        for scatter in np.geomspace(1e-8, 100, 81):
            left = self.residuals + self.slopes @ self._step(self.counted, own + scatter)
            if (left**2 / (own + scatter))[self.counted].sum() <= spare:
                break
        return own + scatter

    def refit(self, without: int | None = None) -> np.ndarray:
        """The best place according to the slopes, with all rows or all but one."""
        kept = self.counted.copy()
        if without is not None:
            kept[without] = False
        return self.place + self._step(kept, self.variances)

    def half_widths(self) -> np.ndarray:
        """Of the 95% intervals, by weighted least squares."""
        spare, variances = self.counted.sum() - self.place.size, self.variances[self.counted]
        if spare < 0:
            return np.ones(self.place.size)
        slopes = self.slopes[self.counted] / np.sqrt(variances[:, None])
        # Noise in a slope looks like information, so as much as it could supply is taken off.
        by_chance = self.slope_noise[self.counted] / variances[:, None, None]
        sizes = np.trace(by_chance, axis1=-2, axis2=-1)
        margin = 2 * np.sqrt(2 * (sizes**2).sum()) / max(sizes.sum(), 1e-300)
        values, vectors = np.linalg.eigh(slopes.T @ slopes - (1 + margin) * by_chance.sum(axis=0))
        # Where nothing is known, the interval is the range.
        spread = np.sqrt((vectors**2 / (values.clip(min=0) + 1)).sum(axis=1))
        return special.stdtrit(spare or POINT_ATTEMPTS - 1, 0.975) * spread

    def moved(self, misfit: Misfit, first: int) -> "Slopes":
        """The same at the place that the slopes point to, unless runs there are worse.

        Noisy rows count less in the linear fit, which must not lead to where they fail altogether.
        """
        place = self.refit()
        residuals, noise, _ = _at(misfit, place, first)
        change = ((residuals**2 - self.residuals**2) / self.variances).sum()
        if change > 0 or self._is_worse(residuals, noise, slice(None)):
            return self
        return replace(self, place=place, residuals=residuals, noise=noise)

    def without_each_row(self, misfit: Misfit, first: int) -> np.ndarray:
        """For each row, the best place for the other rows.

        Slopes can mislead over a long step, so that is halved while runs show that it makes those
        other rows worse. The row itself has no say in this.
        """
        rows = np.arange(len(self.residuals))
        steps = np.array([self.refit(row) for row in rows.tolist()]) - self.refit()
        for row, step in enumerate(steps):
            while abs(step).max() > _TRUSTED / 2:
                residuals, noise, _ = _at(misfit, self.place + step, first)
                if not self._is_worse(residuals, noise, rows != row):
                    break
                step /= 2
        return self.place + steps

    def _is_worse(self, residuals: np.ndarray, noise: np.ndarray, rows: np.ndarray | slice) -> bool:
        """Whether the sum of squares has grown by more than two of its standard errors."""
        change = (residuals**2 - self.residuals**2)[rows].sum()
        variance = 4 * (residuals**2 * noise + self.residuals**2 * self.noise)[rows].sum()
        return bool(change > 2 * np.sqrt(variance))

    def _step(self, kept: np.ndarray, variances: np.ndarray) -> np.ndarray:
        weights = variances[kept, None] ** -0.5
        # A weak pull to the present place keeps a parameter that has no effect where it is.
        return optimize.lsq_linear(
            np.r_[self.slopes[kept] * weights, np.eye(self.place.size)],
            np.r_[-self.residuals[kept] * weights[:, 0], np.zeros(self.place.size)],
            bounds=(np.maximum(-self.place, -_TRUSTED), np.minimum(1 - self.place, _TRUSTED)),
            method="bvls",
        ).x


def measure_slopes(misfit: Misfit, found: Found, first: int) -> Slopes:
    """By regression on pairs of opposite attempts, which reach far where the misfit is flat."""
    residuals, noise, is_run = _at(misfit, found.place, first)
    places = (found.place + _offsets(misfit, found)).clip(0, 1)
    simulated = misfit.simulate(places, first + POINT_ATTEMPTS)
    terms, failed = misfit.weighted(simulated), misfit.residuals(simulated) == FAILED
    counted, count = np.isfinite(misfit.wanted) & (misfit.weights > 0) & is_run, found.place.size
    slopes, slope_noise = (
        np.zeros((*counted.shape, count)),
        np.zeros((*counted.shape, count, count)),
    )
    for row, observable in zip(*np.nonzero(counted), strict=True):
        usable = ~failed[:, row, observable]
        if (spare := usable.sum() - count - 1) > 0:
            x, y = places[usable], terms[usable, row, observable]
            x, y = x - x.mean(axis=0), y - y.mean()
            inverse = np.linalg.pinv(x.T @ x)
            slopes[row, observable] = slope = inverse @ x.T @ y
            slope_noise[row, observable] = inverse * ((y - x @ slope) ** 2).sum() / spare
    return Slopes(found.place, residuals, noise, slopes, slope_noise, counted)


def _offsets(misfit: Misfit, found: Found) -> np.ndarray:
    count, random = found.place.size, np.random.default_rng(misfit.fit.seed)
    draws, _ = np.linalg.qr(random.choice([-1.0, 1.0], (SLOPE_ATTEMPTS * count // 2, count)))
    values, vectors = np.linalg.eigh(found.spread)
    root = (vectors * (2 * np.sqrt(values.clip(min=0))).clip(_LEAST, _MOST)) @ vectors.T
    root += np.diag([f.is_whole / (f.high - f.low) for f in misfit.fit.free.values()])
    offsets = draws * np.sqrt(len(draws)) @ root
    return np.r_[offsets, -offsets]


def _at(misfit: Misfit, place: np.ndarray, first: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The mean weighted residuals, their variances, and whether any run gave a value."""
    simulated = misfit.simulate(np.tile(place, (POINT_ATTEMPTS, 1)), first)
    terms = misfit.weighted(simulated)
    noise = terms.var(axis=0, ddof=1) / POINT_ATTEMPTS
    return terms.mean(axis=0), noise, np.isfinite(simulated).any(axis=0)
