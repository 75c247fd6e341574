"""The colours. The plan reads them too, so this imports no matplotlib."""

from collections.abc import Iterable, Sequence

# They are mostly of seaborn's palette "colorblind"; importing it takes seconds.
#: The two walking directions. Nothing else is drawn in these.
RIGHT, LEFT = "#0173b2", "#d55e00"
SERIES = ["#029e73", "#cc78bc", "#de8f05", "#56b4e9", "#ca9161", "#949494", "#332288", "#882255"]
INK, FAINT = "0.15", "0.75"

#: The sources' names for one state of a crowd share its colour.
PHASES = {
    "lanes": SERIES[0],
    **dict.fromkeys(("jammed", "block", "locked"), SERIES[1]),
    **dict.fromkeys(("flowing", "normal"), SERIES[2]),
    "transverse": SERIES[3],
    "homogeneous": SERIES[4],
    "irregular": SERIES[5],
    "longitudinal": SERIES[6],
}
_SPARE = ["#999933", "#44aa99", "#aa4499", "#117733"]
_FOR_OTHER_PHASES = [*SERIES[:2:-1], *_SPARE, *SERIES[:3]]


def colours_besides(taken: Sequence[str]) -> list[str]:
    """Colours for curves, with those that are taken last."""
    preferred = [SERIES[k] for k in (6, 3, 7, 4, 5)] + _SPARE + SERIES[:3]
    return sorted(preferred, key=lambda colour: colour in taken)


def assign_colours(experiments: Iterable[Sequence[str]]) -> dict[str, str]:
    """One colour for each name among the experiments' phases.

    Two phases of one experiment differ in colour, as long as the colours last.
    """
    groups = list(experiments)
    names = dict.fromkeys(name for group in groups for name in group)
    colours: dict[str, str] = {}
    for name in [*(n for n in PHASES if n in names), *(n for n in names if n not in PHASES)]:
        beside = {colours.get(other) for group in groups if name in group for other in group}
        if name in PHASES and PHASES[name] not in beside:
            colours[name] = PHASES[name]
        else:
            used = list(colours.values())
            colours[name] = min(_FOR_OTHER_PHASES, key=lambda c: (c in beside, used.count(c)))
    return colours
