"""The walkers' models as plain loops in double precision, with no cutoff but ``sight``.

Each function gets everybody's place, velocity, heading, way and radius, and one walker's number.
"""

import numpy as np


def unit(vector):
    return vector / max(np.hypot(*vector), 1e-300)


def others(p, x, i):
    """For each other walker: its number, its distance, and the unit vector to it."""
    for j in range(len(x)):
        apart = x[j] - x[i]
        apart[0] -= p.length * np.rint(apart[0] / p.length)
        if p.boundary == "torus":
            apart[1] -= p.width * np.rint(apart[1] / p.width)
        if j != i:
            yield j, np.hypot(*apart), unit(apart)


def walls(p, place):
    if p.boundary == "torus":
        return ()
    return (place[1], np.array([0.0, -1])), (p.width - place[1], np.array([0.0, 1]))


def gap_ahead(p, x, r, i, heading):
    gap = np.inf
    for j, s, e in others(p, x, i):
        contact = r[i] + r[j]
        if heading @ e >= 0 and abs(s * (heading[0] * e[1] - heading[1] * e[0])) <= contact:
            gap = min(gap, s - contact)
    return gap


def paced(p, x, r, i, heading):
    speed = gap_ahead(p, x, r, i, heading) / p.time_gap
    return heading * np.clip(speed, 0, p.desired_speed), heading


def collision_free_speed(p, x, v, h, g, r, i, recent=0):
    """``recent`` is the walker's recent speed, with the last step in it."""
    way = g[i].copy()
    for j, s, e in others(p, x, i):
        weight = p.rear_weight + (1 - p.rear_weight) * max(g[i] @ e, 0)
        way -= weight * p.repulsion * np.exp((r[i] + r[j] - s) / p.repulsion_range) * e
    for s, e in walls(p, x[i]):
        way -= p.wall_repulsion * np.exp((r[i] - s) / p.wall_range) * e
        way -= p.wall_shyness * np.exp((r[i] - s) / 0.16) * (e - (e @ g[i]) * g[i])
    gap = min(gap_ahead(p, x, r, i, unit(way)), 1e9)
    usual = (gap - p.buffer) / p.time_gap
    wanted = max(usual + p.eagerness * max(usual - recent, 0), p.creep)
    return unit(way) * np.clip(min(wanted, max(usual, 3 * gap)), 0, p.desired_speed), unit(way)


def anticipation_velocity(p, x, v, h, g, r, i):
    way, left = g[i].copy(), np.array([-g[i, 1], g[i, 0]])
    for j, s, e in others(p, x, i):
        if s < p.reach and (g[i] @ e >= 0 or h[i] @ e >= 0):
            expected = max(0, s - r[i] - r[j] - p.anticipation_time * (v[i] - v[j]) @ e)
            strength = (
                p.repulsion * (1 + (1 - g[i] @ h[j]) / 2) * np.exp(-expected / p.repulsion_range)
            )
            way -= strength * np.sign(left @ (s * e + p.anticipation_time * v[j])) * left
    heading = unit(way) if g[i] @ h[i] < 0 else h[i] + (unit(way) - h[i]) * p.dt / p.reaction_time
    velocity, heading = paced(p, x, r, i, unit(heading))
    if p.boundary == "torus":
        return velocity, heading
    (s, e), kept = min(walls(p, x[i]), key=lambda wall: wall[0]), r[i] + p.wall_buffer
    heading = unit(heading - max(heading @ e, 0) * np.clip(2 - s / kept, 0, 1) * p.dt / 0.01 * e)
    velocity = heading * np.hypot(*velocity)
    for s, e in walls(p, x[i]):
        velocity = velocity - max(velocity @ e - max(s - kept, 0) / p.dt, 0) * e
    return velocity, heading


def social_force(p, x, v, h, g, r, i):
    force = p.mass * (p.desired_speed * g[i] - v[i]) / p.reaction_time
    bodies = [(r[i] + r[j] - s, e, v[j]) for j, s, e in others(p, x, i)]
    for depth, e, velocity in bodies + [(r[i] - s, e, 0) for s, e in walls(p, x[i])]:
        overlap, tangent = max(depth, 0), np.array([-e[1], e[0]])
        force -= (p.repulsion * np.exp(depth / p.repulsion_range) + p.body_force * overlap) * e
        force += p.friction * overlap * ((velocity - v[i]) @ tangent) * tangent
    velocity = v[i] + force / p.mass * p.dt
    return velocity, unit(velocity)


def energy(p, time):
    return p.strength * time**-p.exponent * np.exp(-time / p.horizon)


def time_to_touch(apart, velocity, contact):
    """The first root of |apart + velocity t| = contact. It takes complex numbers too."""
    a, b, c = velocity @ velocity, apart @ velocity, apart @ apart - contact**2
    if b.real >= 0 or (b * b - a * c).real <= 0:
        return None
    return (-b - np.sqrt(b * b - a * c)) / a


def power_law(p, x, v, h, g, r, i):
    """The gradients are taken by a tiny complex step, and so owe nothing to the model's algebra."""
    force, tiny = (p.desired_speed * g[i] - v[i]) / p.reaction_time, 1e-30
    for j, s, e in others(p, x, i):
        for axis in np.eye(2) if s < p.reach else ():
            time = time_to_touch(1j * tiny * axis - s * e, v[i] - v[j], min(r[i] + r[j], 0.99 * s))
            force -= 0 if time is None else energy(p, time).imag / tiny * axis
    for s, e in walls(p, x[i]):
        if s < p.reach and v[i] @ e > 0:
            force += energy(p, (max(s - r[i], 0.01 * s) + 1j * tiny) / (v[i] @ e)).imag / tiny * e
    velocity = v[i] + p.dt * unit(force) * min(np.hypot(*force), p.max_acceleration)
    return velocity, unit(velocity)


def step(model, p, x, v, h, g, r):
    """The next places, velocities and headings."""
    v, h = np.transpose([globals()[model](p, x, v, h, g, r, i) for i in range(len(x))], (1, 0, 2))
    return x + v * p.dt, v, h
