"""Build the arrays that the floor-field stages work on."""

import numpy as np

from counterflow.models.floor_field.parameters import FloorFieldParameters
from counterflow.models.floor_field.stages import BLOCKED, MOVES, Crowd, Floor, Rule


def lay_floor(
    p: FloorFieldParameters, walkable: np.ndarray, occupied: np.ndarray, ahead: np.ndarray
) -> Floor:
    """``walkable`` is over (x, y) and includes the rim; ``occupied`` lists flat cells."""
    size, pitch = walkable.size, walkable.shape[1]
    neighbours = sum(np.roll(walkable, by, axis).astype(int) for by in (1, -1) for axis in (0, 1))
    keep = (1 - p.decay) * (1 - p.diffusion / 4 * neighbours) * walkable
    share = (1 - p.decay) * p.diffusion / 4 * walkable
    blocked = np.where(walkable.ravel(), np.float32(0), BLOCKED)
    blocked[occupied] = BLOCKED
    offsets = [[sign * dx * pitch + dy for dx, dy in MOVES] + [0] for sign in (1, -1)]
    return Floor(
        traces=np.zeros((2, 2 * size), np.float32),
        attraction=np.tile(blocked, 2),
        blocked=blocked,
        keep=keep.astype(np.float32).ravel(),
        share=share.astype(np.float32).ravel(),
        home=np.arange(size, dtype=np.uint32),
        claims=np.zeros(size, np.uint64),
        rivals=np.zeros(size, np.uint8),
        offsets=np.array(offsets).astype(np.uint64),
        ahead=ahead.astype(np.uint32).ravel(),
    )


def gather_crowd(cells: np.ndarray, key: np.ndarray) -> Crowd:
    """A crowd that stands on the flat ``cells``."""
    return Crowd(
        cell=cells.astype(np.uint32),
        target=np.zeros(cells.size, np.uint32),
        move=np.zeros(cells.size, np.uint32),
        log_weights=np.zeros((len(MOVES), cells.size), np.float32),
        words=np.zeros(cells.size, np.uint64),
        key=key,
    )


def state_rule(p: FloorFieldParameters, pitch: int) -> Rule:
    """The constants that the stages need."""
    return Rule(pitch, p.k_d, p.friction, p.swap, p.anticipation, p.anticipation_range)
