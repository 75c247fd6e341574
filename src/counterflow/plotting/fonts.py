"""Make the font quick to embed.

Each PDF gets its own subset of DejaVu Sans, and cutting one from all of its 6000 glyphs takes a
third of a figure's time. So matplotlib is given a copy with just the usual ones, and turns to the
whole font for any other.
"""

from dataclasses import replace
from functools import cache
from pathlib import Path

import matplotlib as mpl
from matplotlib import font_manager

from counterflow.storage.atomic import replacing
from counterflow.storage.cache import cache_folder

_FAMILY, _WHOLE = "DejaVu Sans", "DejaVu Sans whole"
#: Latin, accents, Greek, punctuation, indices, arrows and mathematical signs.
_USUAL = (
    (0x20, 0x180),
    (0x300, 0x310),
    (0x391, 0x3F6),
    (0x2010, 0x208F),
    (0x2190, 0x2196),
    (0x2200, 0x226C),
)


def whole_font(name: str = "DejaVuSans") -> Path:
    """The file of a font that comes with matplotlib."""
    return Path(mpl.get_data_path(), "fonts/ttf", f"{name}.ttf")


@cache
def families() -> list[str]:
    """The value for ``font.family``."""
    known = font_manager.fontManager.ttflist
    for style, name in (("normal", "DejaVuSans"), ("oblique", "DejaVuSans-Oblique")):
        whole = whole_font(name)
        entry = font_manager.FontEntry(
            str(whole), name=_FAMILY, style=style, weight=400, size="scalable"
        )
        part = cache_folder(f"fonts-{mpl.__version__}") / f"{style}.ttf"
        if not part.exists():
            _cut(whole, part)
        known[:0] = [replace(entry, fname=str(part)), replace(entry, name=_WHOLE)]
    return [_FAMILY, _WHOLE]


def _cut(whole: Path, part: Path) -> None:
    from fontTools import subset, ttLib

    options = subset.Options(
        layout_features=["kern"], legacy_kern=True, glyph_names=True, notdef_outline=True
    )
    options.drop_tables += ["FFTM", "MATH"]
    font, cutter = ttLib.TTFont(whole, recalcTimestamp=False), subset.Subsetter(options)
    cutter.populate(unicodes=[code for span in _USUAL for code in range(*span)])
    cutter.subset(font)
    font["name"].setName(f"Usual{font['name'].getDebugName(6)}", 6, 3, 1, 0x409)
    with replacing(part) as temporary:
        font.save(temporary)
