"""Read a matplotlib style file, without the second that importing matplotlib takes."""

import re
from pathlib import Path
from typing import NamedTuple

from counterflow.inputs.errors import InputError
from counterflow.inputs.textfiles import read_text

_BEFORE_COMMENT = re.compile(r'(?:[^#"]|"[^"]*")*')


class StyleFile(NamedTuple):
    path: Path
    #: Each value as it is written. Only matplotlib can tell whether it is valid.
    values: dict[str, str]
    lines: dict[str, int]


def read_style(path: Path) -> StyleFile:
    """The ``key: value`` lines of a file. As in matplotlib, # starts a comment outside quotes."""
    style = StyleFile(path, {}, {})
    for number, line in enumerate(read_text(path).split("\n"), 1):
        content = _BEFORE_COMMENT.match(line)
        assert content
        place = f"{path}, line {number}"
        if line[content.end() :].startswith('"'):
            raise InputError(f"{place}: a quotation mark is not closed. Close it.")
        if not content[0].strip():
            continue
        key, colon, value = map(str.strip, content[0].partition(":"))
        if not colon:
            raise InputError(f"{place}: write 'key: value', such as font.size: 8.")
        if not value and line[content.end() :] and "color" in key:
            raise InputError(f"{place}: {key}: # starts a comment. Write the colour without it.")
        style.values[key] = value[1:-1] if re.fullmatch('".*"', value) else value
        style.lines[key] = number
    return style
