"""``counterflow status`` and ``counterflow prune``."""

from pathlib import Path

from counterflow.atomic import LEFTOVERS, remove
from counterflow.commands.text import duration, table
from counterflow.errors import InputError
from counterflow.sweep.catalogue import scan
from counterflow.sweep.config import load_project
from counterflow.sweep.packing import Holdings
from counterflow.workflow import layout
from counterflow.workflow.plan import make_plan


def print_status(files: list[Path]) -> None:
    """Print a row for each experiment."""
    project = load_project(files)
    finished, damaged = scan()
    holdings, plan = Holdings(finished), make_plan(project)
    waiting = [step for step in plan.steps if not Path(step.stamp).exists()]
    rows: list[list[object]] = [
        ["experiment", "model", "runs", "done", "missing", "cost", "tables"]
    ]
    for name, grid in project.grids.items():
        gaps = holdings.gaps(grid)
        missing, cost = sum(gap.stop - gap.start for gap in gaps), sum(gap.seconds for gap in gaps)
        tables = (
            "to make"
            if any(str(layout.run_table(name)) in step.files for step in waiting)
            else "current"
        )
        counts = [grid.runs, grid.runs - missing, missing]
        rows.append([name, grid.entry.model.name, *counts, duration(cost), tables])
    new = [shard for shard in plan.shards.values() if not Path(shard.path).exists()]
    print(table(rows))
    print(
        f"\nTo do: {sum(shard.runs for shard in new)} runs, estimated at "
        f"{duration(sum(shard.seconds for shard in new))} on one core, and {len(waiting)} further "
        "jobs."
    )
    for path in damaged:
        print(f"{path} is damaged; snakemake will redo the runs needed from it.")


def prune_shards(files: list[Path], delete: bool) -> None:
    """List, and if told to delete, what no experiment of the config uses."""
    project = load_project(files)
    finished, damaged = scan()
    holdings = Holdings(finished)
    used = {shard.path for grid in project.grids.values() for shard in holdings.suppliers(grid)}
    current = {grid.entry.model.name: grid.entry.code_hash for grid in project.grids.values()}
    reasons = {
        shard.path: "unused"
        if current.get(shard.model) in (None, shard.code_hash)
        else "older code"
        for shard in finished
        if shard.path not in used
    }
    reasons |= dict.fromkeys(damaged, "damaged")
    reasons |= dict.fromkeys(layout.RESULTS.rglob(LEFTOVERS), "unfinished write")
    if not reasons:
        print("Nothing to prune.")
        return
    if delete and any(Path(".snakemake/locks").glob("*")):
        raise InputError("snakemake is running here. Wait for it, or run snakemake --unlock.")
    sizes = {
        path: sum(f.stat().st_size for f in (path, *path.rglob("*")) if f.is_file()) / 1e6
        for path in reasons
    }
    print(table([[path, f"{sizes[path]:.2f} MB", reason] for path, reason in reasons.items()]))
    total = f"{len(reasons)} listed, {sum(sizes.values()):.2f} MB"
    if delete:
        for path in reasons:
            remove(path)
        print(f"Deleted the {total}.")
    else:
        config = " + ".join(map(str, ["config/config.yaml", *files]))
        print(f"{total}, judged by {config}. Nothing was deleted; --delete does that.")
