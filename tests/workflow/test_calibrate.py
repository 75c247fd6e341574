"""A calibration in a config: made once, redone only for a reason, and resumed after a crash."""

import pandas as pd
import pytest
import yaml

import counterflow

SETUP = {"length": 100, "right_fraction": 1, "warmup": 100, "steps": 200}
FREE = {"hop_probability": [0.1, 0.9]}


def fit(**calibrate):
    own = {"free": FREE, "targets": "my targets.csv", "budget": 40} | calibrate
    return {"fit": {"model": "tasep", "parameters": SETUP, "calibrate": own}}


def log(folder):
    return (folder.results / "logs/search_fit.log").read_text()


def value(folder):
    return pd.read_csv(folder.results / "analysis/fit/values.csv").fitted.item()


@pytest.mark.slow
def test_a_fit_is_made_once_and_follows_its_targets(folder):
    targets = folder.path / "config/my targets.csv"
    targets.write_text("density,flux\n0.2,0.09\n0.5,0.15\n0.8,0.09\n")
    folder.configure(fit())
    folder.run()
    alone = counterflow.calibrate("tasep", targets=targets, free=FREE, budget=40, **SETUP)
    assert value(folder) == alone.hop_probability[0]
    assert "fit.png" in folder.figures("fit")
    folder.run()
    assert "Nothing to be done" in folder.output

    (folder.results / "analysis/fit/values.csv").unlink()
    folder.run()
    assert "simulated 0 runs" in log(folder)
    targets.write_text("density,flux\n0.2,0.05\n0.5,0.08\n0.8,0.05\n")
    folder.run("results/analysis/fit/values.csv")
    assert value(folder) < 0.35 < alone.hop_probability[0]

    folder.run("--configfile", "results/analysis/fit/fitted.yaml")
    flux = pd.read_csv(folder.results / "analysis/fitted/summary.csv").flux
    assert abs(flux / [0.05, 0.08, 0.05] - 1).max() < 0.15


@pytest.mark.slow
def test_measurements_are_targets(folder):
    (folder.path / "points.csv").write_text("density,speed\n0.5,1.3\n1.5,1\n2.5,0.5\n3.5,0.2\n")
    experiments = fit(targets=None, measurements=["mine"], free={"metres": [0.3, 0.52]})
    config = {"studies": [], "experiments": experiments}
    config["measurements"] = {"mine": {"density_speed": "points.csv"}}
    (folder.path / "config/config.yaml").write_text(yaml.safe_dump(config))
    folder.run()
    rows = pd.read_csv(folder.results / "analysis/fit/rows.csv")
    assert rows.target.round(6).tolist() == [0.65, 1.5, 1.25, 0.7]
    assert 0.45 < value(folder) <= 0.52
