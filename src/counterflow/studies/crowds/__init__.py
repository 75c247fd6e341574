"""The leaderboard of all models on the trial, and the fits behind their presets."""

from counterflow.experiments.calibrate.targets import MEASURED_RUNS
from counterflow.study import Study

MODELS = {
    "tasep": "TASEP",
    "spin": "spin",
    "floor_field": "floor field",
    "optimal_velocity": "optimal velocity",
    "collision_free_speed": "collision-free speed",
    "anticipation_velocity": "anticipation",
    "social_force": "social force",
}
#: ``published`` is a model at its defaults.
VARIANTS = ("published", "calibrated")
#: Those on the leaderboard. The power law has no curves of its own.
ON_TRIAL = MODELS | {"power_law": "power law"}
GENERAL = "collision_free_speed", "general"
ENTRIES = (*((model, variant) for model in ON_TRIAL for variant in VARIANTS), GENERAL)
WALKERS = ("collision_free_speed", "anticipation_velocity", "social_force")
#: The models that have a curve for each of the set-ups that no fit to corridors sees.
UNSEEN = {
    "door": ("spin", "floor_field", *WALKERS),
    "file": ("tasep", "spin", "floor_field", *WALKERS),
    "replay": ("floor_field", *WALKERS),
}

STUDY = Study(
    title="The models against real crowds",
    source="Numbers computed from public experiments in the pedestrian dynamics archive of "
    "Forschungszentrum Jülich, and from series of doors. Each trial's table of runs gives their "
    "credit. The one-way runs above 2/m² had a narrowed exit, and the densest two-way runs are not "
    "stationary. A closed ring gives far less flow than an open corridor, so it is shown but "
    "neither fitted nor scored.",
    reads=(MEASURED_RUNS,),
    tables=(
        "leaderboard",
        "measured",
        "scoreboard",
        "landmarks",
        "fitted",
        "replay",
        *(f"{model}_{variant}" for model in MODELS for variant in VARIANTS),
        *(
            f"{model}_{variant}_{test}"
            for test in ("file", "door")
            for model in UNSEEN[test]
            for variant in VARIANTS
        ),
    ),
    figures={
        "leaderboard": "Each model's mean error on the test half of each case of the trial, in per "
        "cent. A case is passed, and shaded green, if that is within the limit and no run stalls. "
        "An s marks runs that stall or do not finish, a star an error on runs that the preset's "
        "fit saw, and a dash a case that the model cannot take. "
        "Those that pass the most cases come first.",
        "comparison": "Flow against density in a corridor of about 3.6 m. Solid lines are the "
        "calibrated models, with 95% intervals over replicas, and dashed lines are their "
        "defaults. Titles give the calibrated models' errors on the trial's two "
        "diagrams. "
        "The last panel has the lane order of the calibrated models in a window like the measured.",
        "single_file": "Speed in single file, for the models that have it. No fit here used it. "
        "Where all replicas agree, the interval is long: so few cannot rule out another outcome.",
        "bottleneck": "Flow through a door, for the models that have one. Measurements are pooled "
        "into classes of width. No fit here used them.",
        "replay": "The five open one-way experiments, replayed as scenes with the calibrated "
        "models and measured like the real files. A run is named by the widths of its entrance, "
        "corridor and exit in cm. Here the width of the entrance sets the inflow.",
        "scoreboard": "Five of the trial's errors, beside what the curves in corridors show. For "
        "real crowds the errors are their scatter. Lane order is the least of the two-way runs, "
        "and a lock-up is the least density at which any run of a curve carries under a quarter of "
        "the real two-way flow. A dash means none, or that the model has no such set-up.",
    },
)
