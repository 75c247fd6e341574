"""The curves that no fit to corridors sees: doors, single file and open corridors."""

import numpy as np
import pandas as pd
import xarray as xr

from counterflow.analysis import estimates
from counterflow.config.measurement import Measurement
from counterflow.inputs.errors import InputError
from counterflow.studies.crowds.units import along_density, scaled_runs
from counterflow.studies.verification.analysis import door_flow
from counterflow.study import Results
from counterflow.trajectories.recording import Recording
from counterflow.trajectories.scale import physical_diagram, physical_egress

REPLAYED = ("density", "speed", "flow")


def door(results: Results, model: str, variant: str) -> xr.Dataset:
    """``flow`` a second against the door's ``opening``."""
    runs, scale = scaled_runs(results, model, variant, "door")
    if "door_width" in runs.dims:
        return physical_egress(estimates.mean(runs.egress_time), runs.attrs["count"], scale)
    # A room that does not empty counts with the mean flow of its whole run.
    flow = estimates.mean(door_flow(runs).fillna(runs.flow_door).reset_coords(drop=True))
    return xr.Dataset({"opening": runs.door.reset_coords(drop=True), "flow": flow}).drop_attrs()


def single_file(results: Results, model: str, variant: str) -> xr.Dataset:
    """``pace`` against ``people`` a metre. A TASEP's ring is a single file already."""
    runs, scale = scaled_runs(results, model, variant, "one" if model == "tasep" else "file")
    speed = estimates.mean(along_density(runs))
    if "dt" in runs.attrs:  # walkers, whose density is by area
        speed["crowd_density"] = speed.crowd_density * runs.attrs["width"]
    return physical_diagram(speed, scale, single_file=True)


def replay(results: Results, model: str) -> xr.Dataset:
    """Each run's density, speed and flow, from the code that measures the real files."""
    runs = scaled_runs(results, model, "calibrated", "replay").runs
    step = runs.attrs.get("dt") or runs.attrs["step_time"]
    rate = 1 / (step * float(runs.frame[1] - runs.frame[0]))
    values = [
        [_measured(runs.sel(case=case, replica=replica), rate) for replica in runs.replica]
        for case in runs.case
    ]
    each = xr.DataArray(
        values, {"run": runs.case.values, "name": list(REPLAYED)}, ("run", "replica", "name")
    )
    emptied = runs.evacuated.mean("replica").values
    return each.to_dataset("name").map(estimates.mean).assign(emptied=("run", emptied))


def _measured(run: xr.Dataset, frame_rate: float) -> list[float]:
    """If nobody gets as far as the measured area, it is empty and nothing flows."""
    from counterflow.trajectories.checks import check  # PedPy is slow to import
    from counterflow.trajectories.measure import measure

    frame, track = np.nonzero(np.isfinite(run.x.values))
    columns = {"id": "walker_number", "x": "x", "y": "y"}
    rows = pd.DataFrame({name: run[own].values[frame, track] for name, own in columns.items()})
    recording = Recording(rows.astype(float).assign(frame=frame), frame_rate, is_described=True)
    area = [0, -2, float(run.corridor), 0]
    source = Measurement.model_validate({"trajectories": "replay", "area": area})
    try:
        found = measure(check(recording, source), recording, source).results
    except InputError as error:
        if error.keys != ("area",):
            raise
        return [0, np.nan, 0]
    return [found[name] for name in REPLAYED]
