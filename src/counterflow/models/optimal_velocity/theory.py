"""The paper's linear analysis of the triangular flow (Nakayama et al., Sec. III and appendices).

It allows only purely longitudinal or transverse modes, and six neighbours. ``stability`` drops
both restrictions.
"""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import expit

Polarisation = Literal["longitudinal", "transverse"]


@dataclass(frozen=True)
class Force:
    """The function f of Eq. 6, by default with the paper's constants."""

    alpha: float = 0.25
    beta: float = 2.5
    b: float = 1.0
    c: float = -1.0

    def __call__(self, r: Any) -> Any:
        # tanh z = 1 - 2 expit(-2z), which keeps the tail where tanh rounds to 1.
        return self.alpha * (1 + self.c - 2 * expit(-2 * self.beta * (r - self.b)))

    def slope(self, r: Any) -> Any:
        """f'(r)."""
        z = 2 * self.beta * (r - self.b)
        return 4 * self.alpha * self.beta * expit(z) * expit(-z)

    def vector(self, x: Any, y: Any) -> np.ndarray:
        """F of Eq. 5 on a right-mover from a particle at (x, y), over (component, ...)."""
        r = np.hypot(x, y)
        return self(r) * (1 + x / r) * np.array([x, y]) / r

    def jacobian(self, offsets: np.ndarray) -> np.ndarray:
        """[[A, B], [C, D]] of Eq. 11 for each row (x, y) of ``offsets``."""
        r = np.linalg.norm(offsets, axis=-1)[:, None, None]
        n = offsets[:, :, None] / r
        along = n * n.transpose(0, 2, 1)
        across = np.eye(2) - along
        radial = self.slope(r) * along + self(r) / r * across
        return (1 + n[:, :1]) * radial + self(r) / r * n * across[:, :1]


PAPER = Force()

#: The conditions of Appendices C and D, as (direction, polarisation, equation, u, v): a mode is
#: stable where u f' + v f / r > 0.
OFF_AXIS_CONDITIONS = (
    ("π/6", "longitudinal", "D7", 1, 3),
    ("π/6", "transverse", "D11", 3, 1),
    ("π/3", "longitudinal", "D6", 3, 1),
    ("π/3", "transverse", "D10", 1, 3),
    ("π/2", "longitudinal", "C8", 1, 3),
    ("π/2", "transverse", "C17", 1, 2),
)


def six_neighbours(spacing: float) -> np.ndarray:
    """The positions of particles 1 to 6 of Fig. 3."""
    s, u = np.sqrt(3) * spacing / 2, spacing / 2
    return np.array([(s, u), (s, -u), (0, 2 * u), (0, -2 * u), (-s, u), (-s, -u)])


def lattice_coefficients(spacing: float, force: Force = PAPER) -> dict[str, np.ndarray]:
    """A, B, C and D of Appendix A, each for the neighbours 1 to 6."""
    entries = force.jacobian(six_neighbours(spacing)).reshape(6, 4).T
    return dict(zip("ABCD", entries, strict=True))


def homogeneous_speed(spacing: ArrayLike, desired_speed: float = 1.5, force: Force = PAPER) -> Any:
    """Eq. 8 with six neighbours: V0 + 3 f(r)."""
    return desired_speed + 3 * force(np.asarray(spacing))


def critical_sensitivity(
    spacing: ArrayLike, polarisation: Polarisation, phase: ArrayLike = 0.0, force: Force = PAPER
) -> Any:
    """The a above which a mode along x is stable; infinite where no a makes it so.

    These are Eqs. 20 and 21 with theta s = ``phase``, and Eqs. 22 and 23 when it is 0.
    """
    r = np.asarray(spacing, dtype=float)
    slope, ratio = force.slope(r), force(r) / r
    drive, restoring = {
        "longitudinal": (3 * slope + 2 * ratio, 3 * slope + ratio),
        "transverse": (slope + 2 * ratio, slope + 3 * ratio),
    }[polarisation]
    bound = 0.75 * (1 + np.cos(phase)) * drive**2 / np.where(restoring > 0, restoring, 1)
    return np.where(restoring >= 0, bound, np.inf)[()]


def critical_distances(force: Force = PAPER) -> dict[tuple[str, str], float]:
    """Table I: the r above which each off-axis (direction, polarisation) is stable."""
    return {
        (direction, polarisation): brentq(
            lambda r, u=u, v=v: u * force.slope(r) + v * force(r) / r, 1e-3, 3 * force.b, xtol=1e-13
        )
        for direction, polarisation, _, u, v in OFF_AXIS_CONDITIONS
    }


def region(spacing: ArrayLike, sensitivity: ArrayLike, force: Force = PAPER) -> Any:
    """The region of Fig. 4.

    A: stable. B: only transverse modes along x are unstable. C: only longitudinal ones. D: several.
    """
    r, a = np.asarray(spacing, dtype=float), np.asarray(sensitivity)
    longitudinal = a < critical_sensitivity(r, "longitudinal", force=force)
    transverse = a < critical_sensitivity(r, "transverse", force=force)
    off_axis = r < max(critical_distances(force).values())
    several = off_axis | (longitudinal & transverse)
    letters = np.select([several, transverse, longitudinal], ["D", "B", "C"], "A")
    return letters.item() if letters.ndim == 0 else letters


def stable_spacing(sensitivity: float) -> float:
    """The spacing above which the flow is in region A."""
    return float(brentq(lambda r: 1 if region(r, sensitivity) == "A" else -1, 1, 10, xtol=1e-6))
