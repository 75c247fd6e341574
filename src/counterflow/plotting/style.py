"""The one look of every figure."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import matplotlib as mpl
import seaborn as sns
import xarray as xr
from matplotlib import rcsetup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from counterflow.storage.atomic import replacing

_COLOURS = sns.color_palette("colorblind").as_hex()
#: The two walking directions. Nothing else is drawn in these.
RIGHT, LEFT = _COLOURS[0], _COLOURS[3]
SERIES = [_COLOURS[k] for k in (2, 4, 1, 9, 5, 7)] + ["#332288", "#882255"]
MARKERS = "os^Dv<>p"
INK, FAINT = "0.15", "0.75"
#: Figure widths in inches: one column of a journal, and the full page.
COLUMN, PAGE = 3.6, 7.2


@contextmanager
def theme() -> Iterator[None]:
    """Draw and save inside this block."""
    settings = {
        "axes.prop_cycle": rcsetup.cycler(color=SERIES),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlelocation": "left",
        "axes.titlesize": 9,
        "axes.labelsize": 9,
        "font.family": "DejaVu Sans",
        "legend.fontsize": 8,
        "legend.title_fontsize": 8,
        "legend.frameon": False,
        "lines.markersize": 4,
        "pdf.fonttype": 42,
        "savefig.dpi": 200,
    }
    with mpl.rc_context(sns.axes_style("ticks") | sns.plotting_context("paper") | settings):
        yield


def panels(
    rows: int = 1, columns: int = 1, *, height: float = 2.8, width: float = 0, **options: Any
) -> tuple[Figure, list[Axes]]:
    """A figure and its axes in reading order. ``height`` is that of one row, in inches."""
    size = (width or (COLUMN if columns == 1 else PAGE), height * rows)
    figure = Figure(figsize=size, layout="constrained")
    figure.set_layout_engine("constrained", w_pad=0.07, h_pad=0.06)
    return figure, list(figure.subplots(rows, columns, squeeze=False, **options).flat)


def title(ax: Axes, index: int, text: str = "") -> None:
    """Letter a panel."""
    ax.set_title(f"({ascii_lowercase[index]}) {text}")


def legend_below(figure: Figure, columns: int = 4) -> None:
    """One legend for all panels, clear of the data."""
    entries = {
        label: handle
        for ax in figure.axes
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
    }
    if entries:
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


def label(quantity: xr.DataArray) -> str:
    """An axis label from a variable's name, symbol and units."""
    attributes = quantity.attrs
    text = plain(str(attributes.get("long_name", quantity.name)))
    if symbol := attributes.get("symbol"):
        text += f" ${symbol}$"
    units = attributes.get("units", "1")
    return text if units == "1" else f"{text} [{plain(units)}]"


def plain(text: str) -> str:
    """Text that matplotlib will not read as mathematics."""
    return text.replace("$", r"\$")


def save(figure: Figure, stem: Path) -> list[Path]:
    """Write the PNG and the PDF, and return their paths. The same figure gives the same bytes."""
    paths = []
    for kind, metadata in (("png", {}), ("pdf", {"CreationDate": None})):
        paths.append(stem.with_name(f"{stem.name}.{kind}"))
        with replacing(paths[-1]) as temporary:
            figure.savefig(temporary, format=kind, metadata=metadata)
        figure.set_layout_engine("none")  # the layout is solved; once is enough
    return paths
