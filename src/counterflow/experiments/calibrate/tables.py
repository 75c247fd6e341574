"""The tables of a fit, and the config that runs the fitted model."""

from collections.abc import Mapping

import pandas as pd
import xarray as xr

from counterflow.experiments.calibrate.fit import Fit
from counterflow.experiments.calibrate.fitted import config_text, outcome_tables
from counterflow.experiments.calibrate.fitting import calibrate
from counterflow.runs.supply import Supply
from counterflow.storage import paths
from counterflow.storage.atomic import write_text
from counterflow.terminal.progress import Progress


def make_tables(
    fit: Fit, name: str, supplies: Mapping[str, Supply], progress: Progress
) -> dict[str, xr.Dataset]:
    if fit.replayed:
        fit.take_replays()
    elif fit.measurements:
        files = (pd.read_csv(paths.measurement(n), dtype={"file": str}) for n in fit.measurements)
        fit.take_measured(row for file in files for row in file.to_dict("records"))
    with supplies[fit.model.name] as supply:
        outcome = calibrate(fit, supply, progress)
    write_text(paths.ANALYSIS / name / "fitted.yaml", config_text(outcome))
    return outcome_tables(outcome)
