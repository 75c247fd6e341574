"""The observables that have one name and one meaning in every model."""

from counterflow.models.contract import Observable

LANE_ORDER = Observable("lane order", steady=True)

ON_A_LATTICE = {
    "speed": Observable("speed", "cells/step", steady=True),
    "flux": Observable("flux", "1/(cell step)"),
    "congestion": Observable("congestion"),
}

EGRESS = {
    "egress_time": Observable("egress time", "steps"),
    "evacuated": Observable("room emptied in time"),
}
