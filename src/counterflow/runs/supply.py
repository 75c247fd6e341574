"""Supply a search with runs: from shards where it may, and else by simulating them."""

import math
import time
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, Protocol, Self

import numpy as np

from counterflow.inputs.validation import validate
from counterflow.models.contract import Model
from counterflow.models.parameters import Parameters
from counterflow.models.registry import Registered
from counterflow.runs import driver
from counterflow.runs.catalogue import Shard, scan
from counterflow.runs.code_hash import code_hash
from counterflow.runs.packing import MAX_SHARD_BYTES, named
from counterflow.runs.pool import Pool
from counterflow.runs.shards import read_blocks, shard_content, write_shard
from counterflow.storage.integrity import DamagedStoreError
from counterflow.storage.paths import RUNS

#: New runs are stored once they took this long, or a tenth of the search so far if that is more.
_SHARD_SECONDS = 10

#: What a shard records of a run, and the run's arrays.
_Made = tuple[dict[str, Any], driver.Arrays]


class Probe(Protocol):
    """Further numbers, which are taken from the snapshots of a run, or from its series."""

    @property
    def name(self) -> str:
        """Differs between probes that can give different numbers."""

    def every(self, model: Model, p: Parameters) -> int:
        """The steps from one snapshot to the next."""

    def read(self, model: Model, p: Parameters, arrays: driver.Arrays) -> Mapping[str, float]:
        """At least one number. One that has the name of an observable takes its place."""


class Run(NamedTuple):
    """One replica of one point."""

    point: str
    replica: int
    parameters: Parameters
    probe: Probe | None = None

    @property
    def key(self) -> tuple[str, int, str]:
        return self.point, self.replica, self.probe.name if self.probe else ""


class Supply:
    """Use it in a ``with`` block. With a ``label``, runs are stored as that search's, and reused.

    Runs that no sweep will ask for are kept apart in a ``folder``, which plans do not read, and
    with their observables alone. Those may each have a scene that the entry is not in, which is
    then seen through their probe.
    """

    def __init__(
        self, entry: Registered, seed: int, cores: int, label: str = "", folder: str = ""
    ) -> None:
        self._entry, self._seed, self._label, self._folder = entry, seed, label, folder
        self.cores = cores
        self._columns = [*entry.model.observables, "drift"]
        self._pool = Pool(self._simulate, cores, processes=True)
        #: By point, replica and the name of a probe. The observables are under no name.
        self._known: dict[tuple[str, int, str], dict[str, float]] = {}
        self._in_scene = lru_cache(maxsize=256)(lambda scene: entry.in_scenes([scene]).model)
        self._shards_with: dict[str, list[Shard]] = defaultdict(list)
        self._read: set[Path] = set()
        self._unstored: list[_Made] = []
        self._unstored_bytes = 0
        self._began = self._stored_at = time.monotonic()
        self.simulated = self.used = 0
        self._code_hash = code_hash(entry)
        for shard in scan(folder)[0] if label else ():
            for block in shard.blocks if shard.code_hash == self._code_hash else ():
                self._shards_with[block["point"]].append(shard)

    def __enter__(self) -> Self:
        self._pool.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self._store()
        finally:
            self._pool.__exit__()

    def results(self, runs: list[Run]) -> list[dict[str, float]]:
        """Each run's observables and drift, and its probe's numbers."""
        for run in runs:
            for shard in self._shards_with.pop(run.point, ()):
                self._load(shard)
        missing = {run.key: run for run in runs if run.key not in self._known}
        orders = [(*run[:2], run.probe, run.parameters.resolved()) for run in missing.values()]
        # The very first run is made alone, so that the workers share its compiled kernels.
        for part in [orders] if self.simulated else [orders[:1], orders[1:]]:
            for block, arrays in self._pool.map(part):
                self._note(block, arrays)
                self._keep(block, arrays)
        self.used += len(runs)
        return [self._known[run.point, run.replica, ""] | self._known[run.key] for run in runs]

    def _simulate(self, order: tuple[str, int, Probe | None, dict[str, Any]]) -> _Made:
        point, replica, probe, values = order
        model = self._in_scene(values.get("scene")) if self._folder else self._entry.model
        p = validate(model.parameters, values)
        every = probe.every(model, p) if probe else 0
        # A probe can then tell how a periodic run ends.
        series = max(1, p.steps // 5) if probe and self._folder and not model.profiles else 0
        arrays = driver.run(model, driver.Task(point, p, replica, replica + 1, series, every))
        block: dict[str, Any] = {"point": point, "start": replica, "stop": replica + 1}
        if probe:
            numbers = probe.read(model, p, arrays).items()
            found = {name: float(v) if math.isfinite(v) else None for name, v in numbers}
            block["probed"] = {probe.name: found}
        if self._folder:
            return block, {name: arrays.get(name, np.full(1, np.nan)) for name in self._columns}
        kept = {name: a for name, a in arrays.items() if name not in driver.SNAPSHOT_FIELDS}
        return block | {"parameters": values}, kept

    def _load(self, shard: Shard) -> None:
        if shard.path not in self._read:
            self._read.add(shard.path)
            with suppress(DamagedStoreError):  # its runs are simulated again
                for block, stored in zip(shard.blocks, read_blocks(shard.path), strict=True):
                    self._note(block, stored.arrays)

    def _note(self, block: dict[str, Any], arrays: driver.Arrays) -> None:
        for k, replica in enumerate(range(block["start"], block["stop"])):
            numbers = {name: float(arrays[name][k]) for name in self._columns}
            self._known[block["point"], replica, ""] = numbers
            for probe, found in block.get("probed", {}).items():
                numbers = {name: math.nan if v is None else v for name, v in found.items()}
                self._known[block["point"], replica, probe] = numbers

    def _keep(self, block: dict[str, Any], arrays: driver.Arrays) -> None:
        self.simulated += 1
        if self._label:
            self._unstored.append((block, arrays))
            self._unstored_bytes += sum(array.nbytes for array in arrays.values())
            now = time.monotonic()
            is_due = now - self._stored_at > max(_SHARD_SECONDS, (now - self._began) / 10)
            if is_due or self._unstored_bytes > MAX_SHARD_BYTES:
                self._store()

    def _store(self) -> None:
        made, self._unstored, self._unstored_bytes = self._unstored, [], 0
        if made:
            model, blocks = self._entry.model, [block for block, _ in made]
            shard = Shard(RUNS, model.name, self._code_hash, self._seed, 0, 0, blocks)
            shard = named(shard, self._folder)
            variables, attributes = shard_content(model, shard, (arrays for _, arrays in made))
            write_shard(variables, attributes | {"search": self._label}, shard.path)
        self._stored_at = time.monotonic()
