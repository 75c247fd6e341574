"""The further methods, the formats and the figure, on the made-up corridor."""

import gzip
import json
import sqlite3
from contextlib import closing

import h5py
import numpy as np
import pytest
from scipy import signal
from typer.testing import CliRunner

import counterflow
from counterflow.analysis.series import half_width
from counterflow.cli import app
from tests.trajectories.corridor import AREA, corridor, measure

TIDY = corridor()
WALLS = "POLYGON ((0 0, 8 0, 8 1.6, 0 1.6, 0 0))"


def test_voronoi_polygon_line_and_profiles(tmp_path):
    options = {"method": "voronoi", "walkable": WALLS, "line": [4, 0, 4, 1.6], "frames": [8, 136]}
    result = measure(tmp_path, TIDY, area=[(3, 0), (5, 0), (5.5, 1.6), (3.5, 1.6)], **options)
    assert [result.density, result.speed] == pytest.approx([1.25, 1.25], rel=0.02)
    assert result.line_flow == pytest.approx(4 * 1.25 / 2)
    assert result.density_profile.sum() * 0.4**2 == pytest.approx(16, rel=0.01)
    assert np.nanmean(result.speed_profile) == pytest.approx(1.25)
    assert "is wall" in measure(tmp_path, TIDY, area=[3, 0, 5, 3], walkable=WALLS).warnings[0]


def test_swaying_adds_to_the_flow_but_not_to_the_forward_flow(tmp_path):
    result = measure(tmp_path, TIDY.assign(y=TIDY.y + 0.19 * np.sin(TIDY.frame / 3)))
    assert result.forward_flow == pytest.approx(1.5625)
    assert result.flow > 1.02 * result.forward_flow


def test_the_interval_allows_for_correlation():
    noise = np.random.default_rng(0).normal(size=(600, 1200))
    series = signal.lfilter([1], [1, -0.95], noise)[:, 200:]
    covered = np.mean([abs(each.mean()) < half_width(each) for each in series])
    assert abs(covered - 0.95) < 3 * np.sqrt(0.95 * 0.05 / 600)


def hdf5(path):
    with h5py.File(path, "w") as file:
        file.create_dataset("trajectory", data=TIDY.to_records(index=False)).attrs["fps"] = 10
        file.attrs["wkt_geometry"] = WALLS


def sqlite(path):
    with closing(sqlite3.connect(path)) as db, db:
        TIDY.rename(columns={"x": "pos_x", "y": "pos_y"}).to_sql("trajectory_data", db)
        db.executescript(
            "create table metadata (key, value); create table geometry (hash, wkt);"
            "insert into metadata values ('fps', '10'), ('version', '2');"
            f"insert into geometry values (1, '{WALLS}');"
        )


def viswalk(path):
    rows = "".join(f"{r.id};{r.frame / 10:.2f};{r.x};{r.y}\n" for r in TIDY.itertuples())
    path.write_text("$VISION\n* a remark\n$PEDESTRIAN:NO;SIMSEC;COORDCENTX;COORDCENTY\n" + rows)


def crowdit(path):
    rows = "".join(f"{r.frame / 10},{r.id},{r.x},{r.y}\n" for r in TIDY.itertuples())
    path.write_text("time,pedID,posX,posY\n" + rows)


@pytest.mark.parametrize("write", [hdf5, sqlite, viswalk, crowdit])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_formats_are_told_by_content(tmp_path, write, pack):
    write(file := tmp_path / "no suffix")
    file.write_bytes(pack(file.read_bytes()))
    method = "voronoi" if write in (hdf5, sqlite) else "classic"  # which warns without walls
    result = counterflow.measure(file, area=AREA, method=method, frames=[16, 31])
    assert [result.density, result.speed] == pytest.approx([1.25, 1.25], rel=0.02)
    assert result.warnings == []


def test_an_unknown_file_gets_the_list_of_formats(tmp_path):
    (tmp_path / "a.txt").write_bytes(bytes(range(256)) * 4)
    with pytest.raises(counterflow.InputError, match=r"HDF5.*Vadere"):
        counterflow.measure(tmp_path / "a.txt")


def test_the_command_warns_and_draws(tmp_path):
    TIDY[TIDY.frame % 2 == 0].to_csv(tmp_path / "a.csv", index=False)
    flags = ["--unit", "m", "--frame-rate", "10", "--json", "--line", "4", "0", "4", "2"]
    done = CliRunner().invoke(
        app, ["measure", str(tmp_path / "a.csv"), *flags, "--plot", str(tmp_path / "a.png")]
    )
    printed = json.loads(done.stdout)
    assert done.stderr == f"Warning: {printed['warnings'][0]}\n"
    assert printed["n_t"]["crossed"][-1] == 4 * 9  # in each lane at frames 16, 32, ... 144
    assert (tmp_path / "a.png").stat().st_size > 20_000
