"""Sample a job's stack, and charge its processor time to what it was doing."""

import atexit
import json
import os
import signal
import sys
import time
from collections import Counter
from pathlib import Path

# The first that matches a file anywhere in the stack wins.
ACTIVITIES = [
    ("compiling", ("numba/core/dispatcher.py",)),
    ("imports", ("<frozen importlib",)),
    ("simulation", ("sweep/driver.py",)),
    ("I/O", ("storage/store.py", "sweep/shards.py", "sweep/datasets.py", "report/page.py")),
    ("drawing", ("jobs/draw.py",)),
    ("analysis", ("jobs/",)),
]
spent, last = Counter(), 0.0


def sample(_, frame):
    global last
    files = []
    while frame:
        files.append(frame.f_code.co_filename)
        frame = frame.f_back
    stack, now = "\n".join(files), time.process_time()
    spent[
        next((name for name, marks in ACTIVITIES if any(m in stack for m in marks)), "imports")
    ] += now - last
    last = now


def finish():
    signal.setitimer(signal.ITIMER_REAL, 0)
    spent["imports"] += time.process_time() - last
    with Path(os.environ["PROBE_OUTPUT"]).open("a") as file:
        file.write(json.dumps(spent) + "\n")


if "counterflow.workflow.jobs" in sys.orig_argv:
    signal.signal(signal.SIGALRM, sample)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    atexit.register(finish)
