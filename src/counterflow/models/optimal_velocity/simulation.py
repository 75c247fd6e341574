"""Set up and read out a run of the optimal velocity model."""

from typing import Any

import numpy as np

from counterflow.kernels.lanes import lane_total, random_order
from counterflow.kernels.streams import start_sample, start_uniforms
from counterflow.models.optimal_velocity import kernel
from counterflow.models.optimal_velocity.neighbours import Pairs
from counterflow.models.optimal_velocity.parameters import SKIN, OptimalVelocityParameters


class Box:
    """One run, from the triangular lattice of Fig. 3."""

    def __init__(self, parameters: OptimalVelocityParameters, keys: np.ndarray) -> None:
        self.parameters = p = parameters
        count, (length, width), (right, left) = p.pedestrians, p.extent, p.groups
        column, row = np.divmod(np.arange(count), p.rows)
        x = (column + 0.5) * length / p.columns
        y = (row + 0.25 + column % 2 / 2) * p.spacing
        offsets = p.noise * (2 * start_uniforms(keys[0], 0, 2 * count).reshape(2, count) - 1)
        phase = 2 * np.pi * (p.wave_x * x / length + p.wave_y * y / width)
        offsets += p.wave_amplitude * np.cos(phase + np.array([[1], [2]]))  # both polarisations
        direction = np.ones(count)
        direction[start_sample(keys[0], 1, left, count)] = -1
        self.particles = kernel.Particles(
            x=x + offsets[0],
            y=y + offsets[1],
            vx=np.zeros(count),
            vy=np.zeros(count),
            direction=direction,
            held=np.zeros(4),
            sums=np.zeros(4),
            clock=np.zeros(2, np.int64),
        )
        self.rule = kernel.Rule(
            length=length,
            width=width,
            lanes=2 * p.rows,  # each half a spacing wide
            cutoff=p.reach,
            skin=SKIN * p.spacing,
            **{name: getattr(p, name) for name in _PASSED_ON},
        )
        self.pairs = _empty_list(2 * p.pairs, count)
        self.baseline = random_order(right, left, self.rule.lanes, None)
        self.origin = self.particles.x.copy()

    def advance(self, steps: int, measure: bool) -> None:
        clock = self.particles.clock
        last = int(clock[0]) + steps
        kernel.advance(self.particles, self.pairs, self.rule, last, measure)
        while clock[0] < last:
            self.pairs = _empty_list(2 * self.pairs.first.size, self.origin.size)
            kernel.advance(self.particles, self.pairs, self.rule, last, measure)
        if not measure:
            self.origin = self.particles.x.copy()

    def totals(self) -> dict[str, Any]:
        p, state = self.parameters, self.particles
        speed = np.mean((state.x - self.origin) * state.direction) / p.dt
        purities, steps = state.sums[kernel.PURITY], state.clock[1]
        return {
            "speed": speed,
            "flux": speed * p.crowd_density,
            "lane_order": lane_total(purities, steps, p.pedestrians, self.baseline),
            "longitudinal_wave": state.sums[kernel.LONGITUDINAL],
            "transverse_wave": state.sums[kernel.TRANSVERSE],
            "velocity_spread": state.sums[kernel.SPREAD],
        }

    def snapshot(self) -> dict[str, np.ndarray]:
        state, rule = self.particles, self.rule
        return {"x": state.x % rule.length, "y": state.y % rule.width, "direction": state.direction}


_PASSED_ON = ("columns", "dt", "sensitivity", "desired_speed", "alpha", "beta", "b", "c")


def _empty_list(capacity: int, count: int) -> Pairs:
    first, second = np.zeros((2, capacity), np.uint32)
    return Pairs(first, second, np.array([-1]), np.zeros(count), np.zeros(count))
