"""A variant of the floor field that only the study ``nunes`` runs. See ``simulation``."""

from dataclasses import replace

from counterflow.models import floor_field

MODEL = replace(
    floor_field.MODEL,
    name="nunes_program",
    simulation="counterflow.models.nunes_program.simulation:MislaidTrace",
    step_seconds=lambda p: 2 * floor_field.MODEL.step_seconds(p),
)
