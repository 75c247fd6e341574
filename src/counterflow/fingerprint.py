"""Content hashes of values, and of source files together with what they import."""

import ast
import hashlib
import json
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent


def digest(value: object, size: int = 10) -> str:
    """A hex digest, ``size`` bytes long, of any JSON value. Key order does not matter."""
    text = json.dumps(value, sort_keys=True, separators=(",", ":"))
    return hashlib.blake2b(text.encode(), digest_size=size).hexdigest()


def source_hash(entries: Iterable[Path], within: tuple[Path, ...] = (PACKAGE,)) -> str:
    """Hash ``entries`` and every file under ``within`` that they import, however indirectly.

    Only contents count, so the hash is the same wherever the package is installed.
    """
    seen: set[Path] = set()
    waiting = [entry.resolve() for entry in entries]
    while waiting:
        file = waiting.pop()
        if file not in seen:
            seen.add(file)
            waiting += [f for f in _imports(file) if any(f.is_relative_to(d) for d in within)]
    return digest(sorted(file_hash(file) for file in seen))


def module_file(module: str) -> Path:
    """The source of one of this package's modules, found without importing it."""
    path = PACKAGE.parent.joinpath(*module.split("."))
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


def file_hash(file: Path) -> str:
    """Hash a file's bytes, whichever line ends it has."""
    return hashlib.blake2b(file.read_bytes().replace(b"\r\n", b"\n"), digest_size=16).hexdigest()


@cache
def _imports(file: Path) -> list[Path]:
    """The files of this package, or beside ``file``, that ``file`` imports."""
    found = []
    for module in _imported_modules(ast.parse(file.read_bytes())):
        parts = module.split(".")
        base = PACKAGE.parent if parts[0] == PACKAGE.name else file.parent
        path = base.joinpath(*parts)
        if base == PACKAGE.parent or not file.is_relative_to(PACKAGE):
            found += [f for f in (path.with_suffix(".py"), path / "__init__.py") if f.is_file()]
    return found


def _imported_modules(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
