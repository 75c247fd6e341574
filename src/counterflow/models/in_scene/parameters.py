"""The parameters that put a model into a scene."""

from abc import abstractmethod
from collections.abc import Mapping
from functools import cached_property
from statistics import fmean
from typing import TYPE_CHECKING, Any, ClassVar

from counterflow.inputs.errors import InputError, under
from counterflow.inputs.validation import read_value
from counterflow.models.parameters import Parameters, parameter
from counterflow.models.walkers.names import EngineOptions

if TYPE_CHECKING:
    from counterflow.scenes.runtime.start_positions import StartPositions
    from counterflow.scenes.scene import Scene
    from counterflow.scenes.settings import SceneSettings

#: The warm-up and the time measured, unless others are given.
SCENE_SECONDS = (0, 300)
#: In metres. Up to here, single precision holds a position to a quarter of a millimetre.
_NEAR = 8192
#: Parameters of the walkers, each with the key of a group that replaces it.
_REPLACED = {
    "desired_speed": "desired_speed",
    "speed_spread": "desired_speed",
    "radius": "radius",
    "radius_spread": "radius",
}


class SceneParameters(Parameters):
    """Once checked, ``scene`` holds the scene itself, with its variables filled in."""

    # fmt: off
    warmup_time: float | None = parameter(
        None, "warm-up", units="s", ge=0, le=1e8,
        meaning="the time that passes before measuring begins; give this or warmup",
    )
    duration: float | None = parameter(
        None, "time measured", units="s", gt=0, le=1e8,
        meaning="the time that is measured, after the warm-up; give this or steps",
    )
    scene: str | None = parameter(
        None, "scene",
        meaning="a floor plan that replaces the corridor: a file, or a shipped scene's name",
    )
    demand: float = parameter(
        1.0, "demand", ge=0, le=1e6,
        meaning="in a scene, the factor on every group's rate or count",
    )
    # fmt: on

    file_parameters: ClassVar[tuple[str, ...]] = ("scene",)
    #: The fields that stand for a scene's variables. ``in_scene.model`` adds them.
    scene_variables: ClassVar[tuple[str, ...]] = ()
    #: The parameters whose names a scene may take for its variables.
    names_for_scenes: ClassVar[tuple[str, ...]] = EngineOptions._fields

    @classmethod
    def with_scene(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        """The values with the scene read from its file."""
        from counterflow.scenes.reading import spelled  # shapely is slow to import

        given = [name for name in cls.scene_variables if values.get(name) is not None]
        file = read_value(cls, "scene", values["scene"])
        variables = {name: read_value(cls, name, values[name]) for name in given}
        with under("scene"):
            return {**values, "scene": spelled(file, variables)}

    def refuse_unused(self, names: tuple[str, ...], when: str) -> None:
        """Refuse any of these parameters that is not at its default."""
        for name in names:
            if getattr(self, name) != type(self).model_fields[name].default:
                raise InputError(f"this has no effect {when}. Remove it.", (name,))

    def check_scene(self) -> None:
        """Refuse a scene that these walkers cannot use, or that is past a limit."""
        from counterflow.scenes.reading import blaming
        from counterflow.scenes.resolution import nodes

        _ = self.scene_remarks  # now, since another point may be mended into the same scene
        with under("scene"), blaming(self.scene or ""):
            nodes(self.scene_settings.layout)
            if self.scene_settings.people:
                self.scene_starts()

    @abstractmethod
    def scene_starts(self) -> "list[StartPositions]":
        """Where people can stand at the start. More than fit are refused."""

    @property
    @abstractmethod
    def scene_settings(self) -> "SceneSettings":
        """What a run in the scene is asked."""

    @cached_property
    def scene_remarks(self) -> list[str]:
        """What was mended or doubted in the scene's file."""
        from counterflow.scenes.reading import last_remarks

        return last_remarks(self.scene or "")

    def range_in_scene(self, key: str, usual: tuple[float, float]) -> tuple[float, float]:
        """The least and the most of a value that a scene's groups may have of their own."""
        return self._scene.range_of(key, usual) if self.scene else usual

    def top_speed_in_scene(self, usual: float) -> float:
        """The largest desired speed of any group in any zone."""
        zones = self._scene.zones.values() if self.scene else ()
        factor = max([1, *(max(zone.factors) for zone in zones)])
        return factor * self.range_in_scene("desired_speed", (usual, usual))[1]

    def mean_speed_in_scene(self, usual: float) -> float:
        """The desired speed over everybody who comes."""
        groups = list(self._scene.groups.values()) if self.scene else []
        if not any(group.desired_speed for group in groups):
            return usual
        sizes = [g.count + g.coming(1, self.scene_settings.end) + 1e-9 for g in groups]
        return fmean([g.desired_speed.mean if g.desired_speed else usual for g in groups], sizes)

    @property
    def _scene(self) -> "Scene":
        from counterflow.scenes.scene import scene_of

        return scene_of(self.scene)

    @property
    def scene_cell(self) -> float:
        """The side of a cell, for a model that lays the floor on a lattice."""
        return 0.0

    @property
    def scene_warnings(self) -> list[str]:
        """Those that depend on how the model moves people."""
        from counterflow.scenes.doubts import closed_doors, doorways

        groups, fields = self._scene.groups.values(), type(self).model_fields
        has_preset = getattr(self, "preset", None) in ("calibrated", "general")
        idle = [
            f"{name} has no effect, since every group of the scene has its own {key}. To change "
            "that, make it a variable of the scene."
            for name, key in _REPLACED.items()
            if all(getattr(group, key) for group in groups) and not has_preset
            if name in fields and getattr(self, name) != fields[name].default
        ]
        layout = self.scene_settings.layout
        usual = getattr(self, "radius", layout.radius)
        radii = [g.radius.range[1] if g.radius else usual for g in self._scene.peopled]
        closed = closed_doors(layout, min(radii)) if any(g.radius for g in groups) else ()
        return [*doorways(layout), *closed, *idle]

    @property
    def floor_seconds(self) -> float:
        """The cost of a step on an empty floor."""
        return 0.0

    @property
    def scene_extent(self) -> tuple[float, float]:
        left, bottom, right, top = self.scene_settings.layout.scene.floor.bounds
        return right - left, top - bottom

    @property
    def scene_is_far(self) -> bool:
        """Whether the floor lies far from the origin, as one in map coordinates does."""
        return (
            bool(self.scene)
            and max(map(abs, self.scene_settings.layout.scene.floor.bounds)) > _NEAR
        )

    def resolved(self) -> dict[str, Any]:
        unused = {"warmup_time", "duration", *self.scene_variables}
        return self.model_dump(exclude=unused | (set() if self.scene else {"scene", "demand"}))
