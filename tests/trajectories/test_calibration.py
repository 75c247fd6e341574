import numpy as np
import pytest
import xarray as xr

from counterflow.studies.crowds import calibration
from counterflow.studies.crowds.analysis import measured_runs, scored_half
from counterflow.sweep.config import read_project
from counterflow.sweep.local import run_grid
from counterflow.trajectories.scale import Scale
from tests.workflow.folder import REPOSITORY


def test_a_fit_recovers_the_parameters_and_scale_behind_its_data():
    def law(rho, power, two_way):
        return (1 - rho**power) * (1 - 0.3 * rho * two_way)

    axis = xr.DataArray(np.linspace(0, 1, 201), dims="point")
    power, way = (
        xr.DataArray([1.0, 2, 3], {"power": [1.0, 2, 3]}),
        xr.DataArray([0, 1], {"way": ["one-way", "two-way"]}),
    )
    speed = law(axis, power, way).assign_coords(crowd_density=axis)
    density, two_way = np.linspace(0.4, 2.6, 10), np.arange(10) % 2
    flow = density * 1.5 * law(density * 0.25, 2, two_way)
    runs = xr.Dataset(
        {
            "density": ("run", density),
            "flow": ("run", flow),
            "way": ("run", way.way.values[two_way]),
        }
    )
    values, scale = calibration.fit(speed, runs, np.arange(30, 61) / 100)
    assert values == {"power": 2}
    assert scale == pytest.approx((0.5, 0.5 / 1.5), abs=1e-4)


def test_landmarks():
    one_way = ([0, 1.5, 3], [0, 1.8, 0.6])
    assert calibration.landmarks(one_way, ([0, 1.2, 3], [0, 1.2, 1.2]), 3)[
        "inversion"
    ] == pytest.approx(2.25)
    locking = calibration.landmarks(one_way, ([0, 1, 2, 3], [0, 1.2, 0, 0]), 3)
    assert np.isnan(locking["inversion"])
    assert locking["lock_up"] == pytest.approx(1.75, abs=0.01)


def test_no_run_is_in_both_halves():
    runs = measured_runs()
    fit, test = (set(scored_half(runs, half).run.values) for half in ("fit", "test"))
    assert runs.run.to_index().is_unique
    assert min(len(fit), len(test)) >= 8
    assert not fit & test


def test_the_calibrated_example_meets_the_runs_left_out():
    grid = read_project([REPOSITORY / "config/examples/calibrated.yaml"]).grids[
        "floor_field_calibrated"
    ]
    speed = run_grid(grid).speed.mean("replica").drop_vars("free_speed")
    speed = speed.assign_coords(crowd_density=speed.crowd_density.isel(case=0, drop=True))
    speed = speed.rename(case="way", density="point").drop_vars("point")
    errors = calibration.relative_errors(
        speed, Scale(**grid.experiment.scale.model_dump()), scored_half(measured_runs(), "test")
    )
    assert abs(errors).mean() < 0.1
