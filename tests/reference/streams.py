"""The random streams, in Python integers."""

import numpy as np

MASK = 2**64 - 1


def word(key, n):
    z = (int(key[0]) + n * 0x9E3779B97F4A7C15) & MASK
    z = ((z ^ z >> 30) * 0xBF58476D1CE4E5B9) & MASK
    z = ((z ^ z >> 27 ^ int(key[1])) * 0x94D049BB133111EB) & MASK
    return z ^ z >> 31


def words(key, first, count):
    return np.array([word(key, first + n) for n in range(count)], np.uint64)


def bits(values, low, count):
    """Bits ``low`` to ``low + count`` of each word, as a number in [0, 1)."""
    return ((values >> np.uint64(low)) % np.uint64(2**count)) / 2.0**count
