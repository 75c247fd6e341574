"""Each kernel through counterflow.simulate beside its baseline, on one core; best of seven.

On a CPU with AVX-512 both are first restricted to AVX2.
"""

import os
import subprocess
import sys

from llvmlite import binding

from benchmarks import baselines
from benchmarks.cases import CASES, seconds

AVX2 = {
    "NUMBA_CPU_NAME": "haswell",
    "NUMBA_CPU_FEATURES": "+avx,+avx2,+bmi,+bmi2,+f16c,+fma,+lzcnt,+movbe,+popcnt,+sse4.2",
}


def report():
    print(f"{'model':18}{'M updates/s':>12}{'baseline':>10}{'ratio':>8}{'target':>8}")
    for case in CASES:
        case.run(steps=16)
        rounds = [
            (case.updates / seconds(case.run), getattr(baselines, case.model)(case))
            for _ in range(7)
        ]
        ours, plain = map(max, zip(*rounds, strict=True))
        short = "" if ours / plain >= case.target else "  short of the target"
        print(
            f"{case.model:18}{ours / 1e6:12.1f}{plain / 1e6:10.1f}"
            f"{ours / plain:8.1f}{case.target:8}{short}"
        )


def with_each_instruction_set(module, first_only=False):
    """Call the module's ``report`` in a process of its own for each."""
    settings = {"this CPU": {}}
    if binding.get_host_cpu_features().get("avx512f") and "NUMBA_CPU_NAME" not in os.environ:
        settings = {"AVX2": AVX2, "AVX-512": {}}
    for name, variables in list(settings.items())[: 1 if first_only else None]:
        print(f"with {name}", flush=True)
        command = [sys.executable, "-c", f"from {module} import report; report()"]
        subprocess.run(command, env=os.environ | variables, check=True)


def main():
    with_each_instruction_set(__name__)
