"""Save a folder of figures with their captions."""

from collections.abc import Callable, Iterable
from pathlib import Path

from matplotlib.figure import Figure

from counterflow.plotting.style import save, theme
from counterflow.storage import layout
from counterflow.workflow.products import write_captions


def save_gallery(
    figures: Iterable[tuple[str, Figure, str]],
    name: str,
    animation: tuple[Callable[[Path], None], str] | None = None,
) -> list[Path]:
    """Draw and save each (stem, figure, caption), and return the paths.

    An ``animation`` is a function that writes a GIF, and its caption.
    """
    folder, captions, paths = layout.FIGURES / name, {}, []
    with theme():
        for stem, figure, caption in figures:
            paths += save(figure, folder / stem)
            captions[f"{stem}.png"] = caption
            print(f"drew {stem}")
        if animation:
            write, captions["animation.gif"] = animation
            paths.append(folder / "animation.gif")
            write(paths[-1])
    return [*paths, write_captions(captions, name)]
