"""Get at the content of a measured file, packed or not."""

import gzip
import io
import zlib
from pathlib import Path

from counterflow.inputs.errors import InputError
from counterflow.inputs.textfiles import read_bytes

MAX_BYTES = 500_000_000


def content(path: Path) -> bytes:
    """A file's bytes, unpacked if they are gzip."""
    raw = b"" if path.is_file() and path.stat().st_size > MAX_BYTES else read_bytes(path)
    if raw.startswith(b"\x1f\x8b"):
        try:
            raw = gzip.GzipFile(fileobj=io.BytesIO(raw)).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(
                f"{path}: the gzip file is damaged or cut short. Copy it again."
            ) from None
    if max(len(raw), path.stat().st_size) > MAX_BYTES:
        raise InputError(f"{path}: the limit is {MAX_BYTES // 10**6} MB. Keep fewer frames.")
    return raw
