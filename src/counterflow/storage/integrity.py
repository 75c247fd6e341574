"""Tell a whole store from a damaged one. zarr itself reads a missing chunk as NaN or 0.

A store's root ``zarr.json`` lists the size and CRC-32 of each of its other files.
"""

import json
import zlib
from pathlib import Path
from typing import Any

from counterflow.inputs.errors import InputError

FORMAT_VERSION = 1
ROOT_FILE = "zarr.json"


class DamagedStoreError(InputError):
    """A store that is not as it was written."""

    def __init__(self, store: Path, fault: str) -> None:
        super().__init__(f"{store} is damaged: {fault}. Delete it and run snakemake again.")


def seal(store: Path) -> None:
    """Add the list of files to a store that has just been written."""
    root = json.loads((store / ROOT_FILE).read_bytes())
    files = (file for file in sorted(store.rglob("*")) if file.is_file())
    listing = {
        file.relative_to(store).as_posix(): [file.stat().st_size, zlib.crc32(file.read_bytes())]
        for file in files
        if file != store / ROOT_FILE
    }
    root["attributes"]["checksums"] = json.dumps(listing)
    (store / ROOT_FILE).write_text(json.dumps(root))


def checked_attributes(store: Path, *, contents: bool) -> dict[str, Any]:
    """A store's attributes, once the sizes of its files, and maybe their contents, are checked."""
    name = ROOT_FILE
    try:
        attributes = json.loads((store / name).read_bytes())["attributes"]
        version = attributes["format_version"]
        listing = json.loads(attributes["checksums"]) if version <= FORMAT_VERSION else {}
        for name, (size, crc) in listing.items():
            file = store / name
            if file.stat().st_size != size or (contents and zlib.crc32(file.read_bytes()) != crc):
                raise ValueError(name)
    except (FileNotFoundError, NotADirectoryError):
        raise DamagedStoreError(store, f"{name} is missing") from None
    except (ValueError, KeyError, TypeError):
        raise DamagedStoreError(store, f"{name} is cut short or altered") from None
    except OSError as error:
        raise InputError(f"{store / name} cannot be read: {error.strerror}.") from None
    if version > FORMAT_VERSION:
        raise InputError(f"{store} has the newer format {version}. Upgrade counterflow.")
    return attributes
