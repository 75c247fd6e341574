"""The sentences with which a run opens and ends."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from counterflow.storage import paths
from counterflow.terminal.text import counted, duration, listed, table
from counterflow.workflow.plan.job import Job
from counterflow.workflow.plan.plan import Plan

#: A longer list of experiments is summed up by model.
_MOST_ROWS = 12
_DOING = {
    "simulate": "simulating",
    "search": "searching",
    "assemble": "gathering the runs of",
    "aggregate": "making the tables of",
    "analyse": "analysing",
    "measure": "measuring",
    "draw": "drawing",
    "judge": "judging the",
    "build": "writing the",
}


_SLURM_ENDINGS = {
    "CANCELLED": "was cancelled or preempted",
    "TIMEOUT": "ran out of time",
    "OUT_OF_MEMORY": "ran out of memory",
    "NODE_FAIL": "lost its node",
}


class _Row(NamedTuple):
    name: str
    model: str
    new: int
    reused: int


def doing(job: Job, detail: str = "") -> str:
    """What a job does, such as ``simulating tasep``."""
    return f"{_DOING[job.rule]} {job.subject}" + (f" ({detail})" if detail else "")


def opening(plan: Plan, asked: Sequence[Job], due: Sequence[Job], cores: int, queued: bool) -> str:
    """What will be simulated, what is reused, and how long it should take.

    ``asked`` are the jobs that the targets rest on, and ``due`` those of them that will run.
    """
    shards = {job.outputs[0] for job in due if job.rule == "simulate"}
    rows = []
    for job in (job for job in asked if job.rule == "assemble"):
        model, runs, missing = plan.needs[job.name]
        new = 0 if shards.isdisjoint(job.inputs) else missing
        new = runs if shards.issuperset(job.inputs) else new
        rows.append(_Row(job.name, model, new, runs - new))
    simulated = sum(
        shard.runs for shard in (*plan.new, *plan.finished) if str(shard.path) in shards
    )
    lines = _runs(rows, simulated) if rows else []
    if searches := [job.name for job in due if job.rule == "search"]:
        which = listed(searches) if len(searches) <= 4 else counted(len(searches), "experiment")
        lines.append(f"These make their own runs as they go: {which}.")
    if measured := [job.name for job in due if job.rule == "measure"]:
        lines.append(f"To measure: {listed(measured)}.")
    where = (
        f"with {counted(cores, 'job')} at once, besides any wait in the queue"
        if queued
        else f"on {counted(cores, 'core')}"
    )
    lines.append(f"This should take about {duration(plan.seconds(cores, due))} {where}.")
    if plan.unproven(due):
        lines[-1] += " A model that is new to this machine is compiled first."
    return "\n".join(lines)


def _runs(rows: list[_Row], simulated: int) -> list[str]:
    reused = counted(sum(row.reused for row in rows), "stored run")
    if not simulated:
        return [f"The sweeps need no new run, and reuse {reused}."]
    sentence = f"{counted(simulated, 'run')} will be simulated"
    sentence += f", and {reused} reused." if any(row.reused for row in rows) else "."
    if sum(row.new for row in rows) > simulated:
        sentence += " A run that several experiments need is simulated once."
    if len(rows) > _MOST_ROWS:
        models = {row.model: [r for r in rows if r.model == row.model] for row in rows}
        rows = [
            _Row(
                counted(len(own), "experiment"),
                model,
                sum(r.new for r in own),
                sum(r.reused for r in own),
            )
            for model, own in models.items()
        ]
    cells = [(row.name, row.model, f"{row.new:,}", f"{row.reused:,}") for row in rows]
    return [
        sentence,
        table([("experiment", "model", "to simulate", "reused"), *cells], indent="  "),
    ]


def refusal(message: str) -> str:
    """Why SLURM did not take a job, if that is what its plugin's ``message`` says."""
    found = re.search(
        r"(?s)sbatch failed\. The error message was '(.*?)'\.\n"
        r"|submission failed with exception: (.*?)(?:For further error details|$)",
        message,
    )
    if not found:
        return ""
    reason = " ".join((found[1] or found[2] or "").split())
    return f"Error: SLURM refused a job: {reason}\n  Check the settings in your SLURM profile."


def slurm_ending(message: str) -> str:
    """How SLURM ended a job, if its plugin's ``message`` says so."""
    found = re.search(r"SLURM-job '(\w+)' failed.*? SLURM status is: '(\w+)'", message)
    if not found or found[2] not in _SLURM_ENDINGS:
        return ""
    return f"the SLURM job {found[1]} {_SLURM_ENDINGS[found[2]]}."


def failure(job: Job | None, log: str, cause: str) -> str:
    """Why a job failed, as far as its log says."""
    cause = cause or "a job ended without a message. It may have run out of memory or time."
    return f"Error: {cause}" + (f"\n  This happened while {doing(job)}. See {log}" if job else "")


def stopped(done: int, total: int, failed: int, warnings: Iterable[str]) -> str:
    """The end of a run that failed or was interrupted."""
    lines = [f"Warning: {text}" for text in dict.fromkeys(warnings)]
    why = f", because {counted(failed, 'job')} failed" if failed else ""
    lines.append(f"Stopped after {done} of {total} jobs{why}.")
    return "\n".join(lines) + " What is finished is kept, and the next run goes on from there."


def ending(
    warnings: Iterable[str], has_report: bool, seconds: float | None, notices: Sequence[str]
) -> str:
    """The warnings, and where to look.

    ``seconds`` is None if there was nothing to do. The plan's ``notices`` are then still in sight.
    """
    lines = [] if seconds is None else [f"Done in {duration(seconds)}."]
    if has_report:
        digest = json.loads(paths.DIGEST.read_bytes())
        warnings = [*digest["warnings"], *warnings]
        if verdicts := Counter(digest["verdicts"]):
            counts = (f"{verdicts[name]} {name}" for name in ("reproduced", "depends", "differs"))
            lines.append(f"Verdicts on {counted(verdicts.total(), 'claim')}: {', '.join(counts)}.")
    told = (f"Warning: {text}" for text in dict.fromkeys(warnings))
    lines += [line for line in told if seconds is not None or line not in notices]
    if has_report:
        lines.append(f"The report is {paths.REPORT.resolve()}")
    elif seconds is not None:
        lines.append(f"The results are in {paths.RESULTS.resolve()}")
    return "\n".join(lines)
