"""Whether the generated code does each hot loop's arithmetic on vectors.

Each stage is compiled afresh and its optimised LLVM code is searched for the operation that marks
it. Set NUMBA_CPU_NAME to see another CPU's code.
"""

import os
import re
import subprocess
import sys
import tempfile
from importlib import import_module

STAGES = [
    ("TASEP coins", "tasep.kernel", "_toss", r"mul <(\d+) x i64>"),
    ("TASEP words", "tasep.kernel", "_move", r"llvm\.ctpop\.v(\d+)i64"),
    ("trace stencil", "floor_field.stages", "spread", r"fmul contract <(\d+) x float>"),
    ("exponentials", "floor_field.stages", "choose", r"bitcast <(\d+) x i32> \S+ to <\d+ x float>"),
    ("pair forces", "optimal_velocity.kernel", "_pair_forces", r"llvm\.sqrt\.v(\d+)f64"),
]


def report():
    from benchmarks.cases import CASES

    for case in CASES:
        case.run(steps=1, replicas=1)
    for name, module, function, pattern in STAGES:
        stage = getattr(import_module(f"counterflow.models.{module}"), function)
        kernel = import_module(f"counterflow.models.{module.split('.')[0]}.kernel").advance
        # The stage alone shows that the operation is its own; the kernel, that inlining kept it.
        lanes = min(
            max(map(int, re.findall(pattern, "".join(compiled.inspect_llvm().values()))), default=1)
            for compiled in (stage, kernel)
        )
        print(f"{name:16}{f'{lanes} lanes' if lanes > 1 else 'NOT VECTORISED'}")


def main():
    with tempfile.TemporaryDirectory() as empty:  # cached code cannot be inspected
        command = [sys.executable, "-c", "from benchmarks.vectors import report; report()"]
        subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": empty}, check=True)
