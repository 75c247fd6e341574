"""Follow the manual's pages as a reader would. ``python -m tests.manual`` redraws their pictures.

| In a page | What is done |
| a yaml or python block that starts with ``# name.yaml`` or ``# name.py`` | saved as that file |
| a sh block | each line is run |
| a bash block, for commands that take minutes | each snakemake line is planned, but not run |
| any other python block | run at the end, as one script |
| ``![text](images/x.png "made/here.png")`` | the commands must have made the file in quotes |
"""

import re
import shlex
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageSequence

from tests.workflow.folder import REPOSITORY, Folder

DOCS = REPOSITORY / "docs"
WIDTH = 900


def blocks(page):
    return re.findall(r"(?ms)^```(\w+)\n(.*?)^```", (DOCS / page).read_text())


def pages():
    """The pages that have something to run."""
    names = sorted(str(file.relative_to(DOCS)) for file in DOCS.rglob("*.md"))
    return [name for name in names if {"sh", "bash", "python"} & dict(blocks(name)).keys()]


def pictures(page):
    """Each picture that the page shows, and the file that its commands make."""
    found = re.findall(r'!\[[^]]*\]\((\S+) "([^"]+)"\)', (DOCS / page).read_text())
    return {(DOCS / page).parent / shown: made for shown, made in found}


def follow(folder, page):
    """Do all that the page says, and return what was printed."""
    done, script = [], []
    for kind, text in blocks(page):
        if name := re.match(r"# (\S+\.(?:yaml|py|csv|mplstyle))\n", text):
            folder.write({name[1]: text[name.end() :]})
        elif kind == "python":
            script.append(text)
        elif kind in ("sh", "bash"):
            for line in text.replace("\\\n", " ").strip().splitlines():
                program, *arguments = shlex.split(line, comments=True)
                if program == "snakemake":
                    arguments += ["--dry-run"] * (kind == "bash")
                    done.append(folder.call("-m", "snakemake", *arguments))
                elif kind == "sh":
                    assert program == "counterflow", f"{page}: cannot follow {line}"
                    done.append(folder.counterflow(*arguments))
    if script:
        done.append(folder.call("-W", "error::UserWarning", "-c", "\n".join(script)))
    for call in done:
        assert call.returncode == 0, f"{page}: {call.args}\n{call.stdout[-4000:]}"
    return "".join(call.stdout for call in done)


def shrink(made, shown):
    """Copy a picture with few colours, so that the repository stays small."""
    with Image.open(made) as image:
        frames = [frame.convert("RGB") for frame in ImageSequence.Iterator(image)]
        timing = {key: image.info[key] for key in ("duration", "loop") if key in image.info}
    if shown.suffix == ".gif":
        palette = frames[0].quantize(8, Image.Quantize.FASTOCTREE)
        first, *rest = (
            frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames
        )
        first.save(shown, save_all=True, append_images=rest, **timing)
    else:
        frames[0].thumbnail((WIDTH, 2 * WIDTH), Image.Resampling.LANCZOS)
        frames[0].quantize(128, Image.Quantize.FASTOCTREE).save(shown, optimize=True)


def redraw(page):
    with tempfile.TemporaryDirectory() as path:
        print(follow(Folder(path).init(), page))
        # The README's film comes from a command on the page about sweeps.
        film = {DOCS / "images/lanes.gif": "lanes.gif"} if page == "sweep.md" else {}
        for shown, made in (pictures(page) | film).items():
            shrink(Path(path, made), shown)


if __name__ == "__main__":
    for page in sys.argv[1:] or filter(pictures, pages()):
        redraw(page)
