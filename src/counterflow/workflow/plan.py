"""Work out, while the Snakefile is parsed, which jobs the present config needs."""

import json
import math
import os
import sys
from base64 import urlsafe_b64decode
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from counterflow.atomic import remove, write_text
from counterflow.errors import InputError
from counterflow.studies import load_study
from counterflow.sweep.catalogue import Shard, scan
from counterflow.sweep.config import Project, load_project
from counterflow.sweep.grid import run_bytes
from counterflow.sweep.packing import Holdings, pack
from counterflow.workflow import layout, stamps
from counterflow.workflow.steps import Step, derive_steps

LOCAL_SHARD_SECONDS = 20
CLUSTER_SHARD_SECONDS = 1200


@dataclass(frozen=True)
class ShardJob:
    """What Snakemake must know of a shard."""

    path: str
    runs: int
    seconds: float
    mem_mb: int

    @property
    def minutes(self) -> int:
        """A time limit with room for a node four times slower, and for compiling."""
        return math.ceil(5 + 4 * self.seconds / 60)


@dataclass(frozen=True)
class Plan:
    """All shards that the config uses, by hash, and all steps after them."""

    shards: dict[str, ShardJob]
    steps: list[Step]
    #: What ``freeze`` writes and clears away. A cluster job's copy of the plan has neither.
    shard_specs: dict[str, dict[str, Any]] = field(default_factory=dict)
    damaged: list[Path] = field(default_factory=list)

    def of_kind(self, *kinds: str) -> list[Step]:
        return [step for step in self.steps if step.kind in kinds]

    @property
    def targets(self) -> list[str]:
        """Every output, so that a missing one is noticed wherever it is in the chain."""
        made = [path for step in self.steps for path in (*step.outputs, step.stamp)]
        return [shard.path for shard in self.shards.values()] + made

    def freeze(self) -> None:
        """Write down what each job is to do. Snakemake calls this once it holds the lock."""
        try:
            self._freeze()
        except OSError as error:
            sys.exit(f"Error: cannot write {error.filename or layout.STATE}: {error.strerror}.")

    def _freeze(self) -> None:
        for path in self.damaged:
            print(f"{path} is damaged; the runs needed from it will be redone.", file=sys.stderr)
            remove(path)
        stamps.retire_all_but({step.name for step in self.steps})
        for folder in layout.FIGURES.glob("*/"):
            if not any(folder.iterdir()):
                folder.rmdir()
        specs = dict(self.shard_specs)
        for step in self.steps:
            specs[step.name] = {"kind": step.kind, "arguments": step.arguments, "name": step.name}
            specs[step.name] |= {"stamp": step.stamp, "outputs": step.outputs}
            for caption in map(Path, step.captions.values()):
                text = load_study(step.subject).figures[caption.stem]
                write_text(caption, text.replace("*", r"\*").replace("|", r"\|"))
        for old in layout.SPECS.glob("*.json"):
            if old.stem not in specs:
                old.unlink()
        for name, spec in specs.items():
            write_text(layout.SPECS / f"{name}.json", json.dumps(spec))
        frozen = {
            "shards": {name: asdict(job) for name, job in self.shards.items()},
            "steps": [asdict(replace(step, arguments={})) for step in self.steps],
        }
        write_text(layout.FROZEN_PLAN, json.dumps(frozen))


def plan_for(workflow: Any) -> Plan:
    """The plan for Snakemake's ``workflow`` object. Bad input ends the process with a message."""
    try:
        if not workflow.is_main_process:
            return _thawed()
        _forget_unfinished_jobs()
        settings = workflow.config_settings
        project = load_project([_shortest(file) for file in settings.configfiles], settings.config)
        cores = getattr(workflow.resource_settings, "cores", None)
        return make_plan(project, cores if isinstance(cores, int) and cores > 0 else 1)
    except InputError as error:
        sys.exit(f"Error: {error}")


def make_plan(project: Project, cores: int = 1) -> Plan:
    """Plan from the config and from what is on disk. Nothing is written."""
    config = project.config
    seconds = CLUSTER_SHARD_SECONDS if config.cluster else LOCAL_SHARD_SECONDS
    finished, damaged = scan()
    new = pack(
        project.grids.values(),
        finished,
        config.shard_seconds or seconds,
        1 if config.cluster else cores,
    )
    holdings = Holdings(finished + new)
    suppliers = {name: holdings.suppliers(grid) for name, grid in project.grids.items()}
    used = {shard.path.stem: shard for shards in suppliers.values() for shard in shards}
    sources = {grid.entry.model.name: grid.entry.source for grid in project.grids.values()}
    costs = _run_costs(project)
    paths = {name: [str(shard.path) for shard in shards] for name, shards in suppliers.items()}
    return Plan(
        shards={name: _shard_job(shard, costs) for name, shard in used.items()},
        steps=derive_steps(project, paths),
        shard_specs={
            name: _shard_spec(shard, sources[shard.model]) for name, shard in used.items()
        },
        damaged=damaged,
    )


def _run_costs(project: Project) -> dict[str, tuple[float, float, float]]:
    """For each point: the seconds of a run, its working memory, and the bytes that it keeps."""
    costs: dict[str, tuple[float, float, float]] = {}
    for grid in project.grids.values():
        model = grid.entry.model
        for point, p in zip(grid.ids, grid.points, strict=True):
            kept = run_bytes(grid.entry, p, grid.experiment.record)
            cost = (model.run_seconds(p), model.memory_bytes(p), kept)
            costs[point] = max(cost, costs.get(point, cost))
    return costs


def _shard_job(shard: Shard, costs: dict[str, tuple[float, float, float]]) -> ShardJob:
    runs, seconds, working, kept = 0, 0.0, 0.0, 0.0
    for block in shard.blocks:
        count = block["stop"] - block["start"]
        run_seconds, run_memory, run_size = costs.get(block["point"], (0, 0, 0))
        runs, seconds = runs + count, seconds + count * run_seconds
        working, kept = max(working, run_memory), kept + count * run_size
    return ShardJob(str(shard.path), runs, seconds, math.ceil(800 + (working + 4 * kept) / 1e6))


def _shard_spec(shard: Shard, source: str) -> dict[str, Any]:
    arguments = {"source": source, "path": str(shard.path), "attributes": shard.attributes()}
    return {"kind": "simulate", "arguments": arguments}


def _thawed() -> Plan:
    """A cluster job parses the Snakefile again while other shards finish, so it must not plan."""
    frozen = json.loads(layout.FROZEN_PLAN.read_bytes())
    shards = {name: ShardJob(**job) for name, job in frozen["shards"].items()}
    return Plan(shards, [Step(**step) for step in frozen["steps"]])


def _shortest(file: Path) -> Path:
    return min(file, Path(os.path.relpath(file)), key=lambda path: len(str(path)))


def _forget_unfinished_jobs() -> None:
    """Clear the marks that Snakemake keeps on the outputs of jobs that were running at a crash.

    It would refuse to go on, or redo finished shards. Our outputs appear whole or not at all and
    are judged by content, so the marks add nothing.
    """
    for mark in Path(".snakemake/incomplete").glob("*"):
        try:
            output = Path(urlsafe_b64decode(mark.name).decode())
            if output.parts[:1] == layout.RESULTS.parts and output.exists():
                mark.unlink()
        except (ValueError, OSError):
            continue
