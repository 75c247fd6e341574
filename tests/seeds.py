"""``make seeds``: check that every verdict is the same for the seeds 0 to 4.

Arguments go to snakemake. The runs stay in results/, and seed 0 comes last.
"""

import subprocess
import sys

import pandas as pd

CLAIMS = "results/claims.csv"

verdicts = {}
for seed in (4, 3, 2, 1, 0):
    command = [sys.executable, "-m", "snakemake", CLAIMS, "--cores", "all", "--quiet", "all"]
    subprocess.run([*command, *sys.argv[1:], "--config", f"seed={seed}"], check=True)
    verdicts[seed] = pd.read_csv(CLAIMS, index_col=["study", "claim"]).verdict
    print(f"seed {seed}: {verdicts[seed].value_counts().to_dict()}", flush=True)
table = pd.DataFrame(verdicts)
flips = table[table.nunique(axis="columns") > 1]
sys.exit(f"These verdicts depend on the seed:\n{flips.to_string()}" if len(flips) else 0)
