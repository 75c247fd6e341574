"""The keys of a measurement, and the files that they name."""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from glob import glob
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from counterflow.config.observables import Observables, script_of
from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import Schema

FILE_KEYS = ("trajectories", "density_speed", "width_flow")
#: These programs keep the walls in a second file.
_GEOMETRY = {"Vadere": "*.scenario", "crowd:it": "*.floor"}
_NO_DATA = re.compile(r"(?i)^[.~]|^(readme|licen[cs]e)|\.(md|wkt|scenario|floor|png|jpe?g|pdf)$")


def _numbers(values: Iterable[Any]) -> list[float]:
    with suppress(TypeError, ValueError):
        if all(map(math.isfinite, numbers := [float(value) for value in values])):
            return numbers
    raise InputError("give numbers in metres: xmin, ymin, xmax, ymax, or a list of [x, y] corners.")


class Measurement(Schema):
    """A file of measured data."""

    trajectories: str | None = Field(
        None, description="a file of trajectories, a folder or a pattern"
    )
    density_speed: str | None = Field(None, description="a table in 1/m² and m/s")
    width_flow: str | None = Field(None, description="a table in m and 1/s")
    single_file: bool = Field(False, description="density_speed's density is in 1/m")
    frame_rate: float | None = Field(None, gt=0, le=1000, description="frames a second")
    unit: Literal["m", "cm", "mm", "ft", "in"] | None = Field(
        None, description="of the trajectories"
    )
    area: Any = Field(None, description="xmin, ymin, xmax, ymax in metres, or a polygon as WKT")
    frames: list[int] | None = Field(None, description="the first and the last to measure")
    columns: list[str] | None = Field(None, description="in order, such as id, frame, x, y")
    walkable: str | None = Field(None, description="the floor between the walls: WKT, or a file")
    method: Literal["classic", "voronoi"] = Field("classic", description="of density and speed")
    line: list[float] | None = Field(None, description="x1, y1, x2, y2: count who crosses it")
    direction: float | None = Field(
        None, ge=-360, le=360, description="of walking, in degrees from x"
    )
    storey: int | None = Field(None, ge=1, description="which to measure; 1 is the lowest")
    bystanders: Literal["keep", "drop"] | None = Field(None, description="those who only stand")

    observables: Observables = Field([], description="further ones: names, or Python files")

    @model_validator(mode="before")
    @classmethod
    def _floor_as_text(cls, values: Any) -> Any:
        """It may be a polygon of shapely's or of PedPy's."""
        floor = values.get("walkable") if isinstance(values, Mapping) else None
        text = getattr(getattr(floor, "polygon", floor), "wkt", None)
        return {**values, "walkable": text} if text else values

    @field_validator("area")
    @classmethod
    def _box_or_polygon(cls, area: Any) -> Any:
        if area is None or isinstance(area, str):
            return area
        if isinstance(wkt := getattr(area, "wkt", None), str):
            return wkt
        listed = list(area) if isinstance(area, Iterable) else [area]
        if listed and all(
            isinstance(corner, list | tuple) and len(corner) == 2 for corner in listed
        ):
            return "POLYGON (({}))".format(
                ", ".join(f"{x} {y}" for x, y in map(_numbers, [*listed, listed[0]]))
            )
        box = _numbers(listed)
        if not (len(box) == 4 and box[0] < box[2] and box[1] < box[3]):
            raise InputError("give xmin, ymin, xmax, ymax, each least below its largest.")
        return box

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if sum(getattr(self, key) is not None for key in FILE_KEYS) != 1:
            raise InputError(f"give exactly one of {', '.join(FILE_KEYS)}.")
        given = self.model_dump(exclude_defaults=True).keys() - set(FILE_KEYS)
        for key in sorted(
            given & {"single_file"} if self.trajectories else given - {"single_file"}
        ):
            raise InputError("this does not apply to that kind of file. Remove it.", (key,))
        if self.line is not None and (len(self.line) != 4 or self.line[:2] == self.line[2:]):
            raise InputError("give x1, y1, x2, y2 of two different points.", ("line",))
        if (named := self.columns) is not None:
            known = [name for name in named if name in ("id", "frame", "time", "x", "y", "z")]
            has_all = {"x", "y"} <= set(known) and {"frame", "time"} & set(known)
            if not has_all or len(set(known)) < len(known):
                problem = (
                    "name id, frame or time, x and y once each; any other word skips a column."
                )
                raise InputError(problem, ("columns",))
        if self.frames is not None and not (
            len(self.frames) == 2 and self.frames[0] <= self.frames[1]
        ):
            raise InputError("give the first and the last frame, in that order.", ("frames",))
        return self

    @property
    def file(self) -> str:
        return self.trajectories or self.density_speed or self.width_flow or ""

    @property
    def files(self) -> list[Path]:
        """The file, those in the folder, or those that match the pattern."""
        path = Path(self.file)
        if path.is_file():
            return [path]
        found = path.iterdir() if path.is_dir() else map(Path, glob(self.file, recursive=True))  # noqa: PTH207
        is_data = (f for f in found if f.is_file() and not _NO_DATA.search(f.name))
        return sorted(is_data) or [path]

    @property
    def inputs(self) -> list[Path]:
        """Every file that the result depends on."""
        shapes = (self.area, self.walkable)
        named = [Path(s) for s in shapes if isinstance(s, str) and not self.is_wkt(s)]
        files = self.files
        folders = {file.parent for file in files}
        found = (self.geometry_in(folder, program) for folder in folders for program in _GEOMETRY)
        scripts = map(Path, filter(None, map(script_of, self.observables)))
        return [*files, *named, *sorted(filter(None, found)), *scripts]

    @staticmethod
    def is_wkt(text: str) -> bool:
        return bool(re.match(r"(?i)\s*[a-z ]+\([\s(]*(?:[-+.\d]|polygon)[^/]*\)\s*$", text))

    @staticmethod
    def geometry_in(folder: Path, program: str) -> Path | None:
        """The file in which a program keeps the walls, if the folder has exactly one."""
        files = list(folder.glob(_GEOMETRY[program])) if program in _GEOMETRY else []
        return files[0] if len(files) == 1 else None

    @property
    def setup(self) -> str:
        return (
            "bottleneck" if self.width_flow else "single_file" if self.single_file else "corridor"
        )
