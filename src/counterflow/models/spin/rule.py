"""The heading probabilities of the periodic lattice, as a table of integer thresholds.

Heading ``h`` of ``q = 2N`` points along axis ``h % N``, forwards if ``h < N`` (Zhuang, Fig. 1).
A cell holds 0 if it is empty and ``h + 1`` otherwise.
"""

from functools import lru_cache

import numpy as np

#: A heading is drawn with this many random bits, so its probability is right to 2**-31.
BITS = 31


def unit_vectors(dimensions: int) -> np.ndarray:
    """The headings, over (heading, axis)."""
    return np.vstack([np.eye(dimensions, dtype=int), -np.eye(dimensions, dtype=int)])


@lru_cache(maxsize=4)
def thresholds(
    dimensions: int, temperature: float, alignment: float, avoidance: float, field: float
) -> np.ndarray:
    """Cumulative probabilities of Eq. 2 over (group, neighbourhood, heading).

    Each is the last draw that gives that heading or an earlier one. Rows are padded to a vector.
    A neighbourhood's number has the neighbours' states as its digits, in base q + 1.
    """
    q = 2 * dimensions
    vectors = unit_vectors(dimensions)
    states = np.indices((q + 1,) * q, dtype=np.int8).reshape(q, -1).T
    pull = np.vstack([np.zeros(dimensions), vectors])[states].sum(axis=1) @ vectors.T
    goal = np.array([1, -1])[:, None, None] * vectors[:, 0]
    # Counting from the least blocked heading keeps a huge a from rounding f and B away.
    blocked = (states > 0) & (states == 0).any(axis=1, keepdims=True)
    energy = -alignment * pull + avoidance * blocked - field * goal  # Eq. 1
    weights = np.exp((energy.min(axis=-1, keepdims=True) - energy) / temperature).cumsum(axis=-1)
    table = np.full((*weights.shape[:2], 4 if q <= 4 else 8), 2**BITS - 1, np.int32)
    table[..., :q] = np.rint(weights / weights[..., -1:] * 2**BITS) - 1
    return table
