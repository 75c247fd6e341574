"""The floor-field corridor of Nunes, Piet and Scipio (University of Amsterdam)."""

from counterflow.models.contract import Model
from counterflow.models.floor_field.parameters import FloorFieldParameters
from counterflow.models.observables import LANE_ORDER, ON_A_LATTICE

MODEL = Model(
    name="floor_field",
    description="floor-field automaton with a trace for each group (Nunes, Piet and Scipio)",
    parameters=FloorFieldParameters,
    simulation="counterflow.models.floor_field.simulation:start",
    observables=ON_A_LATTICE | {"lane_order": LANE_ORDER},
    step_seconds=lambda p: 2e-7 + 1e-8 * p.pedestrians + 4e-10 * p.cells,
    memory_bytes=lambda p: 100.0 * p.cells + 100.0 * p.pedestrians,
)
