"""What counts as a change of code."""

import pytest

from counterflow.storage.sources import source_hash

CODE = "def f(x, y=1):\n    return [x, 'a'] if x else y - 1.0\n"


def hashed(tmp_path, text):
    (tmp_path / "m.py").write_bytes(text.encode())
    return source_hash({"m": tmp_path / "m.py"})


@pytest.mark.parametrize(
    "same",
    [
        f'"""A docstring."""\n# and a comment\n{CODE}',
        CODE.replace("\n    ", '\n    """Of f."""\n    '),
        CODE.replace("[x, 'a']", '[\n  (x),\n  "a",\n]'),
        CODE.replace("\n", "\r\n").replace("1.0", "1.00"),
    ],
)
def test_words_and_layout_do_not_count(tmp_path, same):
    assert hashed(tmp_path, same) == hashed(tmp_path, CODE)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1.0", "1"),
        ("'a'", "'b'"),
        ("y - 1.0", "1.0 - y"),
        ("y=1", "*, y=1"),
        ("[x, 'a']", "[[x], 'a']"),
    ],
)
def test_meaning_counts(tmp_path, old, new):
    assert hashed(tmp_path, CODE.replace(old, new)) != hashed(tmp_path, CODE)
