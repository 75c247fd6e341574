"""The gain from a second core, in counterflow.simulate and in the workflow."""

import tempfile

from benchmarks.cases import CASES, seconds
from tests.workflow.folder import Folder


def main():
    for case in CASES:
        assert case.run(steps=99, threads=2).identical(case.run(steps=99))
        rounds = [
            [seconds(case.run, replicas=4 * case.replicas, threads=n) for n in (1, 2)]
            for _ in range(3)
        ]
        one, two = map(min, zip(*rounds, strict=True))
        print(f"{case.model:18}{one:6.1f} s on one thread,{two:6.1f} s on two: {one / two:.2f}x")

    times, datasets = [], []
    experiment = {
        "model": "spin",
        "replicas": 400,
        "parameters": {"steps": 5000},
        "sweep": {"count": [1000, 2000, 3000]},
    }
    for cores in (1, 2):
        with tempfile.TemporaryDirectory() as path:
            folder = Folder(path).init()
            folder.configure({"a": experiment})
            times.append(seconds(folder.run, cores=cores))
            datasets.append(folder.dataset("a"))
    assert datasets[0].identical(datasets[1])
    print(
        f"{'workflow':18}{times[0]:6.1f} s on one core,  {times[1]:6.1f} s on two: "
        f"{times[0] / times[1]:.2f}x"
    )
