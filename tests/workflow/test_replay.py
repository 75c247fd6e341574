"""A replay and a fit to one in a config: the same as from Python, and redone when the file is."""

import warnings

import pandas as pd
import pytest

import counterflow

MODEL = "collision_free_speed"
OWN = """
import counterflow

@counterflow.observable(units="m")
def middle(state):
    return state.y.mean()
"""


def walkers(speed):
    rows = (
        f"{k} {5 * k + n} {1 + speed * n / 10:.3f} {1 + k % 3}"
        for k in range(12)
        for n in range(60)
    )
    return "# framerate: 10\n# id frame x/m y/m\n" + "\n".join(rows)


@pytest.mark.slow
def test_a_replay_and_its_fit_follow_the_file(folder):
    floor = "POLYGON ((0 0, 12 0, 12 4, 0 4, 0 0))"
    folder.write({"run.txt": walkers(1.0), "own.py": OWN})
    usual = {"model": MODEL, "replicas": 2, "observables": ["own.py"]}
    fit = {"free": {"desired_speed": [0.6, 1.8]}, "replays": ["mine"], "budget": 24}
    folder.configure(
        {"again": usual | {"replay": {"measurement": "mine"}}, "fit": usual | {"calibrate": fit}},
        measurements={"mine": {"trajectories": "run.txt", "walkable": floor}},
    )

    def table(name):
        return pd.read_csv(folder.results / f"analysis/{name}.csv")

    folder.run()
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        alone = counterflow.replay(MODEL, folder.path / "run.txt", walkable=floor, replicas=2)
    assert table("again/comparison").error[:-1].values == pytest.approx(alone.error[:, 0].values)
    assert table("again/comparison").observable.iloc[-1] == "middle"
    assert "replay.png" in folder.figures("again")
    assert table("fit/values").fitted.item() == pytest.approx(1.0, abs=0.05)
    assert list(table("fit/errors").observable) == ["flow", "travel_time", "middle"]
    folder.run()
    assert "Nothing to be done" in folder.output

    folder.write({"run.txt": walkers(1.4)})
    folder.run()
    assert table("again/comparison").measured[5] == pytest.approx(1.4, abs=0.01)
    assert table("fit/values").fitted.item() == pytest.approx(1.4, abs=0.07)
    folder.run("--configfile", "results/analysis/fit/fitted.yaml")
    assert abs(table("fitted_1/comparison").error[1]) < 0.05
