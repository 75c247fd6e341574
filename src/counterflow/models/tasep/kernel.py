"""The bidirectional TASEP on bit planes (Okamoto and Tomoeda, Eqs. 1 and 3 to 5).

Layout. A plane holds one bit a cell, 64 cells a word. Word ``w`` of ring ``r`` is element
``(w + 1) * rings + r``, so a word's neighbours lie ``rings`` elements away and one flat loop
serves any number of rings. The rule looks two cells each way; before each step those two cells
are copied to either side of the ring, into the spare first row and just past the last cell.

Coins are exact. A cell's coin is true if its uniform number is below q. The two are compared
digit by digit, 64 cells at once, and each digit settles half of the cells that are left. Twelve
digits are always drawn, in vector lanes; the one word in 64 that is still open then draws more.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from counterflow.kernels.compiler import helper, kernel
from counterflow.kernels.streams import GAMMA, scramble

ONE, TWO, ALL = uint64(1), uint64(2), ~uint64(0)
DIGITS = 64
EAGER_DIGITS = 12


class Planes(NamedTuple):
    """Flat arrays over (row, ring). Only ``right``, ``left`` and ``coins`` have spare rows."""

    right: np.ndarray  # [2, elements]: this step's and the next
    left: np.ndarray
    coins: np.ndarray
    unsettled: np.ndarray
    inside: np.ndarray  # the bits that are cells of the ring
    position: np.ndarray  # each word's place in its ring's stream, at step 0
    salt: np.ndarray
    moves: np.ndarray  # [2, words]: by right-movers, by left-movers


@helper
def _count_bits(word: uint64) -> uint64:
    """LLVM turns this into the CPU's own population count."""
    word = word - ((word >> ONE) & uint64(0x5555555555555555))
    word = (word & uint64(0x3333333333333333)) + ((word >> TWO) & uint64(0x3333333333333333))
    word = (word + (word >> uint64(4))) & uint64(0x0F0F0F0F0F0F0F0F)
    return (word * uint64(0x0101010101010101)) >> uint64(56)


@helper
def _compare_digit(
    coin: uint64, unsettled: uint64, position: uint64, salt: uint64, q: uint64, digit: int
) -> tuple[uint64, uint64]:
    q_digit = uint64(0) - ((q >> uint64(63 - digit)) & ONE)
    differs = scramble(position + uint64(digit) * GAMMA, salt)
    return coin | (unsettled & differs & q_digit), unsettled & ~differs


@helper
def _toss(planes: Planes, rings: uint64, offset: uint64, q: uint64) -> None:
    coins, unsettled, position, salt = planes.coins, planes.unsettled, planes.position, planes.salt
    inside = planes.inside
    for i in range(uint64(salt.size)):
        coin, still = uint64(0), inside[i]
        for digit in range(EAGER_DIGITS):
            coin, still = _compare_digit(coin, still, position[i] + offset, salt[i], q, digit)
        coins[i + rings], unsettled[i] = coin, still
    for group in range(uint64(unsettled.size // 8)):
        first, any_open = group * uint64(8), uint64(0)
        for k in range(8):
            any_open |= unsettled[first + uint64(k)]
        if any_open:
            for i in range(first, first + uint64(8)):
                still, digit = unsettled[i], EAGER_DIGITS
                while still and digit < DIGITS:
                    coins[i + rings], still = _compare_digit(
                        coins[i + rings], still, position[i] + offset, salt[i], q, digit
                    )
                    digit += 1


@helper
def _close_ring(plane: np.ndarray, rings: uint64, length: int) -> None:
    """Copy the ring's last two cells before its start, and its first two after its end."""
    last = uint64((length + 63) // 64) * rings
    used = uint64((length - 1) % 64 + 1)
    spare = uint64(64) - used
    for r in range(rings):
        tail = (plane[last + r] << spare) >> spare
        head = plane[rings + r]
        # Two shifts, because a shift by 64 is undefined.
        plane[r] = (tail << spare) | ((plane[last - rings + r] >> ONE) >> (used - ONE))
        plane[last + r] = tail | ((head << ONE) << (used - ONE))
        plane[last + rings + r] = head >> spare


@helper
def _move(planes: Planes, now: int, rings: uint64) -> None:
    right, left, coins, inside = planes.right[now], planes.left[now], planes.coins, planes.inside
    new_right, new_left = planes.right[1 - now], planes.left[1 - now]
    right_moves, left_moves = planes.moves[0], planes.moves[1]
    for i in range(uint64(inside.size)):
        here, up = i + rings, i + rings + rings
        # a: right-movers whose coin is true; b: such left-movers. "_up1" is the plane as seen
        # from one cell below, so bit x of b_up1 is bit x + 1 of b.
        a, b = right[here] & coins[here], left[here] & coins[here]
        a_below, b_above = right[i] & coins[i], left[up] & coins[up]
        taken = right[here] | left[here]
        a_down1 = (a << ONE) | (a_below >> uint64(63))
        a_down2 = (a << TWO) | (a_below >> uint64(62))
        b_up1 = (b >> ONE) | (b_above << uint64(63))
        b_up2 = (b >> TWO) | (b_above << uint64(62))
        taken_up1 = (taken >> ONE) | ((right[up] | left[up]) << uint64(63))
        taken_down1 = (taken << ONE) | ((right[i] | left[i]) >> uint64(63))

        right_leaves = a & ((~taken_up1 & ~b_up2) | b_up1) & inside[i]  # Eq. 4
        left_leaves = b & ((~taken_down1 & ~a_down2) | a_down1) & inside[i]  # Eq. 5
        right_arrives = a_down1 & ((~taken & ~b_up1) | b)
        left_arrives = b_up1 & ((~taken & ~a_down1) | a)
        new_right[here] = (right[here] & ~right_leaves) | right_arrives  # Eq. 3
        new_left[here] = (left[here] & ~left_leaves) | left_arrives
        right_moves[i] += _count_bits(right_leaves)
        left_moves[i] += _count_bits(left_leaves)


@kernel
def advance(planes: Planes, rings: int, length: int, q: float, first: int, steps: int) -> None:
    """Take steps ``first`` to ``first + steps``; step ``t`` reads the planes ``[t % 2]``."""
    words = planes.salt.size // rings
    # Rounding q = 1 down to 1 - 2**-64 is the only error in any coin.
    threshold = ALL if q == 1 else uint64(q * 2.0**64)
    for step in range(first, first + steps):
        now = step % 2
        _toss(planes, uint64(rings), uint64(step) * uint64(words * DIGITS) * GAMMA, threshold)
        _close_ring(planes.coins, uint64(rings), length)
        _close_ring(planes.right[now], uint64(rings), length)
        _close_ring(planes.left[now], uint64(rings), length)
        _move(planes, now, uint64(rings))
