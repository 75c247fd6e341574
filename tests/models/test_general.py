"""What the collision-free model has beyond its source."""

import numpy as np
import pytest
from scipy.spatial import KDTree

import counterflow
from counterflow import InputError
from tests.models.support import begin
from tests.models.test_walkers import state
from tests.reference import walkers as twin

MODEL, STEADY = "collision_free_speed", {"noise": 0, "keep_right": 0, "speed_spread": 0}
DOOR = """
variables: {buffer: 0.5}
floor: [{box: [0, 0, 3, 2]}, {box: [3, 0.6, 3 + buffer, 1.4]}, {box: [3 + buffer, 0, 7, 2]}]
areas: {room: {box: [0, 0, 2, 2]}, out: {box: [6, 0, 7, 2]}}
groups: {people: {from: room, count: 6, to: out}}
"""


@pytest.mark.parametrize("density", [0.7, 4.5])
def test_each_step_is_the_twins(density):
    values = STEADY | {"length": 8, "width": 2, "density": density, "angle_spread": 20}
    run, _ = begin(MODEL, preset="general", **values)
    p = run.parameters
    for steps in (0, 3, 200):
        run.advance(steps, False)
        before, recent = state(run), run.snapshot()["recent_speed"]
        recent = recent + p.dt / 5 * (np.hypot(*before[1].T) - recent)
        v = [twin.collision_free_speed(p, *before, i, own)[0] for i, own in enumerate(recent)]
        run.advance(1, False)
        np.testing.assert_allclose(state(run)[1], v, atol=3e-3)


@pytest.mark.parametrize(("density", "speed"), [(1, 0.6), (2.3, 0.1), (3.6, 3 * (1 / 3.6 - 0.26))])
def test_a_steady_file_keeps_the_buffer_or_creeps(density, speed):
    given = {"time_gap": 1, "radius": 0.13, "buffer": 0.14, "creep": 0.1, "eagerness": 3}
    ring = {"boundary": "single_file", "length": 10, "placement": "regular", "warmup_time": 200}
    run = counterflow.simulate(MODEL, density=density, replicas=1, dt=0.04, **given, **ring)
    assert run.speed.item() == pytest.approx(speed, rel=0.01)


def test_eager_walkers_do_not_collide():
    run, _ = begin(MODEL, preset="general", length=8, width=2, density=3.5, eagerness=50)
    for _ in range(100):
        run.advance(5, False)
        places = state(run)[0]
        apart = KDTree(places, boxsize=(8, 100)).query(places, 2)[0][:, 1]
        assert apart.min() > 2 * run.parameters.radius - 0.01
    with pytest.raises(InputError, match="dt: with creep or eagerness"):
        begin(MODEL, creep=0.1, dt=0.2)


def test_corners_slow_a_door_and_leave_a_corridor_alone():
    def both(added):
        given = {"preset": "general", "corner_shyness": added, "replicas": 4}
        door = counterflow.simulate(MODEL, scene="bottleneck", duration=100, **given)
        lone = {"count": 1, "width": 0.6, "placement": "regular", "duration": 1} | STEADY
        return door.steady_flow_door, counterflow.simulate(MODEL, **given, **lone).speed.values

    (plain, alone), (shy, as_alone) = both(0), both(6)
    assert shy.max() < plain.min()
    assert alone == pytest.approx(as_alone)


def test_a_scene_keeps_a_variable_that_has_a_new_parameters_name():
    def time(scene):
        return counterflow.simulate(MODEL, scene=scene, duration=30, replicas=2).egress_time.values

    assert time(DOOR).tolist() == time(DOOR.replace("buffer", "depth")).tolist()
    with pytest.raises(InputError, match=r"preset: it sets buffer.*Rename"):
        counterflow.simulate(MODEL, scene=DOOR, preset="general")
