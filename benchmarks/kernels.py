"""Each kernel through counterflow.simulate beside its baseline, on one core; best of three."""

from benchmarks import baselines
from benchmarks.cases import CASES, seconds


def main():
    print(f"{'model':18}{'M updates/s':>12}{'baseline':>10}{'ratio':>8}{'target':>8}")
    for case in CASES:
        case.run(steps=16)
        rounds = [
            (case.updates / seconds(case.run), getattr(baselines, case.model)(case))
            for _ in range(3)
        ]
        ours, plain = map(max, zip(*rounds, strict=True))
        short = "" if ours / plain >= case.target else "  short of the target"
        print(
            f"{case.model:18}{ours / 1e6:12.1f}{plain / 1e6:10.1f}"
            f"{ours / plain:8.1f}{case.target:8}{short}"
        )
