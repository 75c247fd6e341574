"""PedPy loads an export unaided, and measures in it what the model reports."""

import numpy as np
import pedpy
import pytest

import counterflow
from tests.workflow.folder import Folder


@pytest.mark.parametrize(
    ("model", "values", "size", "metres"),
    [
        ("tasep", {"length": 60, "density": 0.5, "hop_probability": 0.7}, (24, 0.4), 0.4),
        ("floor_field", {"density": 0.15, "warmup": 3000}, (20, 10), 0.4),
        (
            "spin",
            {"scenario": "uniform", "length": 30, "width": 20, "temperature": 0.3},
            (12, 8),
            0.4,
        ),
        ("optimal_velocity", {"right_fraction": 0.5, "warmup": 9000}, (14 * 0.6 * 3**0.5, 12), 1.0),
    ],
)
def test_pedpy_agrees_with_the_model(tmp_path, model, values, size, metres):
    values = values | {"steps": 200, "seed": 4}
    counterflow.export(model, tmp_path / "run.txt", replica=1, **values)
    run = counterflow.simulate(model, replicas=2, **values).isel(replica=1)
    data = pedpy.load_trajectory(trajectory_file=tmp_path / "run.txt")

    (length, width), rim = size, 1e-4
    box = pedpy.MeasurementArea(
        [(-rim, -rim), (length + rim, -rim), (length + rim, width + rim), (-rim, width + rim)]
    )
    density = pedpy.compute_classic_density(traj_data=data, measurement_area=box).density
    np.testing.assert_allclose(density, float(run.crowd_density) / metres**2, rtol=1e-3)

    speeds = pedpy.compute_individual_speed(traj_data=data, frame_step=1, compute_velocity=True)
    assert speeds.speed.max() < 2.5  # a jump across the seam would be ten times that
    x = data.data.groupby("id").x
    goal = np.sign(x.last() - x.first()).loc[speeds.id].to_numpy() if model != "spin" else 1
    # The steps across a seam are in no trajectory, and the TASEP's are all moves: about 1 in 30.
    assert (speeds.v_x * goal).mean() == pytest.approx(
        1.34 * float(run.speed / run.free_speed), rel=0.04
    )


@pytest.mark.parametrize(
    ("model", "values", "metres"),
    [
        ("floor_field", {"density": 0.2}, 0.4),
        ("floor_field", {"density": 0.4}, 0.4),
        ("spin", {"length": 40, "width": 30}, 0.4),
        ("optimal_velocity", {"right_fraction": 0.5}, 1.0),
    ],
)
def test_measure_gives_back_the_runs_own_numbers(tmp_path, model, values, metres):
    counterflow.export(model, tmp_path / "run.txt", steps=200, **values)
    run = counterflow.simulate(model, steps=200, **values).squeeze()
    found = counterflow.measure(tmp_path / "run.txt")
    assert found.warnings == []
    assert found.density == pytest.approx(float(run.crowd_density) / metres**2, rel=0.005)
    flux = 1.34 * float(run.flux / run.free_speed) / metres**2
    assert found.forward_flow == pytest.approx(flux, rel=0.02, abs=0.01)
    assert found.lane_order == pytest.approx(float(run.lane_order), abs=0.02)


def test_a_map_exports_each_visit_as_one_trajectory(tmp_path):
    flags = ["map=t_junction", "inflow=0.2", "steps=600", "--seconds", "0.25", "--metres", "0.5"]
    assert (
        Folder(tmp_path).counterflow("export", "floor_field", *flags, "--out", "t.txt").returncode
        == 0
    )
    data = pedpy.load_trajectory(trajectory_file=tmp_path / "t.txt")
    assert data.frame_rate == 4
    assert "# converted: a cell is 0.5 m, a step 0.25 s\n" in (tmp_path / "t.txt").read_text()
    people = data.data.groupby("id")
    assert people[["x", "y"]].diff().abs().max(axis=None) == 0.5
    assert set(people.x.first()) == {0.25, 23.75}
    run = counterflow.simulate("floor_field", map="t_junction", inflow=0.2, steps=600)
    assert (people.frame.last() < 600).sum() == round(600 * run.outflow.item())


def test_no_scale_is_guessed_for_a_crowd_that_does_not_advance(tmp_path):
    with pytest.raises(counterflow.InputError, match="seconds"):
        counterflow.export("spin", tmp_path / "x.txt", field=0)
