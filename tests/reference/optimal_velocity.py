"""The optimal velocity model with tanh, and a cell list that is made anew at every step."""

import numba
import numpy as np


@numba.njit
def optimal(x, y, way, length, width, cutoff, v0, alpha=0.25, beta=2.5, b=1.0, c=-1.0):
    """V0 plus the sum of Eq. 5, for each particle."""
    nx = int(length / cutoff) if length >= 3 * cutoff else 1
    ny = int(width / cutoff) if width >= 3 * cutoff else 1
    head, following = np.full((nx, ny), -1), np.empty(x.size, np.int64)
    for i in range(x.size):
        cx, cy = int(x[i] % length / length * nx) % nx, int(y[i] % width / width * ny) % ny
        following[i], head[cx, cy] = head[cx, cy], i
    ux, uy = v0 * way, np.zeros(x.size)
    for i in range(x.size):
        cx, cy = int(x[i] % length / length * nx), int(y[i] % width / width * ny)
        for ox in range(-(nx > 1), (nx > 1) + 1):
            for oy in range(-(ny > 1), (ny > 1) + 1):
                j = head[(cx + ox) % nx, (cy + oy) % ny]
                while j >= 0:
                    dx, dy = x[j] - x[i], y[j] - y[i]
                    dx, dy = dx - length * np.rint(dx / length), dy - width * np.rint(dy / width)
                    if j != i and dx * dx + dy * dy < cutoff * cutoff:
                        r = np.sqrt(dx * dx + dy * dy)
                        force = alpha * (np.tanh(beta * (r - b)) + c) * (1 + way[i] * dx / r)
                        ux[i] += force * dx / r
                        uy[i] += force * dy / r
                    j = following[j]
    return ux, uy


@numba.njit
def advance(x, y, way, length, width, cutoff, v0, a, dt, steps):
    """The kernel's scheme: the optimal velocity at the midpoint, and exact relaxation to it."""
    vx, vy = optimal(x, y, way, length, width, cutoff, v0)
    x, y = x + vx * dt, y + vy * dt
    fade = np.exp(-a * dt)
    for _ in range(steps - 1):
        ux, uy = optimal(x + vx * dt / 2, y + vy * dt / 2, way, length, width, cutoff, v0)
        x, y = x + ux * dt + (vx - ux) * (1 - fade) / a, y + uy * dt + (vy - uy) * (1 - fade) / a
        vx, vy = ux + (vx - ux) * fade, uy + (vy - uy) * fade
    return x, y
