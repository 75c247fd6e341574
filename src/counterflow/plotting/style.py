"""The one look of every figure."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import matplotlib as mpl
import xarray as xr
from matplotlib import rcsetup
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from counterflow.plotting.fonts import families
from counterflow.storage.atomic import replacing

# The colours are mostly of seaborn's palette "colorblind"; importing it takes seconds.
#: The two walking directions. Nothing else is drawn in these.
RIGHT, LEFT = "#0173b2", "#d55e00"
SERIES = ["#029e73", "#cc78bc", "#de8f05", "#56b4e9", "#ca9161", "#949494", "#332288", "#882255"]
MARKERS = "os^Dv<>p"
INK, FAINT = "0.15", "0.75"
#: Figure widths in inches: one column of a journal, and the full page.
COLUMN, PAGE = 3.6, 7.2


@contextmanager
def theme() -> Iterator[None]:
    """Draw and save inside this block."""
    logging.getLogger("fontTools").setLevel(logging.WARNING)  # PedPy turns every logger on
    settings: dict[Any, Any] = {
        "axes.prop_cycle": rcsetup.cycler(color=SERIES),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlelocation": "left",
        "axes.titlesize": 9,
        "axes.labelsize": 9,
        "axes.axisbelow": True,
        "axes.linewidth": 1,
        "font.family": families(),
        "font.size": 9.6,
        "grid.color": "0.8",
        "lines.linewidth": 1.2,
        "lines.solid_capstyle": "round",
        "patch.edgecolor": "white",
        "patch.force_edgecolor": True,
        "patch.linewidth": 0.8,
        "legend.fontsize": 8,
        "legend.title_fontsize": 8,
        "legend.frameon": False,
        "lines.markersize": 4,
        "pdf.fonttype": 42,
        "savefig.dpi": 200,
    }
    settings |= dict.fromkeys(("axes.edgecolor", "axes.labelcolor", "text.color"), INK)
    ticks = {"color": INK, "labelsize": 8.8, "major.size": 4.8, "minor.size": 3.2}
    ticks |= {"major.width": 1, "minor.width": 0.8}
    settings |= {f"{axis}tick.{name}": value for axis in "xy" for name, value in ticks.items()}
    with mpl.rc_context(settings):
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
    if engine := figure.get_layout_engine():
        # Solved here, once. savefig would draw the figure an extra time for each file.
        figure.set_dpi(mpl.rcParams["savefig.dpi"])
        FigureCanvasAgg(figure)
        engine.execute(figure)
        figure.set_layout_engine(None)
    for kind, metadata in (("png", {}), ("pdf", {"CreationDate": None})):
        paths.append(stem.with_name(f"{stem.name}.{kind}"))
        with replacing(paths[-1]) as temporary:
            figure.savefig(temporary, format=kind, metadata=metadata)
    return paths
