"""Put a crowd, its lists and a model's compiled equations together."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy import float32

from counterflow.inputs.errors import InputError
from counterflow.kernels.compiler import helper
from counterflow.kernels.formulas.control import OUT_OF_BOUNDS
from counterflow.kernels.formulas.programs import call, compiled, table_of
from counterflow.models.walkers.engine import crowd as c
from counterflow.models.walkers.engine.equations import Equations, formulas_of
from counterflow.models.walkers.engine.neighbours import RECORD, Lists, relist, widened
from counterflow.models.walkers.engine.step import Design, Numbers, greet, step
from counterflow.models.walkers.parameters import WalkerParameters

#: How ``take_step`` has ended.
STEPPED, DONE, UNPREPARED, NO_ROOM, BLOWN_UP, BAD_INDEX = range(6)
#: A row of ``programs``: the number of parts for which it is, the address of the arguments, and
#: the addresses of the code.
_PARTS, _TABLE, _GREET, _RELIST, _STEP = range(5)
#: Steps of so many different numbers of parts are kept ready.
_READY = 256


@helper
def take_step(counts: np.ndarray, programs: np.ndarray, last: int) -> int:
    """Take all parts of the next step, unless ``last`` steps are taken."""
    while True:
        row = counts[c.PARTS] % _READY
        table = programs[row, _TABLE]
        if programs[row, _PARTS] != counts[c.PARTS]:
            return UNPREPARED
        if counts[c.NEWCOMERS] and programs[row, _GREET]:
            call(programs[row, _GREET], table)
        if counts[c.STEP] >= last:
            return DONE
        is_listed = counts[c.IS_LISTED]
        outcome = call(programs[row, _STEP if is_listed else _RELIST], table)
        if outcome <= 0:
            return BAD_INDEX if outcome == OUT_OF_BOUNDS else BLOWN_UP if is_listed else NO_ROOM
        if is_listed and counts[c.PART] == 0:
            return STEPPED


class Engine:
    """A crowd that walks by some equations, on a floor whose coordinates count from ``origin``.

    ``walk(crowd, programs, setting, last, measure)`` is a kernel that calls ``take_step`` for as
    long as that gives STEPPED, and sees to the setting in between.
    """

    def __init__(
        self,
        equations: Equations,
        parameters: WalkerParameters,
        crowd: c.Crowd,
        lists: Lists,
        setting: Any,
        walk: Callable[..., int],
        origin: tuple[float, float] = (0.0, 0.0),
    ) -> None:
        self.equations, self.crowd, self.setting = equations, crowd, setting
        self._parameters, self._walk, self._origin = parameters, walk, origin
        smallest, largest = parameters.extreme_radii
        self._radii_differ = not smallest == largest == parameters.radius
        farthest = parameters.impossible_speed * parameters.dt + parameters.clearance_at(largest)
        self.lists = lists._replace(wall_reach=max(lists.reach, farthest))
        self._records = np.zeros((0, 0), float32)
        self._programs = np.zeros((_READY, 5), np.int64)
        #: What the addresses in each row of the programs point to.
        self._held: dict[int, Any] = {}
        self._prepare(1)
        if equations.own:
            self.advance(0, False)

    def advance(self, steps: int, measure: bool) -> None:
        last = int(self.crowd.counts[c.STEP]) + steps
        while (
            ended := self._walk(self.crowd, self._programs, self.setting, last, measure)
        ) != DONE:
            if ended == BAD_INDEX:
                raise IndexError("an index of the walkers' engine is out of bounds")
            if ended == BLOWN_UP:
                raise self._blown_up()
            if ended == NO_ROOM:
                self.lists, self._programs[:] = widened(self.lists), 0
            self._prepare(int(self.crowd.counts[c.PARTS]))

    def described(self) -> tuple[tuple[np.ndarray, ...], dict[str, np.ndarray]]:
        """Each walker's name, group, x and y, and all else that a snapshot holds of them."""
        planes = {"vx": c.VX, "vy": c.VY}
        planes |= {"walker_radius": c.RADIUS} if self._radii_differ else {}
        planes |= {name: c.OWN + k for k, name in enumerate(self.equations.own)}
        slots = c.by_name(self.crowd)
        details = {name: self.crowd.real[k].take(slots).astype(float) for name, k in planes.items()}
        return c.present(self.crowd, slots), details

    def _prepare(self, parts: int) -> None:
        p, dt = self._parameters, float32(float(float32(self._parameters.dt)) / parts)
        formulas, constants = formulas_of(self.equations, p, float(dt))
        self._is_noisy = any(name.startswith("normal") for name in formulas.reads)
        is_narrow = p.width <= 2 * max(self.lists.wall_reach, p.clearance + p.veering) + 0.01
        in_file = p.engine_options.is_single_file
        corridor_walls = 1 + is_narrow if p.periodic == (True, False) and not in_file else 0
        design = Design(
            formulas,
            radii_differ=self._radii_differ,
            in_file=in_file,
            wavers=p.noise != 0 and not in_file,
            keeps_a_side=p.keep_right != 0 and not in_file,
            veers=p.veering > 0,
            eases=p.wall_stride > 0,
            corridor_walls=corridor_walls,
            has_parts=p.parts_a_metre > 0,
        )
        shared = ("radius", "clearance", "noise", "keep_right", "veering", "wall_stride")
        numbers = Numbers(
            dt=dt,
            clearance_a_radius=float32(p.clearance_at(1) - p.clearance_at(0)),
            origin=(float(self._origin[0]), float(self._origin[1])),
            constants=tuple(np.array(constants).clip(-3e38, 3e38).astype(float32)),
            **{n: float32(getattr(p, n)) for n in (*shared, "parts_a_metre", "impossible_speed")},
        )
        if len(self._records) < (count := len(design.fields.records)):
            self._records = np.zeros((count, RECORD * self.crowd.pitch), float32)
        arguments = self.crowd, self.lists, self._records, numbers
        table = table_of(arguments)
        self._held[parts % _READY] = arguments, table
        self._programs[parts % _READY] = (
            parts,
            table.ctypes.data,
            compiled(greet, arguments, formulas) if formulas.own else 0,
            compiled(relist, arguments[:2], p.periodic, corridor_walls),
            compiled(step, arguments, design),
        )

    def _blown_up(self) -> InputError:
        dt, when = self._parameters.dt, self.crowd.counts[c.STEP] * self._parameters.dt
        if np.isnan(self.crowd.real[c.VX : c.VY + 1]).any():
            return InputError(
                f"after {when:.3g} s the equations gave a velocity that is not a number. Look for "
                "a division by 0, or a root, power or logarithm of a negative number."
            )
        limit = self._parameters.impossible_speed
        return InputError(
            f"the run blew up after {when:.3g} s: the step of {dt:g} s is too long for these "
            f"forces. Try {dt / 2:g} or less."
            + self._is_noisy
            * f" If random forces may reach {limit:g} m/s, raise impossible_speed.",
            ("dt",),
        )
