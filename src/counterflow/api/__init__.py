"""The public functions, one module for each job, and the steps that the commands share."""

from counterflow.api.calibration import calibrate, plan_calibration, run_calibration
from counterflow.api.location import locate, plan_location, run_location
from counterflow.api.planning import Execution
from counterflow.api.replays import plan_replay, replay, run_replay
from counterflow.api.sensitivities import plan_sensitivity, sensitivity
from counterflow.api.simulation import plan_simulation, plan_sweep, simulate
from counterflow.api.trajectories import export, measure
from counterflow.api.trials import trial

__all__ = [
    "Execution",
    "calibrate",
    "export",
    "locate",
    "measure",
    "plan_calibration",
    "plan_location",
    "plan_replay",
    "plan_sensitivity",
    "plan_simulation",
    "plan_sweep",
    "replay",
    "run_calibration",
    "run_location",
    "run_replay",
    "sensitivity",
    "simulate",
    "trial",
]
