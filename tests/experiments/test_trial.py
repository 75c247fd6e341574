import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import yaml

import counterflow
from counterflow import InputError, WalkerParameters, walker_model
from counterflow.experiments.project import read_project
from counterflow.experiments.trial.trial import Trial
from counterflow.models.registry import load
from counterflow.real_crowds import measures
from counterflow.real_crowds.cases import CASES
from counterflow.real_crowds.runs import REAL_RUNS, real_runs
from counterflow.runs.supply import Supply
from counterflow.trajectories.crossings import Paths
from tests.workflow.folder import Folder

pytestmark = pytest.mark.filterwarnings("ignore:single_file.*cannot be made")
FEW = {"replicas": 2, "threads": 1}
FILES = [run for run in real_runs() if run.case == "single_file"]
LINE, TIMED = [-1, 0, 1, 0], [[-1, -1, 1, -1], [-1, 1, 1, 1]]


def procession(people, apart, speed, until=np.inf):
    """They pass y = -2 one after another, and are seen every 0.5 s up to y = 3."""
    number, time = (
        a.ravel() for a in np.meshgrid(range(people), np.arange(0, 200, 0.5), indexing="ij")
    )
    y = -2 + speed * (time - apart * number)
    seen = (y > -3) & (y < 3) & (time <= until)
    return Paths(number[seen], time[seen], 0 * y[seen], y[seen])


def test_a_procession_has_its_flow_and_travel_time():
    paths = procession(40, 0.8, 1.25)
    assert measures.flows(paths, LINE) == pytest.approx({"flow": 1.25, "mean_flow": 1.25})
    assert measures.travel_time(paths, TIMED) == pytest.approx(1.6)


def test_a_run_that_is_held_up_gets_no_credit_for_its_good_start():
    paths = procession(40, 0.8, 1.25, until=10)
    assert measures.flows(paths, LINE, 100)["flow"] == pytest.approx(11 / (100 - 1.6))
    assert measures.travel_time(paths, TIMED, 100) > 10


def test_every_case_has_runs_in_both_halves_with_their_credit():
    for case in CASES:
        runs = [run for run in real_runs() if run.case == case]
        assert {run.half for run in runs} == {"fit", "test"}
        assert all(run.credit and min(run.scored.values()) > 0 for run in runs)
        assert len({run.name for run in runs}) == len(runs)


@pytest.mark.optional
@pytest.mark.skipif("COUNTERFLOW_DATA" not in os.environ, reason="needs the raw experiments")
def test_the_shipped_runs_are_those_of_the_public_files():
    from counterflow.real_crowds.tabulating import tabulate

    assert tabulate(Path(os.environ["COUNTERFLOW_DATA"])) == REAL_RUNS.read_text("utf-8")


def test_single_file_is_scored_as_the_speed_function_says():
    values = {"time_gap": 0.9, "radius": 0.18, "dt": 0.05}
    card = counterflow.trial("collision_free_speed", cases="single_file", **values, **FEW)
    law = np.array([min(1.2, (1 / run.along - 0.36) / 0.9) for run in FILES])
    misses = law / [run.measured["speed"] for run in FILES] - 1
    assert card.miss.values == pytest.approx(misses, abs=0.005)
    value, low, high = card.error.sel(case="single_file").values
    assert low < value == pytest.approx(abs(misses).mean(), abs=0.002)
    assert high - value == pytest.approx(2.093 * abs(misses).std(ddof=1) / 20**0.5, abs=0.002)
    assert card.bias.item() == pytest.approx(misses.mean(), abs=0.002)
    assert card.waves.item() == 0

    marked = counterflow.trial(
        "collision_free_speed", cases="single_file", fitted="trial", **values, **FEW
    )
    is_test = np.array([run.half == "test" for run in FILES])
    assert (marked.fitted.values == ~is_test).all()
    assert marked.error[0, 0] == pytest.approx(abs(misses[is_test]).mean(), abs=0.002)
    assert marked.error.equals(card.test_error.rename("error"))


def test_walkers_who_react_late_form_waves():
    def pace(p, me, gap):
        wanted = np.clip((gap - 0.15) / 0.5, 0, me.desired_speed)
        return np.minimum(me.vx + p.dt * (wanted - me.vx) / 0.8, np.maximum(gap, 0) / 0.1)

    model = walker_model(
        "late", WalkerParameters, lambda p, me, o: (0, 0), lambda p, me, felt: (1, 0), pace=pace
    )
    card = counterflow.trial(model, cases="single_file", radius=0.12, dt=0.05, **FEW)
    assert card.waves.item() == 1


def test_a_crowd_that_stops_for_good_has_stalled_and_forms_no_waves():
    def move(p, me, felt):
        return np.where(me.time < 60, 1.5 * me.gx, 0), 0

    model = walker_model("tired", WalkerParameters, lambda p, me, other: (0, 0), move)
    cases = ["single_file", "one_way_diagram"]
    card = counterflow.trial(model, cases=cases, radius=0.12, dt=0.1, **FEW)
    assert card.stalled.values.tolist() == [1, 1]
    assert card.waves.sel(case="single_file") == 0


def test_a_run_that_is_fitted_in_one_case_is_fitted_in_its_other():
    given = {"cases": "one_way", "fitted": "one_way_diagram", "dt": 0.05, "time_gap": 0.5}
    card = counterflow.trial("collision_free_speed", radius=0.15, **given, **FEW)
    assert set(card.run.values[card.fitted.values]) == {"uo-050-180-180", "uo-100-180-180"}


def test_a_model_whose_metres_would_be_taken_for_cells_is_refused():
    tasep = load("tasep").model
    metric = {"flux": counterflow.Observable("flux"), "speed": counterflow.Observable("v", "m/s")}
    with pytest.raises(InputError, match='length_unit="m"'):
        counterflow.trial(replace(tasep, name="mine", observables=metric))


def test_the_command_takes_several_cases_in_either_way(tmp_path):
    arguments = ["--cases", "one_way_diagram,single_file", "--cases", "door", "--replicas", "2"]
    done = Folder(tmp_path).counterflow("trial", "tasep", "steps=50", "warmup=9", *arguments)
    assert "of 3 cases, and cannot take 1" in done.stdout
    assert "it is scaled: a cell is 0.4 m" in done.stdout


def test_a_gate_is_measured_as_the_scene_itself_counts_it():
    (gate, _) = (run for run in real_runs() if run.case == "gate")
    values = {"preset": "general", "replicas": 6}
    card = counterflow.trial("collision_free_speed", cases="gate", threads=1, **values)
    scene = yaml.safe_dump(gate.scene | {"lines": {"gate": gate.line}})
    own = counterflow.simulate(
        "collision_free_speed", scene=scene, **values
    ).steady_flow_gate.values
    assert card.simulated.values[0, 0] == pytest.approx(
        own.mean(), abs=4 * own.std() * (2 / 6) ** 0.5
    )
    assert card.stalled.item() == 0


def test_bodies_that_do_not_fit_count_as_wholly_wrong():
    with pytest.warns(UserWarning, match="gate: 2 of the real runs cannot be made.*narrower"):
        card = counterflow.trial("social_force", cases=["gate", "single_file"], dt=0.015, **FEW)
    assert card.error.sel(case="gate", statistic="value") == 1
    assert not card.passes.any()


def test_a_case_that_a_model_cannot_take_is_shown_as_such():
    short = {"length": 100, "warmup": 100, "steps": 200}
    card = counterflow.trial("tasep", preset="calibrated", **short, **FEW)
    taken = ["one_way_diagram", "two_way_diagram", "single_file"]
    assert card.error.dropna("case").case.values.tolist() == taken
    assert card.obstacle.sel(case="door") == "it cannot walk a floor plan"
    assert card.fitted_runs.sel(case=taken).values.tolist() == [11, 12, 0]
    assert card.error.sel(case=taken[0], statistic="value") < 0.2


def test_a_lattice_is_scored_in_metres_and_seconds():
    """A TASEP's lone hop probability is its speed, less the share of cells that are taken."""
    given = {"hop_probability": 0.05, "scale": {"metres": 0.4, "seconds": 0.02}, "steps": 4000}
    card = counterflow.trial("tasep", cases="single_file", **given, **FEW)
    law = 0.05 * 0.4 / 0.02 * (1 - 0.4 * card.along)
    assert card.simulated.sel(statistic="value").values == pytest.approx(law, rel=0.1)


def test_a_second_trial_simulates_only_what_is_new(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    made, simulate = [], Supply._simulate
    monkeypatch.setattr(Supply, "_simulate", lambda *given: made.append(1) or simulate(*given))
    given = {"cases": "single_file", "steps": 50, "warmup": 10, "store": True, "threads": 1}
    first = counterflow.trial("tasep", replicas=2, **given)
    assert counterflow.trial("tasep", replicas=2, **given).identical(first)
    assert len(made) == 2 * len(FILES)
    counterflow.trial("tasep", replicas=3, **given)
    assert len(made) == 3 * len(FILES)


@pytest.mark.filterwarnings("ignore:The data do not|The search had not")
def test_a_fit_to_a_case_sees_half_of_it_and_hands_over_to_the_trial(tmp_path):
    values = {"radius": 0.18, "dt": 0.05, "desired_speed": 1.1}
    fit = counterflow.calibrate(
        "collision_free_speed",
        targets="single_file",
        free={"time_gap": (0.5, 2)},
        budget=32,
        **values,
        **FEW,
    )
    assert fit.run.values.tolist() == [f"single_file {r.name}" for r in FILES if r.half == "fit"]
    assert 0.85 < fit.time_gap[0] < 1.1
    (config := tmp_path / "fitted.yaml").write_text(fit.attrs["config"])
    trial = read_project([config]).experiments["fitted"]
    assert isinstance(trial, Trial)
    assert trial.fitted == {run.name for run in FILES if run.half == "fit"}
    assert trial.fixed == values | {"time_gap": fit.time_gap[0]}


@pytest.mark.parametrize(
    ("model", "given", "message"),
    [
        ("social_force", {"cases": "corners"}, "cases: .*Did you mean 'corner'"),
        ("social_force", {"width": 3}, "width: each real run sets this"),
        ("social_force", {"duration": 3}, "duration: each real run sets this"),
        ("social_force", {"radius": [0.2, 0.3]}, "radius: give one value"),
        ("social_force", {"dt": 0.2}, "dt: "),
        ("social_force", {"replicas": 1}, "replicas: give 2 to"),
        ("social_force", {"observables": ["lane_order"]}, "observables: a trial takes"),
        ("social_force", {"scale": {"metres": 2}}, "metres: the model is in metres"),
        ("floor_field", {"cell_size": 0.5}, "cell_size: give metres and seconds"),
        ("tasep", {"cases": "door"}, "cannot walk a floor plan"),
    ],
)
def test_bad_input_is_refused(model, given, message):
    with pytest.raises(InputError, match=message):
        counterflow.trial(model, **given)


def test_a_fit_refuses_a_case_that_the_model_cannot_take():
    with pytest.raises(InputError, match="tasep cannot take the case door"):
        counterflow.calibrate("tasep", targets=["single_file", "door"])
