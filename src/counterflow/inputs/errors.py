"""The one error that users are meant to see."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Something the user can mend. Commands print its message without a traceback.

    ``keys`` is the path to the offending value, such as ``("sweep", "density")``.
    """

    def __init__(self, problem: str, keys: tuple[str, ...] = ()) -> None:
        super().__init__(f"{'.'.join(keys)}: {problem}" if keys else problem)
        self.problem = problem
        self.keys = keys


@contextmanager
def under(*keys: str) -> Iterator[None]:
    """Prefix ``keys`` to the path of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(error.problem, keys + error.keys) from None


def unknown(kind: str, name: str, allowed: Iterable[str]) -> str:
    """Say that ``name`` is not a known ``kind``, and suggest the nearest that is."""
    names = list(allowed)
    close = get_close_matches(name.lower(), names, n=1)
    hint = f" Did you mean '{close[0]}'?" if close else ""
    return f"unknown {kind} '{name}'.{hint} Allowed: {', '.join(names) or 'none'}."
