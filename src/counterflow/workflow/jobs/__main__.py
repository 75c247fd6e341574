"""``python -m counterflow.workflow.jobs SPEC``: do the job that a frozen spec describes.

Standard output is the job's log. A failure is also told on standard error, where the user sees it.
"""

import gc
import json
import sys
import time
import traceback
from contextlib import redirect_stderr, suppress
from importlib import import_module
from pathlib import Path

from counterflow.errors import InputError
from counterflow.workflow import stamps


def do(spec_file: Path) -> None:
    """Run one job, between revoking its stamp and granting a new one."""
    spec = json.loads(spec_file.read_bytes())
    if "stamp" in spec:
        stamps.revoke(spec["name"])
    started = time.perf_counter()
    gc.disable()  # imports leave no garbage, and looking for it costs a fifth of their time
    job = import_module(f"counterflow.workflow.jobs.{spec['kind']}")
    gc.freeze()
    gc.enable()
    imported = time.perf_counter()
    job.run(**spec["arguments"])
    print(f"imports {imported - started:.2f} s, work {time.perf_counter() - imported:.2f} s")
    if "stamp" in spec:
        stamps.grant(Path(spec["stamp"]), spec["outputs"])


def main(spec_file: str) -> int:
    """The exit status of the job."""
    try:
        with redirect_stderr(sys.stdout):
            do(Path(spec_file))
    except KeyboardInterrupt:
        return 130
    except InputError as error:
        message = detail = f"Error: {error}"
    except OSError as error:
        message = f"Error: {error}. Mend this and run snakemake again; finished shards are kept."
        detail = traceback.format_exc()
    except Exception as error:
        where = traceback.extract_tb(error.__traceback__)[-1]
        message = f"Error: {where.filename}, line {where.lineno}: {type(error).__name__}: {error}"
        detail = traceback.format_exc()
    else:
        return 0
    print(message, file=sys.stderr)
    with suppress(OSError):
        print(detail)
    return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
