"""All four models against measured crowds."""

from counterflow.studies import Study

#: What each model is tried in, besides the corridor.
_SETUPS = {
    "tasep": ["_file"],
    "spin": ["_file", "_door"],
    "floor_field": ["_file", "_door"],
    "optimal_velocity": [],
}

STUDY = Study(
    title="The four models against real crowds",
    source="Per-run means computed from public experiments in the pedestrian dynamics archive of "
    "Forschungszentrum Jülich (corridors: Zhang, Klingsch, Schadschneider and Seyfried, J. Stat. "
    "Mech. 2011 and 2012), and from bottleneck series named in the table. Cautions: one-way runs "
    "above 2/m² had a narrowed exit; the densest two-way runs are not stationary; and a closed "
    "ring gives far less flow than an open corridor, so it is shown but neither fitted nor "
    "scored.",
    tables=(
        "measured",
        "scoreboard",
        "landmarks",
        *(
            f"{model}_{variant}{setup}"
            for model, setups in _SETUPS.items()
            for variant in ("published", "calibrated")
            for setup in ("", *setups)
        ),
    ),
    figures={
        "comparison": "Flow against density. Top: the published parameters, with cells of 0.4 m "
        "(or a length unit of 1 m) and a free speed of 1.34 m/s. Bottom: calibrated on the filled "
        "markers. Titles give the mean error on the open ones, from 0.4 to 2.6/m². Bands are 95% "
        "intervals over replicas.",
        "single_file": "Speed in single file, for the models that have it. No fit used these runs.",
        "bottleneck": "Flow through a door, for the models that have one: 200 people over their "
        "egress time. Measurements are pooled into classes of width. No fit used them.",
        "scoreboard": "The error is the mean of |simulated / measured − 1| in flow over the runs "
        "left out. Capacities, the inversion and the lock-up (two-way flow below 0.3/(m s)) are "
        "read up to 2.6/m²; a dash means none.",
    },
)
