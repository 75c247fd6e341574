"""Gather an experiment's runs from its shards into its dataset."""

from pathlib import Path
from typing import Any

from counterflow.storage import layout
from counterflow.storage.store import write_store
from counterflow.sweep.datasets import assemble
from counterflow.sweep.grid import regrid
from counterflow.sweep.shards import read_blocks


def run(name: str, definition: dict[str, Any], shards: list[str]) -> None:
    blocks = (block for shard in shards for block in read_blocks(Path(shard)))
    dataset, examples = assemble(regrid(**definition), blocks)
    write_store(dataset, layout.dataset(name))
    write_store(examples, layout.final_states(name))
