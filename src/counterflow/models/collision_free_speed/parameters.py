"""Parameters of the collision-free speed model. The defaults are JuPedSim's."""

import math
from functools import cached_property
from typing import Literal, NamedTuple, Self

from pydantic import model_validator

from counterflow.inputs.errors import InputError
from counterflow.models.parameters import parameter
from counterflow.models.presets import WithPresets
from counterflow.models.walkers.parameters import NEGLIGIBLE, WalkerParameters

#: Neither creeping nor eagerness makes a walker close a gap in less than so many seconds.
SHORTEST_TIME_GAP = 1 / 3
#: Over so many metres, the shyness of a wall or a corner falls by a factor of e.
SHYNESS_RANGE = 0.16


class GapParameters(WalkerParameters):
    """What the models share whose speed is the gap ahead over a time."""

    # fmt: off
    time_gap: float = parameter(
        1.0, "time gap", units="s", symbol="T", ge=0.01, le=10,
        meaning="the time kept to the walker ahead: the speed is the free gap divided by this",
    )
    repulsion: float = parameter(
        8.0, "repulsion", symbol="a", ge=0, le=1000,
        meaning="how strongly a walker turns away from another on contact; the goal pulls with 1",
    )
    repulsion_range: float = parameter(
        0.1, "range of the repulsion", units="m", symbol="D", ge=0.005, le=2,
        meaning="the distance over which the repulsion between walkers falls by a factor of e",
    )
    # fmt: on

    @model_validator(mode="after")
    def _cannot_collide(self) -> Self:
        if self.dt > self.time_gap / 2:
            problem = (
                f"two walkers could collide. Give at most {self.time_gap / 2:g}, half of time_gap."
            )
            raise InputError(problem, ("dt",))
        return self

    def range_of(self, strength: float, decay: float) -> float:
        """The distance between centres at which an exponential push becomes negligible."""
        return 2 * self.radius + decay * math.log(max(strength / NEGLIGIBLE, 1))

    @property
    def usual_cutoff(self) -> float:
        slowing = 2 * self.radius + self.top_speed * self.time_gap
        return max(slowing, self.range_of(self.repulsion, self.repulsion_range))


class Additions(NamedTuple):
    """What the source does not have. These values leave its model as it is."""

    rear_weight: float = 1.0
    buffer: float = 0.0
    creep: float = 0.0
    eagerness: float = 0.0
    wall_shyness: float = 0.0
    corner_shyness: float = 0.0


class CollisionFreeParameters(WithPresets, GapParameters):
    """Walls repel as walkers do."""

    preset_of = "collision_free_speed"
    names_for_scenes = (*GapParameters.names_for_scenes, *Additions._fields)

    # fmt: off
    preset: Literal["default", "calibrated", "general"] = parameter(  # type: ignore[assignment]
        "default", "preset", exclude=True,
        meaning="whether parameters that are not given take their defaults, or fitted values",
    )
    wall_repulsion: float = parameter(
        5.0, "repulsion of walls", ge=0, le=1000,
        meaning="how strongly a walker turns away from a wall on contact; the goal pulls with 1",
    )
    wall_range: float = parameter(
        0.02, "range of the repulsion of walls", units="m", ge=0.005, le=2,
        meaning="the distance over which the repulsion of a wall falls by a factor of e",
    )
    rear_weight: float = parameter(
        1.0, "weight of those beside and behind", symbol="λ", ge=0, le=1,
        meaning="how much somebody beside or behind turns a walker, if one straight ahead gives 1",
    )
    buffer: float = parameter(
        0.0, "buffer", units="m", symbol="b", ge=0, le=1,
        meaning="the room that is kept free before the body, even at rest",
    )
    creep: float = parameter(
        0.0, "creeping speed", units="m/s", symbol="c", ge=0, le=1,
        meaning="the speed at which a walker still shuffles into the buffer",
    )
    eagerness: float = parameter(
        0.0, "eagerness", symbol="k", ge=0, le=100,
        meaning="how keenly a walker who has been slow takes up room that opens ahead",
    )
    wall_shyness: float = parameter(
        0.0, "shyness of walls", ge=0, le=1000,
        meaning="how strongly a walker steers clear of a wall, well before touching it",
    )
    corner_shyness: float = parameter(
        0.0, "shyness of corners", ge=0, le=1000,
        meaning="the same for a corner, such as a door's post",
    )
    # fmt: on

    @model_validator(mode="after")
    def _cannot_collide_in_haste(self) -> Self:
        if (self.additions.creep or self.additions.eagerness) and self.dt > SHORTEST_TIME_GAP / 2:
            problem = "with creep or eagerness, two walkers could collide. Give at most 0.16."
            raise InputError(problem, ("dt",))
        return self

    @cached_property
    def additions(self) -> Additions:
        """A scene that has a variable of such a name has it to itself."""
        names = set(Additions._fields) - set(self.scene_variables)
        return Additions(**{name: getattr(self, name) for name in names})

    @property
    def wall_stride(self) -> float:
        """Half of the range of a wall's push, where steps are longer than that range.

        A corridor has no corners or doors to be wedged in, and keeps the plain step.
        """
        is_coarse = self.wall_repulsion > 0 and self.top_speed * self.dt > self.wall_range
        return self.wall_range / 2 if self.scene and is_coarse else 0.0

    @property
    def usual_cutoff(self) -> float:
        more = self.additions
        return max(
            super().usual_cutoff,
            2 * self.radius + more.buffer + self.top_speed * self.time_gap,
            self.range_of(self.wall_repulsion, self.wall_range),
            self.range_of(max(more.wall_shyness, more.corner_shyness), SHYNESS_RANGE),
        )
