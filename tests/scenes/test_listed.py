"""People whom a scene lists enter at their own time and place."""

import json

import numpy as np
import pytest

import counterflow
from counterflow import InputError


def scene(people, **group):
    walkers = {"people": people, "to": "out"} | group
    areas = {"out": {"box": [9, 0, 10, 4]}}
    return json.dumps({"floor": {"box": [0, 0, 10, 4]}, "areas": areas, "groups": {"a": walkers}})


def run(model, people, **options):
    """The run, and each person's time, x and y when first seen."""
    options = {"record": {"snapshots": 1}, "duration": 25} | options
    found = counterflow.simulate(model, scene=scene(people), **options).isel(replica=0)
    step = 25 / (found.sizes["frame"] - 1)
    seen = [np.argwhere(found.walker_number.values == k)[0] for k in range(len(people))]
    return found, np.array([(f * step, found.x[f, k], found.y[f, k]) for f, k in seen])


@pytest.mark.parametrize(
    ("model", "seconds", "metres"),
    [("collision_free_speed", 0.03, 1e-4), ("floor_field", 0.16, 0.2)],
)
def test_people_enter_when_and_where_they_are_listed(model, seconds, metres):
    people = [[0, 5.05, 1.05], [0, 1.05, 3.05], [2.5, 1.05, 1.05], [7.1, 3.05, 2.25]]
    found, first = run(model, people[::-1])
    assert first[2:] == pytest.approx(np.array(people[2:]), abs=max(seconds, metres))
    assert first[:2] == pytest.approx(np.array(people[1::-1]), abs=metres)
    assert found.evacuated == 1
    assert found.entry_late == 0


@pytest.mark.parametrize("model", ["collision_free_speed", "floor_field"])
def test_who_finds_no_room_waits_and_holds_up_nobody_elsewhere(model):
    found, first = run(model, [[0, 1, 1]] * 20 + [[0, 5, 3]])
    assert first[-1, 0] == 0
    assert np.hypot(*(first[:-1, 1:] - 1).T).max() < 0.8
    assert (found.people_in_all, found.evacuated) == (21, 1)
    assert found.entry_late == pytest.approx((first[:, 0] > 0.5).mean(), abs=0.05)
    assert found.entry_late > 0.1


def test_bodies_are_put_clear_of_each_other_and_of_the_walls():
    found, first = run("collision_free_speed", [[0, 2, 2], [0, 2.25, 2], [0, 4, -0.1]])
    assert first[:, 1:] == pytest.approx(np.array([[2, 2], [2.4, 2], [4, 0.2]]), abs=0.051)
    assert found.entry_moved == pytest.approx(2 / 3)
    assert found.entry_moved_by == pytest.approx(0.25, abs=0.03)


def test_scatter_makes_the_runs_differ_and_keeps_clear_of_the_walls():
    options = {"replicas": 30, "duration": 0.05, "record": {"snapshots": 1}}
    runs = counterflow.simulate(
        "collision_free_speed", scene=scene([[0, 2, 0.2]], scatter=0.3), **options
    )
    x, y = (runs[axis].isel(frame=0, pedestrian=0).values for axis in "xy")
    assert 0.15 < np.hypot(x - 2, y - 0.2).max() <= 0.3
    assert y.min() > 0.199


def test_one_who_enters_walking_has_no_speed_to_gain():
    speed = {"desired_speed": 1.2}
    resting, walking = (
        float(run("social_force", [[1, 1, 2, vx, 0]], **speed)[0].travel_time) for vx in (0, 1.2)
    )
    assert walking == pytest.approx(8 / 1.2, abs=0.1)
    assert resting - walking == pytest.approx(0.5, abs=0.1)  # the time of relaxation


@pytest.mark.parametrize(
    ("people", "group", "words"),
    [
        ([[0, 1]], {}, "time, x, y"),
        ([[-1, 1, 1]], {}, "from 0 on"),
        ([[0, 100, 100]], {}, "far from any floor"),
        ([[0, 1, 1]], {"count": 3}, "Remove this"),
        ([], {"count": 3}, "list the people"),
    ],
)
def test_bad_lists_are_refused(people, group, words):
    with pytest.raises(InputError, match=words):
        counterflow.simulate("collision_free_speed", scene=scene(people, **group))
