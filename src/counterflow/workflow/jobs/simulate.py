"""Simulate one shard."""

from pathlib import Path
from typing import Any

from counterflow.errors import InputError
from counterflow.models.registry import load
from counterflow.sweep.catalogue import Shard
from counterflow.sweep.shards import simulate_shard


def run(source: str, path: str, attributes: dict[str, Any]) -> None:
    entry, shard = load(source), Shard.described(Path(path), attributes)
    if entry.code_hash != shard.code_hash:
        raise InputError(f"{shard.model} was edited after this run began. Run snakemake again.")
    simulate_shard(entry.model, shard)
    runs = sum(block["stop"] - block["start"] for block in shard.blocks)
    print(f"simulated {runs} runs of {shard.model}")
