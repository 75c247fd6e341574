"""The parameters that every model on the walkers' engine has."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import model_validator

from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import read_value
from counterflow.models.in_scene.parameters import SCENE_SECONDS, SceneParameters
from counterflow.models.in_scene.seconds import with_steps
from counterflow.models.parameters import MAX_STEPS, parameter, share_of
from counterflow.models.walkers.limits import MAX_WALKERS, check_corridor, with_single_file
from counterflow.models.walkers.names import EngineOptions

if TYPE_CHECKING:
    from counterflow.scenes.runtime.start_positions import StartPositions
    from counterflow.scenes.settings import SceneSettings

MAX_REACH = 30
#: A cutoff leaves out pushes that are below this share of a walker's own drive.
NEGLIGIBLE = 1e-4
#: Lane order is taken in strips of about this width, in metres.
LANE_WIDTH = 0.4
#: In a scene, walkers are followed and shown their way this often.
TICK_SECONDS = 0.05
_SECONDS = (30, 60)
_CORRIDOR = ("length", "width", "count", "density", "right_fraction", "placement")


class WalkerParameters(SceneParameters):
    """Everything is in metres and seconds. A model adds its own, and may declare these anew."""

    # fmt: off
    warmup: int = parameter(
        3000, "steps run and discarded", units="steps", ge=0, le=MAX_STEPS,
        meaning="the number of steps that are run before measuring begins",
    )
    steps: int = parameter(
        6000, "steps measured", units="steps", ge=1, le=MAX_STEPS,
        meaning="the number of steps that are measured, after the warm-up",
    )
    dt: float = parameter(
        0.01, "time step", units="s", ge=1e-4, le=0.2,
        meaning="the time by which one step advances the simulation",
    )
    length: float = parameter(
        20.0, "corridor length", units="m", ge=1, le=1e6,
        meaning="the length of the corridor, whose two ends are joined",
    )
    width: float = parameter(
        4.0, "corridor width", units="m", ge=0.1, le=2000,
        meaning="the distance between the corridor's two walls",
    )
    count: int | None = parameter(
        None, "walkers", symbol="N", ge=0, le=MAX_WALKERS,
        meaning="the number of walkers in the corridor; give this or the density",
    )
    density: float | None = parameter(
        None, "density", units="1/m²", symbol="ρ", ge=0, le=100,
        meaning="the number of walkers on a square metre; give this or the count",
    )
    right_fraction: float = parameter(
        0.5, "share of right-movers", ge=0, le=1,
        meaning="the share of walkers who go to the right; the others go to the left",
    )
    placement: Literal["random", "regular"] = parameter(
        "random", "placement",
        meaning="whether walkers start in the corridor in disorder, or in regular rows",
    )
    boundary: Literal["walls", "torus", "single_file"] = parameter(
        "walls", "boundary",
        meaning="whether the corridor has walls, has its two sides joined, or is a single file",
    )
    crossing_angle: float = parameter(
        180.0, "crossing angle", units="°", symbol="α", ge=0, le=180,
        meaning="on a torus, the angle from the first group's way to the second's, anticlockwise",
    )
    angle_spread: float = parameter(
        0.0, "spread of ways", units="°", ge=0, le=180,
        meaning="the standard deviation of the walkers' own ways about that of their group",
    )
    desired_speed: float = parameter(
        1.2, "desired speed", units="m/s", symbol="v_0", ge=0, le=10,
        meaning="the speed at which a walker goes when nobody is in the way",
    )
    speed_spread: float = parameter(
        0.0, "spread of desired speeds", units="m/s", ge=0, le=3,
        meaning="the standard deviation of the desired speed among the walkers",
    )
    radius: float = parameter(
        0.2, "radius", units="m", symbol="r", ge=0.05, le=1,
        meaning="the radius of the disc that stands for a walker's body",
    )
    radius_spread: float = parameter(
        0.0, "spread of radii", units="m", ge=0, le=0.3,
        meaning="the standard deviation of the radius among the walkers",
    )
    noise: float = parameter(
        0.0, "noise in the way to the goal", ge=0, le=2,
        meaning="how much a walker's direction to the goal wavers at random, roughly in radians",
    )
    keep_right: float = parameter(
        0.0, "preference for passing on the right", ge=-2, le=2,
        meaning="how far a walker turns right when somebody comes the other way, as a tangent",
    )
    cutoff: float | None = parameter(
        None, "cutoff", units="m", gt=0, le=MAX_REACH,
        meaning="the distance beyond which walkers ignore each other; by default the model sets it",
    )
    # fmt: on

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        """pydantic takes a model's property or method for the default of the field of its name."""
        super().__pydantic_init_subclass__(**options)
        for name in set(EngineOptions._fields) & set(cls.model_fields):
            if hasattr(theirs := cls.model_fields[name].default, "__get__"):
                del cls.model_fields[name]
                setattr(cls, name, theirs)
                cls.model_rebuild(force=True)

    @model_validator(mode="before")
    @classmethod
    def _in_seconds(cls, values: Any) -> Any:
        if not isinstance(values, Mapping):
            return values
        dt = values.get("dt")
        dt = cls.model_fields["dt"].default if dt is None else read_value(cls, "dt", dt)
        if values.get("scene") is None:
            values = with_single_file(cls, values) if cls.is_engines("boundary") else values
            return with_steps(cls, values, dt, _SECONDS)
        return with_steps(cls, cls.with_scene(values), dt, SCENE_SECONDS)

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if 3 * self.speed_spread > self.desired_speed + 1e-9:
            problem = f"some would walk backwards. Give at most {self.desired_speed / 3:.3g}."
            raise InputError(problem, ("speed_spread",))
        largest = self.extreme_radii[1]
        if 3 * self.engine_options.radius_spread > 0.75 * self.radius + 1e-9:
            problem = f"some would have almost no body. Give at most {self.radius / 4:.3g}."
            raise InputError(problem, ("radius_spread",))
        if not 2 * largest <= self.reach <= MAX_REACH:
            raise InputError(
                f"walkers would be felt up to {self.reach:.3g} m away. Give a cutoff from "
                f"{2 * largest:g}, a body's width, to {MAX_REACH}.",
                ("cutoff",),
            )
        if self.scene:
            self.refuse_unused(_CORRIDOR, "in a scene")
            for name in ("boundary", "crossing_angle", "angle_spread"):
                if getattr(self.engine_options, name) != getattr(EngineOptions(), name):
                    raise InputError("this has no effect in a scene. Remove it.", (name,))
            self.check_scene()
        else:
            self.refuse_unused(("demand",), "without a scene")
            check_corridor(self)
        return self

    def scene_starts(self) -> "list[StartPositions]":
        from counterflow.scenes.runtime.start_positions import start_positions

        return start_positions(self.scene_settings.layout, self.scene_settings.counts)

    @property
    def scene_settings(self) -> "SceneSettings":
        from counterflow.scenes.layout import lay_out
        from counterflow.scenes.resolution import map_cell
        from counterflow.scenes.scene import scene_of
        from counterflow.scenes.settings import SceneSettings  # shapely is slow to import

        scene, dt = scene_of(self.scene), self.dt
        tick = dt * max(1, round(TICK_SECONDS / dt))
        times = self.warmup * dt, (self.warmup + self.steps) * dt, dt, tick
        (smallest, largest), cell = self.extreme_radii, map_cell(scene.floor.bounds, 0.5)
        layout = lay_out(scene, largest, self.clearance_at(largest))
        return SceneSettings(layout, self.demand, *times, cell, smallest)

    @cached_property
    def engine_options(self) -> EngineOptions:
        """The values of the parameters that the model has not declared as its own."""
        kept = filter(self.is_engines, EngineOptions._fields)
        return EngineOptions(**{name: getattr(self, name) for name in kept})

    @classmethod
    def is_engines(cls, name: str) -> bool:
        theirs = cls.model_fields.get(name)
        return bool(theirs and theirs.description == WalkerParameters.meaning(name))

    @classmethod
    def for_single_file(cls, count: int, length: float) -> dict[str, Any]:
        values = {"boundary": "single_file", "count": count, "length": length}
        return values if cls.is_engines("boundary") else {}

    @property
    def extreme_radii(self) -> tuple[float, float]:
        """The smallest and the largest radius that a walker can have."""
        most = 3 * self.engine_options.radius_spread
        return self.range_in_scene("radius", (self.radius - most, self.radius + most))

    @property
    def usual_cutoff(self) -> float:
        """The distance between centres beyond which another walker does not matter."""
        return 2 * self.radius + 1.5

    @property
    def reach(self) -> float:
        return self.cutoff or self.usual_cutoff + 2 * (self.extreme_radii[1] - self.radius)

    def clearance_at(self, radius: float) -> float:
        """No step takes a centre closer than this to a wall. It is linear in the radius."""
        return radius / 2

    @property
    def clearance(self) -> float:
        return self.clearance_at(self.radius)

    @property
    def veering(self) -> float:
        """Over so many metres before that, a model that has a pace turns along the wall."""
        return 0.0

    @property
    def wall_stride(self) -> float:
        """With a pace, one step takes a body at most so far into a wall. 0 sets no limit."""
        return 0.0

    @property
    def impossible_speed(self) -> float:
        """A run in which somebody is this fast has blown up."""
        return 10 + 4 * self.top_speed_in_scene(self.desired_speed)

    @property
    def parts_a_metre(self) -> float:
        """A step is cut into so many more parts for each metre of the deepest overlap."""
        return 0.0

    @property
    def skin(self) -> float:
        """The margin of the neighbour lists. This balances listing against visiting."""
        return min(max(3 * self.dt**0.5, 0.1), 0.8)

    @property
    def top_speed(self) -> float:
        """The largest desired speed."""
        return self.top_speed_in_scene(self.desired_speed + 3 * self.speed_spread)

    @property
    def pairs(self) -> float:
        """About how many pairs are looked at in a step."""
        across = 2 * self.reach + 2.5
        each = self.crowd_density * across * min(across, self.extent[1])
        return self.pedestrians * min(each, self.pedestrians)

    @property
    def pedestrians(self) -> int:
        if self.scene:
            return self.scene_settings.capacity
        if self.count is not None:
            return self.count
        return share_of(1, self.length * self.width * (1 if self.density is None else self.density))

    @property
    def extent(self) -> tuple[float, float]:
        return self.scene_extent if self.scene else (self.length, self.width)

    @property
    def periodic(self) -> tuple[bool, bool]:
        """Whether the floor's ends are joined, along x and along y."""
        return not self.scene, self.engine_options.is_torus

    @property
    def crowd_density(self) -> float:
        if not self.scene:
            return super().crowd_density
        return self.scene_settings.start_density

    @property
    def strips(self) -> int:
        return max(2, round(self.width / LANE_WIDTH))

    @property
    def free_speed(self) -> float:
        return self.mean_speed_in_scene(self.desired_speed)

    def resolved(self) -> dict[str, Any]:
        unused = _CORRIDOR if self.scene else ("density",)
        values = super().resolved() | {"count": self.pedestrians}
        return {name: value for name, value in values.items() if name not in unused}
