"""Exponentials in plain arithmetic, which a compiler can vectorise where a call to libm cannot.

Both write ``x = k ln 2 + r`` with ``|r| <= ln(2) / 2``, sum the Taylor series of ``exp(r)``, and
build ``2**k`` from its bits. Adding 1.5 * 2**(mantissa bits) rounds to ``k`` and leaves it in the
low bits of the sum.
"""

from numpy import float32, float64, int32, int64

from counterflow.kernels.compiler import helper


@helper
def exp32(x: float32) -> float32:
    """``exp(x)`` for x <= 0, with a relative error below 4e-7; exactly 0 below -60."""
    clipped = max(x, float32(-60))
    rounded = float32(clipped * float32(1.442695041) + float32(12582912))
    k = rounded - float32(12582912)
    r = (clipped - k * float32(0.693359375)) + k * float32(2.12194440e-4)
    series = float32(1 / 120) + r * float32(1 / 720)
    series = float32(1 / 24) + r * series
    series = float32(1 / 6) + r * series
    series = float32(1 / 2) + r * series
    series = float32(1) + r * (float32(1) + r * series)
    power = int32((rounded.view(int32) + int32(127)) << int32(23)).view(float32)
    return series * power if x >= float32(-60) else float32(0)


@helper
def exp64(x: float) -> float:
    """``exp(x)`` with a relative error below 1e-12; x is clipped to [-200, 200]."""
    x = min(max(x, -200.0), 200.0)
    rounded = float64(x * 1.4426950408889634 + 6755399441055744.0)
    r = x - (rounded - 6755399441055744.0) * 0.6931471805599453
    # Even and odd terms are summed apart, which halves the chain of dependent operations.
    s = r * r
    even = 1 + s * (1 / 2 + s * (1 / 24 + s * (1 / 720 + s * (1 / 40320 + s * (1 / 3628800)))))
    odd = 1 + s * (1 / 6 + s * (1 / 120 + s * (1 / 5040 + s * (1 / 362880))))
    return (even + r * odd) * int64((rounded.view(int64) + 1023) << 52).view(float64)
