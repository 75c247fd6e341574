"""Simulate one shard."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from counterflow.inputs.errors import InputError
from counterflow.models.registry import load
from counterflow.storage.atomic import remove
from counterflow.sweep.catalogue import Shard, read_shard
from counterflow.sweep.shards import simulate_shard


def run(source: str, path: str, attributes: dict[str, Any], damaged: Sequence[str] = ()) -> None:
    entry, shard = load(source), Shard.described(Path(path), attributes)
    if entry.code_hash != shard.code_hash:
        raise InputError(f"{shard.model} was edited after this run began. Run snakemake again.")
    simulate_shard(entry.model, shard)
    print(f"simulated {shard.runs} runs of {shard.model}")
    for old in map(Path, damaged):
        if read_shard(old) is None:
            remove(old)
