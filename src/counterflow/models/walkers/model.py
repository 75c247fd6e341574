"""Make a model from parameters and a few equations."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

from counterflow.inputs.errors import InputError
from counterflow.models.contract import RESERVED, Model, Observable, Simulation
from counterflow.models.in_scene.model import in_scenes
from counterflow.models.observables import LANE_ORDER
from counterflow.models.walkers.names import ME, OTHER, STRIPES
from counterflow.models.walkers.parameters import WalkerParameters
from counterflow.plotting.floor_plan import FloorPlan

Function = Callable[..., Any]

_OF_STRIPES = (
    Observable("stripe order", steady=True, most=1),
    Observable("angle from the bisector to the stripes", "°", least=0, most=180),
    Observable("alignment of the stripes", least=-1, most=1, drawn=False),
    Observable("stripe spacing", "m", least=0),
)


def walker_model(
    name: str,
    parameters: type[WalkerParameters],
    push: Function,
    move: Function,
    *,
    wall: Function | None = None,
    pace: Function | None = None,
    own: Mapping[str, float | Function] | None = None,
    description: str = "",
) -> Model:
    """A two-dimensional model in metres and seconds, on the engine of the built-in ones.

    ``push(p, me, other)`` gives the x and y of what one other walker does to ``me``, and ``wall``
    the same for a wall, if that differs. ``move(p, me, felt)`` turns their sum into the new
    velocity. With ``pace(p, me, gap)``, ``move`` gives only the heading, and ``pace`` the speed for
    the free distance along it.

    ``own`` names values that each walker keeps from step to step. Each starts as a number, or as
    what a function of ``(p, me)`` gives. ``move`` and ``pace`` can assign to them.
    """
    if not (isinstance(parameters, type) and issubclass(parameters, WalkerParameters)):
        raise InputError("the parameters must extend counterflow.WalkerParameters.")
    model, starts = described(name, parameters, description), dict(own or {})
    taken = {
        *ME,
        *OTHER,
        *("normal", "id", "extent", "origin", "area", "region", "pairs", "within", "whole"),
        *("memory", "part", "wrapped"),  # an observable's state has these
        "walker_group",
        "walker_number",
        "walker_radius",
        *model.observables,
    }
    for value, first in starts.items():
        if not (isinstance(value, str) and value.isidentifier()) or value.startswith("_"):
            raise InputError(f"own: {value!r} is no name. Use letters, digits and _.")
        if value in taken or value in parameters.model_fields or RESERVED.fullmatch(value):
            raise InputError(f"own: the name '{value}' is taken. Choose another.")
        if not (isinstance(first, Real) or callable(first)):
            raise InputError(f"own: start '{value}' as a number, or by a function of (p, me).")

    def simulation(values: WalkerParameters, keys: Any) -> Simulation:
        from counterflow.models.walkers.engine.equations import Equations
        from counterflow.models.walkers.runs import start_run  # numba is slow to import

        return start_run(Equations(push, move, wall, pace, starts), values, keys)

    details = {**model.details, **{value: Observable(value.replace("_", " ")) for value in starts}}
    return replace(model, simulation=simulation, details=details, code=(__name__,))


def described(name: str, parameters: type[WalkerParameters], description: str) -> Model:
    """The model whose equations are in the module ``equations`` of its folder."""
    return Model(
        name=name,
        description=description,
        parameters=parameters,
        simulation=f"counterflow.models.{name}.equations:start",
        observables={
            "speed": Observable("speed", "m/s", steady=True, least=0),
            "flux": Observable("flux", "1/(m s)", least=0),
            "lane_order": LANE_ORDER,
            **{
                stripes: observable
                for stripes, observable in zip(STRIPES, _OF_STRIPES, strict=True)
                if stripes not in parameters.model_fields
            },
        },
        details={f"v{axis}": Observable(f"velocity along {axis}", "m/s") for axis in "xy"},
        length_unit="m",
        step_seconds=lambda p: 2e-7 + 8e-9 * p.pedestrians + 7e-10 * p.pairs,
        memory_bytes=lambda p: 300.0 * p.pedestrians + 6 * p.pairs,
        floor_plan=_floor_plan,
        in_scenes=in_scenes,
    )


def _floor_plan(p: WalkerParameters) -> FloorPlan:
    options, groups = p.engine_options, ("right-movers", "left-movers")
    if options.is_torus:
        groups = "along x", "at the crossing angle"
    walls = tuple(((0.0, y), (p.length, y)) for y in (0.0, p.width) if options.boundary == "walls")
    return FloorPlan(
        (0, 0, *p.extent), (), walls, p.radius, p.dt, groups, is_torus=options.is_torus
    )
