"""Recover three known parameters of walkers from ten rows, on all cores."""

import time

import numpy as np

import counterflow

MODEL = "collision_free_speed"
SETUP = {"length": 26, "width": 4, "right_fraction": 1, "dt": 0.04}
TIMES = {"warmup_time": 30, "duration": 60}
TRUTH = {"time_gap": 0.7, "radius": 0.16, "desired_speed": 1.4}
FREE = {"time_gap": (0.3, 1.5), "radius": (0.12, 0.22), "desired_speed": (0.8, 2)}


def main():
    densities = np.linspace(0.3, 2.6, 10).round(2).tolist()
    runs = counterflow.simulate(
        MODEL, density=densities, seed=9, replicas=16, **SETUP | TIMES | TRUTH
    )
    targets = runs.flux.mean("replica").to_dataframe()[["flux"]].reset_index()
    started = time.perf_counter()
    found = counterflow.calibrate(MODEL, targets=targets, free=FREE, **SETUP | TIMES)
    print(
        f"{time.perf_counter() - started:.0f} s; left-out error {found.left_out_error.item():.1%}"
    )
    for name, truth in TRUTH.items():
        value, low, high = found[name].values
        print(f"{name:16}{value:7.3f} ({low:.3f} to {high:.3f}), and truly {truth}")
