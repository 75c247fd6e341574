"""How many cores the present job may use."""

import os


def job_threads() -> int:
    """Snakemake gives a job's threads in this variable."""
    return int(os.environ.get("OMP_NUM_THREADS", "1"))
