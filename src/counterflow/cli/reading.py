"""The options that say how a file of trajectories is read."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from counterflow.inputs.errors import InputError

Four = tuple[float, float, float, float] | None

File = Annotated[
    Path, Argument(help="A file of trajectories, or a folder with one for each person.")
]
FrameRate = Annotated[
    str | None, Option(metavar="FPS", help="Frames a second, if the file does not say.")
]
Unit = Annotated[
    str | None,
    Option(metavar="m|cm|mm|ft|in", help="The unit of x and y, if the file does not say."),
]
Columns = Annotated[
    str | None, Option(metavar="A,B,...", help="The columns in order, such as frame,id,x,y.")
]
Polygon = Annotated[
    str | None, Option(metavar="WKT|FILE", help="An area of any shape, in place of --area.")
]
Walkable = Annotated[
    str | None, Option(metavar="WKT|FILE", help="The floor between the walls, in metres.")
]
Direction = Annotated[
    str | None,
    Option(metavar="DEGREES", help="The direction of walking, measured from the x axis."),
]
Storey = Annotated[
    str | None, Option(metavar="N", help="Measure only this storey, where 1 is the lowest.")
]
Observables = Annotated[
    list[str] | None,
    Option(metavar="NAME|FILE", help="A further observable, or a Python file of your own."),
]


def area_of(box: Four, polygon: str | None) -> Four | str:
    """The one of the two that is given."""
    if box and polygon:
        raise InputError("give --area or --polygon, not both.")
    return box or polygon


def columns_of(text: str | None) -> list[str] | None:
    """Their names, from a list with commas."""
    return [name.strip().lower() for name in text.split(",")] if text else None
