"""The values that the study ``crowds`` fits to each built-in model.

They are data and not code: a run is defined by the values themselves, so new ones cannot meet old
runs, and leave a model's other runs alone.
"""

import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

from counterflow.inputs.errors import InputError
from counterflow.inputs.validation import read_value
from counterflow.models.parameters import Parameters, parameter


@cache
def _presets() -> dict[str, dict[str, dict[str, Any]]]:
    return json.loads(Path(__file__).with_name("presets.json").read_bytes())


def preset(model: str, name: str) -> dict[str, Any]:
    """The ``parameters``, the ``targets`` of their fit, and the ``scale`` if not in metres."""
    return _presets()[name][model]


def calibrated(model: str) -> dict[str, Any]:
    return preset(model, "calibrated")


def fitted_to(schema: type[Parameters], name: object) -> list[str]:
    """The targets behind a model's preset; none for the default, or for a parameter of its own."""
    if not issubclass(schema, WithPresets) or name in (None, "default"):
        return []
    return list(preset(schema.preset_of, str(name))["targets"])


class WithPresets(Parameters):
    """Parameters whose defaults can be exchanged for the fitted values."""

    preset: Literal["default", "calibrated"] = parameter(
        "default",
        "preset",
        meaning="whether parameters that are not given take their defaults, or the fitted values",
        exclude=True,
    )

    preset_of: ClassVar[str]

    @classmethod
    def model_validate(cls, obj: Any, **options: Any) -> Self:
        """The preset is filled in before any validator, since those read the time step."""
        given = obj.get("preset") if isinstance(obj, Mapping) else None
        if given is not None and (name := read_value(cls, "preset", given)) != "default":
            fitted = preset(cls.preset_of, name)
            values = dict(fitted["parameters"])
            for key in values.keys() & set(getattr(cls, "scene_variables", ())):
                problem = f"it sets {key}, which is also a variable of the scene. Rename that."
                raise InputError(problem, ("preset",))
            if obj.get("scene") is not None and (scale := fitted.get("scale")):
                size = obj.get("cell_size") or scale["metres"]
                # Other cells keep the fitted speed.
                step = scale["seconds"] * (read_value(cls, "cell_size", size) / scale["metres"])
                values |= {"cell_size": size, "step_time": step}
            obj = values | {name: value for name, value in obj.items() if value is not None}
        return super().model_validate(obj, **options)
