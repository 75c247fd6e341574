"""Save figures whose names are known only once they are drawn, with their captions."""

import json
from collections.abc import Callable, Iterable
from pathlib import Path

from counterflow.atomic import replacing
from counterflow.plotting.automatic import Drawn
from counterflow.plotting.style import save
from counterflow.workflow import layout


def save_gallery(
    figures: Iterable[Drawn],
    folder: Path,
    animation: tuple[Callable[[Path], None], str] | None = None,
) -> None:
    """Replace ``folder``. An ``animation`` is a function that writes a GIF, and its caption."""
    captions = {}
    with replacing(folder) as temporary:
        temporary.mkdir()
        for stem, figure, caption in figures:
            save(figure, temporary / stem)
            captions[f"{stem}.png"] = caption
        if animation:
            write, captions["animation.gif"] = animation
            write(temporary / "animation.gif")
        (temporary / layout.CAPTION_FILE).write_text(json.dumps(captions, indent=1))
