"""The keys under ``replay``, and what a replay compares."""

from pydantic import Field

from counterflow.inputs.validation import Schema

#: Each with its words and its units.
QUANTITIES = {
    "flow": ("steady flow", "1/s"),
    "travel_time": ("mean travel time", "s"),
    "p10_travel_time": ("10th percentile of the travel time", "s"),
    "p90_travel_time": ("90th percentile of the travel time", "s"),
    "density": ("density", "1/m²"),
    "speed": ("speed", "m/s"),
}


class ReplayKeys(Schema):
    """A replay of a real crowd."""

    measurement: str = Field(description="the measurement whose trajectories are replayed")
