"""One species on 1000 sites with open ends, updated in random order."""

import time

import tasep

started = time.perf_counter()
tasep.Tasep(1000).evolve(alpha=0.8, beta=0.8, mc_step=100_000, rand=tasep.RandState())
print(f"tasep: {1000 * 100_000 / (time.perf_counter() - started) / 1e6:.0f} M site updates/s")
