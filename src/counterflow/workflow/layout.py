"""Where results go, relative to the working folder."""

from pathlib import Path

RESULTS = Path("results")
DATASETS = RESULTS / "datasets"
SNAPSHOTS = RESULTS / "snapshots"
ANALYSIS = RESULTS / "analysis"
FIGURES = RESULTS / "figures"
#: The folder of the tables of measurements, and that of their figures within FIGURES.
MEASURED = "measurements"
CLAIMS = RESULTS / "claims.csv"
REPORT = RESULTS / "report.html"
CONFIG = RESULTS / "config.json"
LOGS = RESULTS / "logs"
#: In the figure folder of an experiment: each file and its caption.
CAPTION_FILE = "captions.json"

STATE = RESULTS / ".state"
SPECS = STATE / "specs"
STAMPS = STATE / "stamps"
CAPTIONS = STATE / "captions"
FROZEN_PLAN = STATE / "plan.json"


def dataset(experiment: str) -> Path:
    """An experiment's dataset."""
    return DATASETS / f"{experiment}.zarr"


def run_table(experiment: str) -> Path:
    """The same runs as a tidy table."""
    return DATASETS / f"{experiment}.csv"


def final_states(experiment: str) -> Path:
    """The last state of a few of an experiment's runs."""
    return SNAPSHOTS / f"{experiment}.zarr"


def measurement(name: str) -> Path:
    """A measured file as a tidy table."""
    return RESULTS / MEASURED / f"{name}.csv"
