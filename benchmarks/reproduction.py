"""The whole reproduction on two cores from an empty cache, and where its processor time goes.

Every job's Python starts with a probe (``probe/sitecustomize.py``) that splits its time.
"""

import json
import resource
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.cases import seconds
from tests.workflow.folder import Folder


def main():
    with tempfile.TemporaryDirectory() as path:
        folder = Folder(path).init()
        probes = Path(path, "probes.jsonl")
        folder.environment |= {
            "PYTHONPATH": str(Path(__file__).with_name("probe")),
            "PROBE_OUTPUT": str(probes),
            "NUMBA_CACHE_DIR": f"{path}/cache",
        }
        wall = seconds(folder.run)
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        shares = sum(
            (Counter(json.loads(line)) for line in probes.read_text().splitlines()), Counter()
        )
        total = usage.ru_utime + usage.ru_stime
        shares["snakemake"] = total - shares.total()
        size = sum(file.stat().st_size for file in folder.results.rglob("*") if file.is_file())
        print(
            f"{wall:.0f} s; largest job {usage.ru_maxrss / 1e3:.0f} MB; results {size / 1e6:.0f} MB"
        )
        print(f"second run {seconds(folder.run):.1f} s")
    for name, taken in shares.most_common():
        print(f"  {name:12}{taken:6.0f} s{taken / total:6.0%}")
