"""Mean-field theory of the spin automaton (Zhuang, Eqs. 5 to 9 and the appendix), with k_B = 1.

``density`` is M / n. A flow x is the mean heading per cell, so it is at most the density.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import logsumexp

#: T* / f of the full square lattice, which is the four-state clock model.
FULL_LATTICE_TRANSITION = 1 / math.log(1 + math.sqrt(2))


def critical_temperature(density: Any, alignment: float = 1.0) -> Any:
    """T_c = 2 f M / n."""
    return 2 * alignment * density


def mean_field_flow(
    temperature: float,
    field: float = 0.0,
    *,
    density: float = 1.0,
    alignment: float = 1.0,
    dimensions: int = 2,
) -> float:
    """x_1, the largest root of Eq. 7. At ``field`` = 0 this is the limit B -> 0+."""

    def excess(x: Any) -> Any:
        h = (2 * dimensions * alignment * x + field) / temperature
        back = np.exp(-h)
        return density * -np.expm1(-2 * h) / (1 + back**2 + (2 * dimensions - 2) * back) - x

    grid = density * np.r_[0, np.geomspace(1e-6, 1e-2, 40), np.linspace(0.011, 1, 400)]
    rising = np.flatnonzero(excess(grid) > 0)
    if rising.size == 0:
        return 0.0
    if rising[-1] == grid.size - 1:
        return density
    return float(brentq(excess, grid[rising[-1]], grid[rising[-1] + 1], xtol=1e-15))


def near_critical_flow(
    temperature: ArrayLike, *, density: float = 1.0, alignment: float = 1.0
) -> Any:
    """Eq. 8: x_1 just below T_c as B -> 0+, for one or two dimensions; 0 above T_c."""
    reduced = np.asarray(temperature) / critical_temperature(density, alignment)
    return density * reduced * np.sqrt(3 * np.clip(1 - reduced, 0, None))


def spontaneous_flow(
    temperature: ArrayLike, *, density: float = 1.0, alignment: float = 1.0, dimensions: int = 2
) -> Any:
    """Eq. 9: each component of the flow on the diagonal branch, at B = 0."""
    return near_critical_flow(temperature, density=density, alignment=alignment) / dimensions


def free_energy(
    flow: ArrayLike,
    temperature: float,
    field: float = 0.0,
    *,
    density: float = 1.0,
    alignment: float = 1.0,
) -> Any:
    """Eq. 5 per cell, without the terms that are constant. The last axis of ``flow`` is x_l."""
    x = np.asarray(flow, dtype=float)
    coupling = alignment * 2 * x.shape[-1]
    effective = coupling * x  # Eq. 4
    effective[..., 0] += field
    entropy = logsumexp(np.concatenate([effective, -effective], axis=-1) / temperature, axis=-1)
    return coupling * (x**2).sum(axis=-1) / 2 - density * temperature * entropy


def high_temperature_flow(
    temperature: ArrayLike,
    field: float,
    *,
    density: float = 1.0,
    alignment: float = 1.0,
    dimensions: int = 2,
) -> Any:
    """The appendix's first limit: x_1 = B / (N T n / M - f q)."""
    return field / (dimensions * (np.asarray(temperature) / density - 2 * alignment))


def low_temperature_flow(density: float = 1.0) -> float:
    """The appendix's second limit: everyone heads along the field, so x_1 = M / n."""
    return density


def full_lattice_heading(temperature: ArrayLike, alignment: float = 1.0) -> Any:
    """The exact ``mean_heading`` of a full, infinite square lattice at B = 0."""
    coupling = np.minimum(alignment / np.asarray(temperature), 100)
    return np.clip(1 - np.sinh(coupling) ** -4.0, 0, None) ** (1 / 8)
