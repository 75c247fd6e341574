"""Write a file or folder under a temporary name, so that it appears whole or not at all."""

import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

#: What a killed process can leave behind.
LEFTOVERS = ".*.partial"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path, and rename it to ``path`` if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = _hidden(path)
    try:
        yield temporary
        if temporary.is_dir():
            remove(path)
        temporary.replace(path)
    finally:
        remove(temporary)


def remove(path: Path) -> None:
    """Delete a file or folder if it exists. A folder is never seen half deleted."""
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path.rename(_hidden(path)), ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text."""
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8")


def _hidden(path: Path) -> Path:
    return path.with_name(f".{uuid.uuid4().hex}.partial")
