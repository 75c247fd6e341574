"""Closed forms for the bidirectional TASEP, and its equations on real-valued densities."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def one_way_flux(density: ArrayLike, hop_probability: ArrayLike) -> Any:
    """Flux of one-way flow on a long ring: (1 - sqrt(1 - 4 q rho (1 - rho))) / 2."""
    rho, q = np.asarray(density), np.asarray(hop_probability)
    return (1 - np.sqrt(1 - 4 * q * rho * (1 - rho))) / 2


def full_ring_flux(right_fraction: ArrayLike, hop_probability: ArrayLike) -> Any:
    """Flux of a long ring with no empty cell: 1 - sqrt(1 - 4 q^2 c (1 - c)).

    Left-movers play the part of holes, a hop takes two true coins, and it counts as two moves.
    """
    return 2 * one_way_flux(right_fraction, np.asarray(hop_probability) ** 2)


def pair_flux(hop_probability: ArrayLike) -> Any:
    """Okamoto and Tomoeda, Eq. 13: one pedestrian each way on four cells."""
    q = np.asarray(hop_probability)
    return q**2 * (2 - q) / (2 + q)


def density_step(
    density: ArrayLike, right: ArrayLike, coins: ArrayLike
) -> tuple[np.ndarray, np.ndarray]:
    """One step of Eqs. 1 and 3 to 5 on a ring, for ``0 <= right <= density <= 1`` in each cell.

    Returns the new density and right-movers' density. With values of 0 and 1 this is the
    automaton. Eq. 5's second term has r where the paper prints rho.
    """
    rho, r, c = (np.asarray(values, dtype=float) for values in (density, right, coins))
    left = rho - r

    def at(values: np.ndarray, shift: int) -> np.ndarray:
        return np.roll(values, -shift, axis=-1)

    a = c * ((1 - at(rho, 1)) * (1 - at(left * c, 2)) + at(left * c, 1))  # Eq. 4
    b = c * ((1 - at(rho, -1)) * (1 - at(r * c, -2)) + at(r * c, -1))  # Eq. 5
    new_right = r * (1 - a) + at(r * a, -1)  # Eq. 3
    return new_right + left * (1 - b) + at(left * b, 1), new_right  # Eq. 1
