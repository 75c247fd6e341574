"""Where the chance of an outcome rises through one half, from counts of runs.

The chance is taken to follow a logistic curve of unknown place and width. Every place is equally
likely beforehand, and so is every width on a logarithmic scale. A run anywhere may go the other
way once in a hundred times, so that one odd run does not decide.
"""

import numpy as np

_ODD = 0.01


def log_chances(x: np.ndarray, places: np.ndarray, widths: np.ndarray) -> np.ndarray:
    """The logarithms of the chances of yes and of no, over (outcome, x, place, width)."""
    slope = np.tanh((x[:, None, None] - places[:, None]) / (2 * widths)) * (0.5 - _ODD)
    return np.log([0.5 + slope, 0.5 - slope])


def weights(log_likelihood: np.ndarray) -> np.ndarray:
    """The posterior over the last two axes, which are place and width."""
    posterior = np.exp(log_likelihood - log_likelihood.max(axis=(-2, -1), keepdims=True))
    return posterior / posterior.sum(axis=(-2, -1), keepdims=True)


def quantiles(chances: np.ndarray, values: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Those of a distribution over ``values``, along a new last axis."""
    below = (chances.cumsum(axis=-1)[..., None] < shares).sum(axis=-2)
    return values[below.clip(max=values.size - 1)]


def bounds(yes: np.ndarray, no: np.ndarray) -> np.ndarray:
    """The 95% interval of the place, in steps of the grid, for counts over (curve, step)."""
    steps = yes.shape[-1]
    pooled = -(-steps // 200)
    edges = np.arange(0, steps, pooled)
    counts = np.hstack([np.add.reduceat(side, edges, axis=-1) for side in (yes, no)])
    x = np.minimum(edges + (pooled - 1) / 2, steps - 1)
    places = np.linspace(0, steps - 1, min(8 * steps, 600))
    widths = np.geomspace(0.05 * pooled, steps / 2, 12)
    table = log_chances(x, places, widths).reshape(2 * x.size, -1)
    parts = []
    for first in range(0, len(counts), 500):
        likelihood = (counts[first : first + 500] @ table).reshape(-1, places.size, widths.size)
        parts.append(quantiles(weights(likelihood).sum(axis=-1), places, np.array([0.02, 0.98])))
    return np.concatenate(parts) + np.array([-0.5, 0.5]) * (places[1] - places[0])
