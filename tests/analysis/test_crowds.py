import numpy as np
import pytest

import counterflow
from counterflow.experiments.calibrate.fit import Fit
from counterflow.experiments.project import read_project
from counterflow.models.presets import calibrated
from counterflow.studies.crowds import MODELS
from counterflow.studies.crowds.landmarks import landmarks, lock_up
from tests.workflow.folder import REPOSITORY

ONE_WAY = ([0, 1.5, 3], [0, 1.8, 0.6])


def test_the_inversion_is_where_two_way_flow_overtakes():
    found = landmarks(ONE_WAY, ([0, 1.2, 3], [0, 1.2, 1.2]), 3)
    assert found["inversion"] == pytest.approx(2.25)
    assert np.isnan(landmarks(ONE_WAY, ([0, 1, 2, 3], [0, 1.2, 0, 0]), 3)["inversion"])


def test_one_stuck_or_missing_run_is_a_lock_up():
    real, density = ([0, 3], [1.2, 1.2]), [1, 2, 2, 3]
    assert np.isnan(lock_up((density, [1, 1, 0.4, 0]), real, (0.4, 2.6)))
    assert lock_up((density, [1, 1, 0.2, 0]), real, (0.4, 2.6)) == 2
    assert lock_up((density, [np.nan, 1, 1, 1]), real, (0.4, 2.6)) == 1


def test_each_preset_has_the_settings_of_its_fit(tmp_path):
    (config := tmp_path / "crowds.yaml").write_text("studies: [crowds]")
    fits = {n: e for n, e in read_project([config]).experiments.items() if isinstance(e, Fit)}
    for model in (*MODELS, "power_law"):
        fit, preset = fits[f"crowds_{model}_fit"], calibrated(model)
        values = preset["parameters"] | preset.get("scale", {})
        set_up = ("length", "warmup", "steps", "warmup_time", "duration")
        fixed = {name: value for name, value in fit.fixed.items() if name not in set_up}
        assert {name: value for name, value in values.items() if name not in fit.free} == fixed
        assert all(free.low <= values[name] <= free.high for name, free in fit.free.items())


def test_the_calibrated_example_runs_the_presets():
    for grid in read_project([REPOSITORY / "config/examples/calibrated.yaml"]).grids.values():
        scale = grid.experiment.scale.model_dump(exclude_none=True)
        assert scale == calibrated(grid.entry.model.name).get("scale", {})


def test_the_floor_fields_preset_is_near_the_measured_corridors():
    def error(preset):
        run = {"length": 40, "warmup": 500, "steps": 500, "replicas": 3, "preset": preset}
        found = counterflow.calibrate("floor_field", targets="corridors", **run)
        return found.error.sel(observable="flux")

    assert error("calibrated") < 0.1 < error("default")
