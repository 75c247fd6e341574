"""However a result is asked for, it is that of the present config and code."""

import os
import shutil
import signal
import time

import pandas as pd
import pytest

from tests.workflow.folder import edit, sweep

TABLE = "results/datasets/a.csv"


def test_a_table_by_name(finished):
    finished.configure({"a": sweep(replicas=5)})
    assert finished.run(TABLE) == 2
    assert finished.rows("a") == 10
    assert finished.steps_done() == {"assemble_a", "aggregate_a"}

    finished.configure({"a": sweep([0.2])})
    shutil.rmtree(finished.path / ".snakemake")
    for file in finished.results.rglob("*"):
        os.utime(file, (time.time() + 3600,) * 2)
    finished.run("results/analysis/a/summary.csv")
    assert pd.read_csv(finished.results / "analysis/a/summary.csv").density.tolist() == [0.2]


def test_a_figure_by_name(finished, original):
    figure = "flux_vs_density.png"
    finished.run(f"results/figures/a/{figure}", "results/analysis/a/summary.zarr")
    assert "Nothing to be done" in finished.output
    finished.configure({"a": sweep(replicas=2)})
    finished.run(f"results/figures/a/{figure}")
    assert finished.figures("a")[figure] != original.figures("a")[figure]


@pytest.mark.slow
def test_a_folder_by_name_and_a_figure_that_is_no_longer_drawn(finished, original):
    finished.write({"results/figures/a/mine.txt": "notes"})
    finished.configure({"a": sweep(replicas=2)})
    finished.run("results/figures/a")
    assert finished.figures("a")["mine.txt"] == b"notes"
    assert finished.figures("a")["snapshots.png"] == original.figures("a")["snapshots.png"]
    assert finished.figures("a") != original.figures("a") | {"mine.txt": b"notes"}

    finished.configure({"a": sweep([0.2])})
    failed = finished.snakemake("results/figures/a/fundamental_diagram.png")
    assert failed.returncode != 0
    assert "the data give no results/figures/a/fundamental_diagram.png" in failed.stdout


def test_a_measurement_by_name(folder):
    folder.configure({}, measurements={"doors": {"width_flow": "doors {1}.csv"}})
    for flow in (1.5, 1.7):
        folder.write({"doors {1}.csv": f"width,flow\n0.8,{flow}\n"})
        os.utime(folder.path / "doors {1}.csv", (1e9, 1e9))
        folder.run("results/measurements/doors.csv")
        assert pd.read_csv(folder.results / "measurements/doors.csv").flow.tolist() == [flow]


def test_touch_makes_nothing_current(finished):
    finished.configure({"a": sweep(replicas=3)})
    finished.run("--touch")
    finished.run(TABLE)
    assert finished.rows("a") == 6


def test_snakemakes_report_packages_nothing_old(finished):
    finished.run("--report", "current.html")
    assert "Fundamental diagram. Means" in (finished.path / "current.html").read_text()
    finished.configure({"a": sweep(replicas=3)})
    refused = finished.snakemake("--report", "old.html")
    assert "Run snakemake without --report first" in refused.stdout
    assert not (finished.path / "old.html").exists()


MODEL = """
import counterflow
from pkg.kernel import value

class Constant:
    def __init__(self, parameters, keys):
        self.total = 0.0
    def advance(self, steps, measure):
        self.total += value() * steps * measure
    def totals(self):
        return {"value": self.total}

MODEL = counterflow.Model(
    name="constant",
    parameters=counterflow.Parameters,
    simulation=Constant,
    observables={"value": counterflow.Observable("a constant")},
    step_seconds=lambda parameters: 1e-9,
)
"""
COMPILED = "import numba\n{}\n@numba.njit(cache=True)\ndef {}():\n    return {}\n"
PACKAGES = {
    "absolute": {
        "pkg/kernel.py": "from pkg.constants import V\ndef value():\n    return V\n",
        "pkg/constants.py": "V = 1.0\n",
    },
    "relative": {
        "pkg/__init__.py": "",
        "pkg/kernel.py": "from . import constants\ndef value():\n    return constants.V\n",
        "pkg/constants.py": "V = 1.0\n",
    },
    "compiled": {
        "pkg/__init__.py": "",
        "pkg/kernel.py": COMPILED.format("from .constants import helper", "value", "helper()"),
        "pkg/constants.py": COMPILED.format("", "helper", "1.0"),
    },
}


@pytest.mark.parametrize("kind", PACKAGES)
def test_an_edit_deep_in_a_users_model(folder, kind):
    folder.write({"model.py": MODEL} | PACKAGES[kind])
    folder.environment.pop("PYTHONDONTWRITEBYTECODE", None)
    folder.configure({"a": {"model": "constant", "replicas": 2}}, models=["model.py"])
    assert folder.assemble("a") == 2
    edit(folder.path / "pkg/constants.py", "1.0", "2.0")
    assert folder.assemble("a") == 2
    assert folder.dataset("a").value.values.tolist() == [2, 2]


def test_a_users_killed_rule_is_not_taken_as_finished(finished):
    rule = """
rule mine:
    input: "results/datasets/a.csv"
    output: "results/mine.txt"
    localrule: True
    shell: "echo half > {output}; test -e go || sleep 100; echo whole >> {output}"
"""
    finished.write({"Snakefile": (finished.path / "Snakefile").read_text() + rule})
    process = finished.start(*finished.command("mine"), start_new_session=True)
    while not (finished.results / "mine.txt").exists():
        assert process.poll() is None
        time.sleep(0.02)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    finished.write({"go": ""})
    finished.run("--unlock")
    assert "seem to be incomplete" in finished.snakemake("mine").stdout
    finished.run("mine", "--rerun-incomplete")
    assert (finished.results / "mine.txt").read_text() == "half\nwhole\n"
