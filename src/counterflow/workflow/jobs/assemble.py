"""Gather each experiment's runs from its shards into its dataset."""

from pathlib import Path
from typing import Any

from counterflow.sweep.datasets import assemble
from counterflow.sweep.grid import regrid
from counterflow.sweep.shards import read_blocks
from counterflow.sweep.store import write_store
from counterflow.workflow import layout


def run(definitions: dict[str, Any], final_states: bool, shards: dict[str, list[str]]) -> None:
    for name, definition in definitions.items():
        blocks = (block for shard in shards[name] for block in read_blocks(Path(shard)))
        dataset, examples = assemble(regrid(**definition), blocks)
        write_store(dataset, layout.dataset(name))
        if final_states:
            write_store(examples, layout.final_states(name))
