"""The walkers' three models as plain loops in double precision, with no cutoff but ``sight``."""

import numpy as np


def unit(vector):
    return vector / max(np.hypot(*vector), 1e-300)


def others(p, x, i):
    """For each other walker: its number, its distance, and the unit vector to it."""
    for j in range(len(x)):
        apart = x[j] - x[i]
        apart[0] -= p.length * np.rint(apart[0] / p.length)
        if j != i:
            yield j, np.hypot(*apart), unit(apart)


def walls(p, place):
    return (place[1], np.array([0.0, -1])), (p.width - place[1], np.array([0.0, 1]))


def paced(p, x, i, heading):
    contact, gap = 2 * p.radius, np.inf
    for _, s, e in others(p, x, i):
        if heading @ e >= 0 and abs(s * (heading[0] * e[1] - heading[1] * e[0])) <= contact:
            gap = min(gap, s - contact)
    return heading * np.clip(gap / p.time_gap, 0, p.desired_speed), heading


def collision_free_speed(p, x, v, h, g, i):
    way = g[i].copy()
    for _, s, e in others(p, x, i):
        way -= p.repulsion * np.exp((2 * p.radius - s) / p.repulsion_range) * e
    for s, e in walls(p, x[i]):
        way -= p.wall_repulsion * np.exp((p.radius - s) / p.wall_range) * e
    return paced(p, x, i, unit(way))


def anticipation_velocity(p, x, v, h, g, i):
    way, left = g[i].copy(), np.array([-g[i, 1], g[i, 0]])
    for j, s, e in others(p, x, i):
        if s < p.sight and (g[i] @ e >= 0 or h[i] @ e >= 0):
            expected = max(0, s - 2 * p.radius - p.anticipation_time * (v[i] - v[j]) @ e)
            strength = (
                p.repulsion * (1 + (1 - g[i] @ h[j]) / 2) * np.exp(-expected / p.repulsion_range)
            )
            way -= strength * np.sign(left @ (s * e + p.anticipation_time * v[j])) * left
    heading = unit(way) if g[i] @ h[i] < 0 else h[i] + (unit(way) - h[i]) * p.dt / p.reaction_time
    velocity, heading = paced(p, x, i, unit(heading))
    (s, e), kept = min(walls(p, x[i]), key=lambda wall: wall[0]), p.radius + p.wall_buffer
    heading = unit(heading - max(heading @ e, 0) * np.clip(2 - s / kept, 0, 1) * p.dt / 0.01 * e)
    velocity = heading * np.hypot(*velocity)
    for s, e in walls(p, x[i]):
        velocity = velocity - max(velocity @ e - max(s - kept, 0) / p.dt, 0) * e
    return velocity, heading


def social_force(p, x, v, h, g, i):
    force = p.mass * (p.desired_speed * g[i] - v[i]) / p.reaction_time
    bodies = [(2 * p.radius - s, e, v[j]) for j, s, e in others(p, x, i)]
    for depth, e, velocity in bodies + [(p.radius - s, e, 0) for s, e in walls(p, x[i])]:
        overlap, tangent = max(depth, 0), np.array([-e[1], e[0]])
        force -= (p.repulsion * np.exp(depth / p.repulsion_range) + p.body_force * overlap) * e
        force += p.friction * overlap * ((velocity - v[i]) @ tangent) * tangent
    velocity = v[i] + force / p.mass * p.dt
    return velocity, unit(velocity)


def step(model, p, x, v, h, g):
    """The next places, velocities and headings."""
    v, h = np.transpose([globals()[model](p, x, v, h, g, i) for i in range(len(x))], (1, 0, 2))
    return x + v * p.dt, v, h
