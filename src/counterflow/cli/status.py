"""``counterflow status``."""

from counterflow.cli.project import ConfigFiles, Replace, config_files
from counterflow.report.text import duration, table
from counterflow.sweep.config import read_project
from counterflow.sweep.packing import Holdings
from counterflow.workflow.plan import make_plan


def status(configfile: ConfigFiles = None, replace: Replace = False) -> None:
    """Say what is done, what is missing, and what that will cost."""
    project = read_project(config_files(configfile, replace))
    plan = make_plan(project)
    for notice in plan.notices:
        print(notice)
    holdings = Holdings(plan.finished)
    rows: list[list[object]] = [
        ["experiment", "model", "runs", "done", "missing", "cost", "tables"]
    ]
    for name, grid in project.grids.items():
        gaps = holdings.gaps(grid)
        missing, cost = sum(gap.stop - gap.start for gap in gaps), sum(gap.seconds for gap in gaps)
        tables = "current" if plan.jobs["aggregate"][name].current else "to make"
        counts = [grid.runs, grid.runs - missing, missing]
        rows.append([name, grid.entry.model.name, *counts, duration(cost), tables])
    waiting = [job for jobs in plan.jobs.values() for job in jobs.values() if not job.current]
    shards = [job for job in plan.jobs["simulate"].values() if not job.current]
    print(table(rows))
    print(
        f"\nTo do: {sum(shard.runs for shard in plan.new)} runs, estimated at "
        f"{duration(sum(job.seconds for job in shards))} on one core, and "
        f"{len(waiting) - len(shards)} further jobs."
    )
