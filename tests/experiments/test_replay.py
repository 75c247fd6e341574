"""Replays of runs that a model made itself, so that the right answer is known."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
import shapely
from shapely import affinity
from typer.testing import CliRunner

import counterflow
from counterflow import InputError
from counterflow.cli import app

MODEL, VALUES = "collision_free_speed", {"desired_speed": 1.2}
FLOOR = (
    "POLYGON ((0 0, 5 0, 5 1.3, 5.5 1.3, 5.5 0, 10 0, 10 4, 5.5 4, 5.5 2.7, 5 2.7, 5 4, 0 4, 0 0))"
)
DOOR = {
    "floor": FLOOR,
    "areas": {"room": {"box": [0, 0, 3, 4]}, "out": {"box": [9, 0, 10, 4]}},
    "groups": {"early": {"from": "room", "to": "out", "count": 20, "rate": {0: 1.5, 14: 0}}},
    "lines": {"door": [5.25, 1.3, 5.25, 2.7]},
    "walk_on": 3,
}
SCENE = {"scene": json.dumps(DOOR), "duration": 60}


@pytest.fixture(scope="module")
def door(tmp_path_factory):
    path = tmp_path_factory.mktemp("replay") / "door.txt"
    counterflow.export(MODEL, path, every=10, **SCENE, **VALUES)
    return path


@pytest.fixture(scope="module")
def rows(door):
    return pd.read_csv(door, sep=" ", comment="#", names=["id", "frame", "x", "y", "z"])


@pytest.fixture(scope="module")
def own(door):
    return counterflow.replay(MODEL, door, replicas=4, **VALUES)


def replay(path, model=MODEL, **options):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return counterflow.replay(model, path, **{"replicas": 1} | options)


def replay_rows(rows, folder, **options):
    rows[["id", "frame", "x", "y"]].to_csv(folder / "run.csv", index=False)
    return replay(
        folder / "run.csv", **{"unit": "m", "frame_rate": 10, "walkable": FLOOR} | options
    )


def error(found, *names):
    return found.error.sel(observable=list(names), statistic="value").values


def test_a_model_that_replays_its_own_run_has_no_error(own):
    assert abs(error(own, "flow", "travel_time", "density", "speed")).max() < 0.08
    assert (own.people, own.exits, own.warnings) == (41, 1, [])
    assert not (own.unfinished.any() or own.entry_late.any())
    x1, y1, x2, y2 = own.line
    assert 5 <= min(x1, x2) <= max(x1, x2) <= 5.5
    assert sorted([y1, y2]) == [1.3, 2.7]


def test_the_command_prints_draws_and_writes_a_scene_that_runs(own, door, tmp_path):
    files = [
        "--plot",
        tmp_path / "a.png",
        "--out",
        tmp_path / "a.csv",
        "--scene",
        tmp_path / "a.yaml",
    ]
    done = CliRunner().invoke(app, ["replay", MODEL, *map(str, [door, "replicas=4", *files])])
    assert "41 people leave by 1 exit." in done.output
    assert (tmp_path / "a.png").is_file()
    assert pd.read_csv(tmp_path / "a.csv").error.values == pytest.approx(own.error[:, 0].values)
    again = counterflow.simulate(MODEL, scene=tmp_path / "a.yaml", duration=60)
    assert again.passed_line == 41


def test_the_real_numbers_are_those_that_the_scene_counted(door):
    run = counterflow.simulate(MODEL, **SCENE, **VALUES).squeeze()
    real = replay(door, line=DOOR["lines"]["door"]).measured.to_series()
    assert real.flow == pytest.approx(float(run.steady_flow_door), rel=0.01)
    assert real.travel_time == pytest.approx(float(run.travel_time), abs=0.15)


def test_unit_ids_and_order_of_rows_change_nothing(rows, tmp_path):
    other = rows.assign(x=100 * rows.x, y=100 * rows.y, id=99 - rows.id, frame=rows.frame + 70)
    found = replay_rows(other.sample(frac=1, random_state=0), tmp_path, unit="cm")
    assert found.by_run.equals(replay_rows(rows, tmp_path).by_run)


@pytest.mark.parametrize(
    ("turn", "mirror", "shift"), [(0, 1, 4e5 + 5e6j), (37, 1, 0), (90, -1, -20)]
)
def test_a_shifted_turned_or_mirrored_floor_gives_the_same(
    own, rows, tmp_path, turn, mirror, shift
):
    places = (rows.x + 1j * mirror * rows.y).to_numpy() * np.exp(1j * np.radians(turn)) + shift
    floor = affinity.scale(shapely.from_wkt(FLOOR), 1, mirror, origin=(0, 0))
    floor = affinity.translate(affinity.rotate(floor, turn, (0, 0)), shift.real, shift.imag)
    found = replay_rows(
        rows.assign(x=places.real, y=places.imag), tmp_path, walkable=floor, replicas=4
    )
    assert found.measured.values == pytest.approx(own.measured.values, rel=0.02)
    # Single runs scatter by about 2.5%, so this is four standard errors of the difference.
    assert found.simulated[:2, 0].values == pytest.approx(own.simulated[:2, 0].values, rel=0.07)


def test_walls_that_are_inferred_are_said_to_be(own, rows, tmp_path):
    found = replay_rows(rows, tmp_path, walkable=None)
    assert "No walls are given" in found.warnings[0]
    assert shapely.from_wkt(found.walkable).contains(shapely.Point(5.25, 2))
    assert not shapely.from_wkt(found.walkable).contains(shapely.Point(5.25, 0.9))
    assert error(found, "flow") == pytest.approx(error(own, "flow"), abs=0.15)


def test_broken_lost_and_cut_tracks_are_counted_and_make_no_exits(rows, tmp_path):
    broken = rows[~(rows.id.isin([3, 4]) & rows.x.between(6, 6.5))]
    broken = broken.assign(id=broken.id + 100 * (broken.id.isin([3, 4]) & (broken.x > 6)))
    kept = broken[~((broken.id == 7) & (broken.x > 6.5)) & (broken.frame <= 200)]
    found = replay_rows(kept, tmp_path, replicas=4)
    last = kept[kept.frame == 200]
    assert (found.people, found.exits, found.joined, found.lost) == (41, 1, 2, 1)
    assert (last.x < 8.7).sum() <= found.still_inside <= len(last)
    assert any("when the film ends" in text for text in found.warnings)
    assert abs(error(found, "flow", "travel_time")).max() < 0.12


def test_many_tracks_that_are_lost_at_one_place_make_no_exit(rows, tmp_path):
    found = replay_rows(rows[~((rows.id % 3 == 0) & (rows.x > 6.5))], tmp_path, replicas=2)
    assert (found.exits, found.lost) == (1, (rows.id.unique() % 3 == 0).sum())
    assert any("end in mid-floor" in text for text in found.warnings)


def test_the_walls_in_an_area_do_not_lower_the_density(door):
    def density(top):
        found = counterflow.replay(MODEL, door, area=[2, -top, 4, top], replicas=2, threads=1)
        return found.measured.sel(observable="density").item()

    assert density(20) == pytest.approx(density(50))


def test_a_queue_does_not_leave_beside_the_door_at_which_its_tracks_end(tmp_path):
    areas = {"room": {"box": [0, 0, 5, 6]}, "out": "LINESTRING (6 2.4, 6 3.6)"}
    groups = {"all": {"from": "room", "to": "out", "count": 50}}
    scene = json.dumps(
        {"floor": {"box": [0, 0, 6, 6]}, "areas": areas, "groups": groups, "walk_on": 3}
    )
    counterflow.export(MODEL, tmp_path / "room.txt", scene=scene, preset="calibrated", every=2)
    found = replay(tmp_path / "room.txt", preset="calibrated", replicas=4)
    assert found.exits == 1
    assert sorted(found.line) == pytest.approx([2.4, 3.6, 5.9, 5.9], abs=0.2)
    assert abs(error(found, "flow", "travel_time")).max() < 0.1


def test_each_takes_their_own_exit(tmp_path):
    frames = np.arange(81)
    walks = [(k, 1 + 8 * (k % 2) + (1 - 2 * (k % 2)) * frames / 10, 1 + k % 2) for k in range(12)]
    rows = pd.concat(
        pd.DataFrame({"id": k, "frame": frames + 8 * k, "x": x, "y": y}) for k, x, y in walks
    )
    found = replay_rows(rows, tmp_path, walkable=shapely.box(0, 0, 10, 3), desired_speed=1)
    assert found.exits == 2
    assert found.measured.to_series()[["flow", "speed"]].values == pytest.approx(
        [1.25, 1], rel=0.02
    )
    assert abs(error(found, "flow", "travel_time", "speed")).max() < 0.03


def test_the_wait_outside_counts_against_a_slow_model(tmp_path):
    frames = np.arange(41)
    rows = pd.concat(
        pd.DataFrame({"id": k, "frame": frames + 5 * k, "x": 0.3 + 0.12 * frames, "y": 0.3})
        for k in range(30)
    )
    found = replay_rows(rows, tmp_path, walkable=shapely.box(0, 0, 6, 0.6), time_gap=1.5)
    # They get in 1.5 s apart or more in place of 0.5 s, so the mean one waits at least 13 s.
    assert found.simulated.sel(observable="travel_time", statistic="value") > 13 + 4
    assert found.entry_late > 0.8
    assert any("wait outside" in text for text in found.warnings)


def test_a_run_that_does_not_empty_is_named_and_gives_no_flattering_number(door, own):
    found = replay(door, desired_speed=2, duration=16)
    assert found.unfinished > 0
    assert error(found, "travel_time") == np.inf
    assert found.simulated.sel(observable="travel_time", statistic="high") == np.inf
    assert any("had not emptied after 16 s (replica 0)" in text for text in found.warnings)


def test_observables_see_both_crowds_and_are_drawn(door):
    from counterflow.experiments.replay.figures import replay_figure

    @counterflow.observable(units="m")
    def middle(state):
        return state.y.mean()

    @counterflow.observable(over={"place": [2.5, 7.5]})
    def halves(state):
        return np.histogram(state.x, [0, 5, 10])[0]

    @counterflow.observable(first=True)
    def through(state):
        return bool((state.x > 5.5).sum() >= 3)

    found = replay(door, observables=[middle, halves, through], replicas=2)
    assert found.measured.sel(observable="middle") == pytest.approx(2, abs=0.2)
    assert abs(error(found, "middle", "through")).max() < 0.1
    real, simulated = found.halves_values.sel(statistic="value").values
    assert simulated == pytest.approx(real, rel=0.15)
    labels = {ax.get_ylabel() for ax in replay_figure(found).axes}
    assert {"middle [m]", "halves", "travel time [s]"} <= labels


@pytest.mark.filterwarnings("ignore:Cells of")
def test_the_floor_field_replays_its_own_run(tmp_path):
    counterflow.export(
        "floor_field",
        tmp_path / "cells.txt",
        **SCENE | {"scene": json.dumps(DOOR | {"walk_on": 0})},
    )
    found = replay(tmp_path / "cells.txt", "floor_field", replicas=4)
    assert abs(error(found, "flow", "travel_time")).max() < 0.15
    drawn = replay(tmp_path / "cells.txt", "floor_field", walkable=FLOOR, line=[5.25, 0, 5.25, 4])
    assert any("1.6 m wide, in place of 1.4" in text for text in drawn.warnings)
    assert replay(tmp_path / "cells.txt", "floor_field", preset="calibrated").unfinished == 0


def test_a_fit_that_takes_a_door_for_a_corridor_says_so(door):
    with pytest.warns(UserWarning, match="straight corridor. Give this file as replays"):
        counterflow.calibrate("tasep", measurements=door, replicas=2, threads=1, steps=5, warmup=0)


def test_a_fit_to_a_replay_finds_the_value_that_made_the_run(door):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        fit = counterflow.calibrate(
            MODEL, free={"time_gap": (0.5, 2)}, replays=door, budget=24, replicas=2, threads=1
        )
    assert fit.time_gap.sel(statistic="value") == pytest.approx(1, abs=0.12)
    assert "replay: {measurement: run_1}" in fit.config


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"model": "tasep"}, "tasep cannot walk a real floor"),
        ({"density": 1}, "the real run decides this"),
        ({"time_gap": [1, 2]}, "one set of values"),
        ({"line": [20, 0, 20, 4]}, "line: nobody crosses it"),
        ({"walkable": "POLYGON ((0 0, 1 0, 1 1, 0 0))"}, "walkable: .* lie outside it"),
        ({"radius": 0.75}, r"door.txt: for collision_free_speed, .*narrower than a body"),
        ({"duration": 5}, "people enter until 14 s"),
    ],
)
def test_what_cannot_be_replayed_is_refused(door, options, words):
    with pytest.raises(InputError, match=words):
        replay(door, **options)


def test_a_closed_track_is_refused(tmp_path):
    frames = np.arange(300)
    rings = [(k, 2 * np.exp(1j * (k + frames / 20))) for k in range(6)]
    rows = pd.concat(
        pd.DataFrame({"id": k, "frame": frames, "x": z.real, "y": z.imag}) for k, z in rings
    )
    with pytest.raises(InputError, match="as on a closed track"):
        replay_rows(rows[(rows.id > 0) | (rows.frame < 200)], tmp_path, walkable=None)
