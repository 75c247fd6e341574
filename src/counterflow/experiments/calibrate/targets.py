"""The rows that a model is fitted to: each a set-up, and the values wanted there."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from counterflow.inputs.csvfile import read_rows
from counterflow.inputs.errors import InputError, unknown
from counterflow.models.contract import Model
from counterflow.real_crowds.runs import CORRIDORS, real_runs
from counterflow.storage.paths import PACKAGE

if TYPE_CHECKING:
    from counterflow.runs.supply import Probe

MAX_ROWS = 200
MEASURED_RUNS = PACKAGE / "trajectories/measured_runs.csv"
#: Every model can be given these; see ``Parameters.for_corridor``.
CORRIDOR = ("width", "density", "right_fraction")
_LABELS = ("run", "name", "file")
_NOTES = ("note", "notes", "remark", "remarks", "comment", "comments")
_TOTALS = ("total", "totals", "sum", "mean", "average")
_HEADING = re.compile(r"(?s)(.*?)\s*(?:\[(.*)\]|\((.*)\))?")
_METRIC = {"width": "m", "length": "m", "density": "1/m²", "speed": "m/s", "flux": "1/(m s)"}
#: A long table of density and speed is pooled into so many classes of density.
_CLASSES = 12

Records = Mapping[str, Mapping[str, Any]]


class Arrangement(Protocol):
    """A real run that brings its own floor, and its own way of measuring in metres and seconds.

    ``units`` has the ``metres`` and ``seconds`` of a model that is not in those.
    """

    def settings(
        self, model: Model, values: Mapping[str, Any], units: Mapping[str, Any]
    ) -> dict[str, Any]:
        """The model's ``values``, with all that sets this run up."""

    def probe(self, units: Mapping[str, Any]) -> "Probe": ...


@dataclass(frozen=True)
class Target:
    """``window`` is the length of corridor in which lane order was measured; 0 is all of it."""

    place: str
    label: str
    setup: dict[str, Any]
    wanted: dict[str, float]
    window: float = 0
    #: It takes the place of the ``setup``.
    arrangement: Arrangement | None = None
    #: How much the row counts beside the others.
    weight: float = 1


def records_of(targets: object) -> Records:
    """The rows of a file, of the shipped table or of a table in memory, by where each stands."""
    if targets == CORRIDORS and not Path(CORRIDORS).is_file():
        return _shipped()
    if isinstance(targets, str):
        return {f"{targets}, line {n}": row for n, row in read_rows(Path(targets)).items()}
    if isinstance(targets, Mapping):
        columns = [c if isinstance(c, list) else [c] for c in targets.values()]
        if len({len(column) for column in columns}) > 1:
            raise InputError("the columns differ in length. Give each a value for every row.")
        targets = [dict(zip(targets, row, strict=True)) for row in zip(*columns, strict=True)]
    if not (isinstance(targets, list) and all(isinstance(row, Mapping) for row in targets)):
        raise InputError("give a CSV file, or a list of rows such as {density: 1, flux: 1.2}.")
    return {f"row {number}": row for number, row in enumerate(targets, 1)}


def read_targets(model: Model, records: Records, measured: bool, metric: bool) -> list[Target]:
    """Of what is ``measured``, a model is asked for only the observables that it has."""
    if not 0 < len(records) <= MAX_ROWS:
        raise InputError(f"there are {len(records):,} rows. Give between 1 and {MAX_ROWS}.")
    found = []
    for number, (place, record) in enumerate(records.items(), 1):
        cells = {
            str(heading): cell
            for heading, cell in record.items()
            if cell is not None and cell == cell and cell != ""
            if str(heading).strip().lower() not in _NOTES
            if not (measured and heading == "lane_order" and heading not in model.observables)
        }
        try:
            found.append(_target(model, place, f"row {number}", cells, metric))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    if not measured:
        _check_table(found)
    return found


def _check_table(rows: list[Target]) -> None:
    """Refuse a row of totals, and a gap in a set-up, which would silently get the default."""
    for row in rows:
        if row.label.strip(" :").lower() in _TOTALS:
            raise InputError(f"{row.place}: '{row.label}' sums up other rows. Remove this row.")
        for other in rows:
            if row.setup.keys() < other.setup.keys():
                name = next(name for name in other.setup if name not in row.setup)
                raise InputError(
                    f"{row.place}: {name} is empty, but other rows give it. Fill it in."
                )


def _target(model: Model, place: str, label: str, cells: dict[str, Any], metric: bool) -> Target:
    parameters = [*model.parameters.model_fields, *CORRIDOR]
    setup: dict[str, Any] = {}
    wanted, window = {}, 0.0
    for heading, cell in cells.items():
        name = _column(model, heading, [*parameters, *model.observables, "window"], metric)
        if name in setup or name in wanted:
            raise InputError(f"two columns mean {name}. Remove one.")
        if name in model.parameters.file_parameters:
            raise InputError(
                "all rows share one file. Give it as a parameter, not a column.", (name,)
            )
        if name in parameters:
            setup[name] = _number(name, cell) if name in CORRIDOR else cell
        elif name in model.observables:
            wanted[name] = _number(name, cell)
        elif name == "window":
            window = max(_number(name, cell), 0)
        else:
            label = str(cell)
    if not wanted:
        names = ", ".join(model.observables)
        raise InputError(f"nothing is wanted in this row. Give it a value for one of {names}.")
    return Target(place, label, setup, wanted, window)


def _column(model: Model, heading: str, known: list[str], metric: bool) -> str:
    """The name behind a heading. A unit that it states must be the one that is assumed."""
    match = _HEADING.fullmatch(heading.strip())
    assert match
    names = {name.lower(): name for name in [*_LABELS, *known]} | {"forward_flow": "flux"}
    written = re.sub(r"[\s-]+", "_", match[1]).lower()
    if (name := names.get(written)) not in [*_LABELS, *known]:
        hint = " Flow along the walkers' way is flux." if written == "flow" else ""
        raise InputError(unknown("column", match[1], dict.fromkeys([*known, "run"])) + hint)
    assert name
    if name in model.observables:
        own = model.observables[name].units
    else:
        own = (
            model.parameters.labels(name)["units"] if name in model.parameters.model_fields else ""
        )
    assumed = _METRIC.get(name, "" if model.length_unit != "m" else own) if metric else own
    stated = match[2] or match[3]
    if stated and assumed not in ("", "1") and _bare(stated) != _bare(assumed):
        hint = "" if metric else " To work in metres, give a scale, or free metres and seconds."
        raise InputError(f"'{heading}' must be in {assumed}. Convert it.{hint}")
    return name


def _bare(unit: str) -> str:
    text = re.sub(r"[\s()^·*]", "", unit.lower().replace("²", "2").replace("m/s", "m/ s"))
    return re.sub(r"^(1|p|ped)/", "/", text).replace("m-2", "/m2").replace("/m/s", "/ms")


def _number(name: str, cell: Any) -> float:
    try:
        if math.isfinite(number := float(cell)):
            return number
    except (TypeError, ValueError):
        pass
    raise InputError(f"'{cell}' is not a number. Mend this cell.", (name,))


def _shipped() -> Records:
    return {
        f"the run {run.name}": _corridor(
            run.corridor | run.measured, run.measured["flux"], run.name
        )
        for run in real_runs()
        if run.corridor
    }


def _corridor(run: Mapping[str, Any], flux: Any, label: str) -> dict[str, Any]:
    own = {name: run.get(name) for name in (*CORRIDOR, "lane_order", "window")}
    if not 0.05 < float(own["right_fraction"] or 0) < 0.95:  # a stray walker makes no lane
        own |= {"right_fraction": 1, "lane_order": None}
    return own | {"flux": flux, "run": label}


def measured_records(
    rows: Iterable[Mapping[str, Any]], door: tuple[str, str] | None, own: Iterable[str]
) -> Records:
    """From the rows of a measurement. ``door`` names a scene's variable and the flow past it.

    ``own`` are the user's observables, which trajectories give beside the usual ones.
    """
    records: dict[str, dict[str, Any]] = {}
    tables: dict[str, list[Mapping[str, Any]]] = {}
    for row in rows:
        if "forward_flow" in row:
            usual = _corridor(row, row["forward_flow"], Path(row["file"]).stem)
            records[row["file"]] = usual | {name: row.get(name) for name in own}
        else:
            tables.setdefault(row["file"], []).append(row)
    for file, points in tables.items():
        axis, names = ("width", door) if door else ("density", ("density", "flux"))
        points.sort(key=lambda point: point[axis])
        size = math.ceil(len(points) / _CLASSES) if len(points) > 2 * _CLASSES else 1
        for start in range(0, len(points), size):
            pool = points[start : start + size]
            means = (sum(point[key] for point in pool) / len(pool) for key in (axis, "flow"))
            record = dict(zip(names, means, strict=True))
            records[f"{file}, point {start // size + 1}"] = record | {"run": Path(file).stem}
    return records
