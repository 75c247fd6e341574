"""Decide from content whether a step's outputs are current.

A step's key hashes all that it depends on. When the step is done it leaves a stamp named after
that key, which lists the files it wrote. The stamp is one of the step's outputs, so a changed key
is a missing file to Snakemake, whatever has become of its own metadata and the files' times.
"""

import json
from collections.abc import Collection, Iterable
from pathlib import Path

from counterflow.atomic import remove, write_text
from counterflow.workflow.layout import RESULTS, STAMPS


def wanted(step: str, key: str) -> Path:
    """The stamp to ask for: one that exists only if the outputs are current and whole."""
    existing = sorted(STAMPS.glob(f"{step}.{key}.*"))
    for stamp in existing:
        if _is_intact(stamp):
            return stamp
    attempts = (STAMPS / f"{step}.{key}.{n}" for n in range(len(existing) + 1))
    return next(stamp for stamp in attempts if stamp not in existing)


def revoke(step: str) -> None:
    """Remove a step's stamps. This comes before any change to its outputs."""
    for stamp in STAMPS.glob(f"{step}.*"):
        stamp.unlink(missing_ok=True)


def grant(stamp: Path, outputs: Iterable[str]) -> None:
    """Record that ``outputs`` are finished."""
    roots = [Path(output) for output in outputs]
    files = (file for root in roots for file in (root, *root.rglob("*")) if file.is_file())
    sizes = {str(file): file.stat().st_size for file in files if not file.name.startswith(".")}
    write_text(stamp, json.dumps({"outputs": list(map(str, roots)), "sizes": sizes}))


def retire_all_but(steps: Collection[str]) -> None:
    """Delete what was made by steps that the present config no longer has."""
    for stamp in STAMPS.glob("[!.]*"):
        if stamp.name.split(".")[0] not in steps:
            for output in map(Path, _content(stamp).get("outputs", ())):
                if output.parts[:1] == RESULTS.parts and ".." not in output.parts:
                    remove(output)
            stamp.unlink()


def _content(stamp: Path) -> dict:
    try:
        return dict(json.loads(stamp.read_bytes()))
    except (OSError, ValueError):
        return {}


def _is_intact(stamp: Path) -> bool:
    try:
        return all(Path(file).stat().st_size == n for file, n in _content(stamp)["sizes"].items())
    except (OSError, KeyError):
        return False
