"""Show the progress of a long simulation, and let Ctrl-C end it at once."""

import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import Progress

from counterflow.report.text import duration

#: Where there is no terminal to draw a bar on, a line is printed this often.
_LINE_SECONDS = 3


@contextmanager
def showing_progress(total: float) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the work done since its last call, of ``total``."""
    console = Console(stderr=True)
    bar = Progress(console=console, transient=True, disable=total < 1 or not console.is_terminal)
    task = bar.add_task("simulating", total=total)
    started = said = time.monotonic()

    def advance(work: float) -> None:
        nonlocal said
        bar.advance(task, work)
        if not console.is_terminal and (now := time.monotonic()) - said > _LINE_SECONDS:
            said, share = now, min(bar.tasks[0].completed / total, 1)
            left = duration((now - started) * (1 - share) / max(share, 1e-12))
            print(f"simulating: {share:.0%} done, about {left} left", file=sys.stderr)

    def stop(*_: object) -> None:
        # KeyboardInterrupt can be swallowed while numba compiles, and nothing needs cleaning up.
        os.write(2, b"\x1b[?25h" * console.is_terminal + b"\nInterrupted; nothing was written.\n")
        os._exit(130)

    before = signal.signal(signal.SIGINT, stop)
    try:
        if not bar.disable:
            bar.start()
        yield advance
    finally:
        if not bar.disable:
            bar.stop()
        signal.signal(signal.SIGINT, before)
