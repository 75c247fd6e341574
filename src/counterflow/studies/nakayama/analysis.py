"""The linear theory as tables, and what the simulated flows look like in numbers."""

import numpy as np
import xarray as xr

from counterflow.analysis import bootstrap
from counterflow.analysis.phases import classify, describe, shares
from counterflow.analysis.structure import triangular_order
from counterflow.models.optimal_velocity import stability, theory
from counterflow.storage.results import Results
from counterflow.studies.nakayama.published import CRITICAL_DISTANCES, POINTS

#: A flow is a wave when the wave carries half of the velocity's variance, or 0.7 of its spread.
ONE_WAY_PHASES = {
    "homogeneous": {"velocity_spread": {"below": 0.002}},
    "transverse": {"transverse_share": {"above": 0.7}},
    "longitudinal": {"longitudinal_share": {"above": 0.7}},
    "irregular": {},
}


def analyse(results: Results) -> dict[str, xr.Dataset]:
    runs = results.runs("one_way")
    end = _final_quarter(runs)
    mapped = classify(_with_shares(results.runs("one_way_map")), ONE_WAY_PHASES)
    sensitivities = results.runs("counter_map").sensitivity
    edge = xr.apply_ufunc(theory.stable_spacing, sensitivities, vectorize=True)
    large = _with_shares(results.runs("large_box"))[["transverse_share", "longitudinal_share"]]
    return {
        "curves": _curves(),
        "table1": _table1(),
        "points": _points(),
        "one_way": end.map(bootstrap.mean),
        "large_box": large.map(bootstrap.mean),
        "one_way_phases": xr.Dataset(
            {"share": shares(mapped)}, attrs={"thresholds": describe(ONE_WAY_PHASES)}
        ),
        "region_a": xr.Dataset({"edge": edge.drop_attrs(deep=False)}),
        "spread": xr.Dataset({"velocity_spread": bootstrap.mean(runs.velocity_spread_series)}),
    }


def _with_shares(runs: xr.Dataset) -> xr.Dataset:
    waves = ("transverse", "longitudinal")
    return runs.assign({f"{w}_share": runs[f"{w}_wave"] / runs.velocity_spread for w in waves})


def _final_quarter(runs: xr.Dataset) -> xr.Dataset:
    late = runs.sel(time=slice(0.75 * runs.steps, None))
    names = ("transverse_wave", "longitudinal_wave", "velocity_spread")
    means = xr.Dataset({name: late[f"{name}_series"].mean("time") for name in names})
    last = runs.isel(frame=-1, drop=True)
    box = (runs.columns * runs.spacing * np.sqrt(3) / 2, runs.rows * runs.spacing)
    dims = [["pedestrian"], ["pedestrian"], [], []]
    order = xr.apply_ufunc(
        triangular_order, last.x, last.y, *box, input_core_dims=dims, vectorize=True
    )
    return _with_shares(means).assign(psi6=order).drop_attrs()


def _curves() -> xr.Dataset:
    spacing = np.linspace(0.4, 2.2, 721)
    coarse = np.linspace(0.9, 1.6, 141)
    return xr.Dataset(
        {
            "longitudinal": ("spacing", theory.critical_sensitivity(spacing, "longitudinal")),
            "transverse": ("spacing", theory.critical_sensitivity(spacing, "transverse")),
            "six_neighbours": ("coarse", [stability.stability_threshold(r) for r in coarse]),
            "full_sum": (
                "coarse",
                [stability.stability_threshold(r, stability.FULL_SUM) for r in coarse],
            ),
        },
        {"spacing": spacing, "coarse": coarse},
    )


def _table1() -> xr.Dataset:
    roots = theory.critical_distances()
    rows = [
        (
            angle,
            kind,
            equation,
            f"{u}f′ + {v}f/r > 0".replace("1f", "f"),
            roots[angle, kind],
            CRITICAL_DISTANCES[angle, kind],
        )
        for angle, kind, equation, u, v in theory.OFF_AXIS_CONDITIONS
    ]
    names = ("angle", "polarisation", "equation", "condition", "computed", "published")
    return xr.Dataset(
        {
            name: ("mode", list(column))
            for name, column in zip(names, zip(*rows, strict=True), strict=True)
        }
    )


def _points() -> xr.Dataset:
    spacing, sensitivity, stated = map(list, zip(*POINTS.values(), strict=True))
    columns = {
        "spacing": spacing,
        "sensitivity": sensitivity,
        "stated": stated,
        "region": theory.region(spacing, sensitivity),
        "growth_rate": [stability.max_growth_rate(r, a) for r, a, _ in POINTS.values()],
        "full_sum_growth_rate": [
            stability.max_growth_rate(r, a, stability.FULL_SUM) for r, a, _ in POINTS.values()
        ],
    }
    return xr.Dataset(
        {name: ("point", values) for name, values in columns.items()}, {"point": list(POINTS)}
    )
