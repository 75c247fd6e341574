import numpy as np
import pytest

import counterflow
from counterflow import InputError, WalkerParameters, walker_model

RING = {"boundary": "single_file", "length": 20, "warmup_time": 60, "duration": 2, "dt": 0.05}


@pytest.mark.parametrize("count", [5, 20, 45])
def test_the_collision_free_model_gives_its_speed_function(count):
    run = counterflow.simulate("collision_free_speed", count=count, noise=0.5, replicas=1, **RING)
    speed = min(1.2, 20 / count - 0.4)
    assert run.speed.item() == pytest.approx(speed, abs=1e-3)
    assert run.flux.item() == pytest.approx(speed * count / 20, abs=3e-3)


def test_nobody_overtakes_whatever_the_equations_ask():
    def reckless(p, me, felt):
        return me.desired_speed + me.normal(), 3 * me.normal()

    model = walker_model("reckless", WalkerParameters, lambda p, me, other: (0, 0), reckless)
    given = RING | {"count": 12, "speed_spread": 0.4, "warmup_time": 0, "duration": 60}
    run = counterflow.simulate(model, replicas=1, record={"snapshots": 2}, **given).squeeze()
    x = run.x.values[:, np.argsort(run.x.values[0])]
    apart = (np.roll(x, -1, axis=1) - x) % 20
    assert apart.sum(axis=1) == pytest.approx(20, abs=1e-3)
    assert 0.2 - 1e-4 < apart.min() < 0.25
    assert np.ptp(run.y.values) == 0


@pytest.mark.parametrize("key", ["width", "right_fraction", "angle_spread"])
def test_what_has_no_effect_is_refused(key):
    with pytest.raises(InputError, match=f"{key}: this has no effect in single file"):
        counterflow.simulate("social_force", boundary="single_file", **{key: 0.7})


def test_more_than_fit_in_a_row_are_refused():
    with pytest.raises(InputError, match=r"at most 50 do, or 2\.5 a metre"):
        counterflow.simulate("collision_free_speed", count=51, **RING)
