"""The steps that follow simulation, each with a key that hashes all it depends on."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from counterflow.fingerprint import PACKAGE, digest, file_hash, module_file, source_hash
from counterflow.studies import load_study
from counterflow.sweep.config import Project
from counterflow.sweep.grid import Grid, recorded_bytes
from counterflow.sweep.phases import phase_rules
from counterflow.sweep.schema import Measurement
from counterflow.workflow import layout, stamps

#: A step that needs more than this is sent to the cluster; the rest run where Snakemake does.
LIGHT_MB = 1000


@dataclass(frozen=True)
class Step:
    """One job. ``kind`` names its module in ``counterflow.workflow.jobs``."""

    name: str
    kind: str
    subject: str
    key: str
    stamp: str
    inputs: list[str]
    folders: list[str]
    files: list[str]
    mem_mb: int
    #: For each figure that Snakemake's own report shows, the file that holds its caption.
    captions: dict[str, str] = field(default_factory=dict)
    arguments: dict[str, Any] = field(default_factory=dict)

    @property
    def spec(self) -> str:
        return str(layout.SPECS / f"{self.name}.json")

    @property
    def log(self) -> str:
        return str(layout.LOGS / f"{self.name}.log")

    @property
    def is_light(self) -> bool:
        return self.mem_mb <= LIGHT_MB

    @property
    def outputs(self) -> list[str]:
        return [*self.folders, *self.files, *self.captions]

    def resources(self) -> dict[str, Any]:
        """Memory and minutes for Snakemake; both grow with each attempt."""
        return {
            "mem_mb": lambda wildcards, attempt: self.mem_mb * attempt,
            "runtime": lambda wildcards, attempt: (10 + self.mem_mb // 200) * attempt,
        }


def derive_steps(project: Project, shards: dict[str, list[str]]) -> list[Step]:
    """Every step of a project, given the paths of each experiment's shards."""
    # A job costs a second of imports, so a study's experiments are taken together.
    groups = project.studies | {name: [name] for name in project.config.experiments}
    data, tables = {}, {}
    for owner, names in groups.items():
        grids = {name: project.grids[name] for name in names}
        data[owner] = _assemble(owner, grids, shards, owner in project.config.experiments)
        tables[owner] = _aggregate(owner, grids, data[owner])
    analyses, drawings, sources = [], [], []
    for study in project.studies:
        analyses.append(_analyse(study, [data[study], tables[study]]))
        upstream = [data[study], tables[study], analyses[-1]]
        drawings.append(_draw_study(study, upstream))
        sources += upstream
    for name in project.config.experiments:
        drawings.append(_draw_experiment(name, project.grids[name], [data[name], tables[name]]))
    measured = [_measure(name, source) for name, source in project.config.measurements.items()]
    if measured:
        drawings.append(
            _compare(project, [*measured, *(tables[name] for name in project.config.experiments)])
        )
    claims = _step(
        "judge",
        "claims",
        sources,
        {"studies": list(project.studies)},
        files=[layout.CLAIMS],
        code=[f"counterflow.studies.{study}.claims" for study in project.studies],
    )
    report = _report(project, [*tables.values(), *drawings, claims])
    return [*measured, *data.values(), *tables.values(), *analyses, *drawings, claims, report]


def _step(
    kind: str,
    subject: str,
    upstream: list[Step],
    arguments: dict[str, Any],
    *,
    folders: Iterable[Path] = (),
    files: Iterable[Path] = (),
    captions: dict[str, str] | None = None,
    code: Iterable[str] = (),
    also: object = None,
    shards: dict[str, list[str]] | None = None,
    megabytes: float = 0,
) -> Step:
    """``code`` names modules that the job imports by name; ``also`` is hashed and not passed on."""
    modules = [f"counterflow.workflow.jobs.{kind}", *code]
    source = source_hash(map(module_file, modules))
    # repr keeps the order of mappings, which matters for axes and phases.
    key = digest([source, repr(arguments), also, [step.key for step in upstream]])
    name = f"{kind}_figures_{subject}" if kind in ("draw", "plot") else f"{kind}_{subject}"
    return Step(
        name=name,
        kind=kind,
        subject=subject,
        key=key,
        stamp=str(stamps.wanted(name, key)),
        inputs=sorted({path for paths in (shards or {}).values() for path in paths})
        + [path for step in upstream for path in (*step.outputs, step.stamp)],
        folders=list(map(str, folders)),
        files=list(map(str, files)),
        mem_mb=math.ceil(600 + megabytes),
        captions=captions or {},
        arguments=arguments | ({} if shards is None else {"shards": shards}),
    )


def _definition(grid: Grid) -> dict[str, Any]:
    """What a job needs to list the points again: not the title, nor any threshold."""
    experiment = grid.experiment.model_dump(exclude={"title", "phases", "drift_limit", "scale"})
    return {"source": grid.entry.source, "experiment": experiment, "seed": grid.seed}


def _megabytes(grid: Grid) -> float:
    record = grid.experiment.record
    recorded = max(recorded_bytes(grid.entry, point, record) for point in grid.points)
    return (grid.runs * (3 * recorded + 50 * len(grid.entry.model.observables) + 200)) / 1e6


def _assemble(owner: str, grids: dict[str, Grid], shards: dict[str, list[str]], own: bool) -> Step:
    definitions = {name: _definition(grid) for name, grid in grids.items()}
    return _step(
        "assemble",
        owner,
        [],
        {"definitions": definitions, "final_states": own},
        folders=[*map(layout.dataset, grids), *([layout.final_states(owner)] if own else [])],
        also=[
            [g.entry.code_hash, digest(g.ids), repr(g.entry.model.observables)]
            for g in grids.values()
        ],
        shards={name: shards[name] for name in grids},
        megabytes=max(map(_megabytes, grids.values())),
    )


def _aggregate(owner: str, grids: dict[str, Grid], data: Step) -> Step:
    settings = {
        name: {
            "phases": phase_rules(grid.entry.model, grid.experiment),
            "drift_limit": grid.experiment.drift_limit,
            "density_axes": [
                axis for axis in grid.entry.model.density_parameters if axis in grid.axes
            ],
        }
        for name, grid in grids.items()
    }
    return _step(
        "aggregate",
        owner,
        [data],
        {"settings": settings},
        folders=[layout.ANALYSIS / name for name in grids],
        files=map(layout.run_table, grids),
        megabytes=max(map(_megabytes, grids.values())),
    )


def _analyse(study: str, upstream: list[Step]) -> Step:
    return _step(
        "analyse",
        study,
        upstream,
        {"study": study},
        folders=[layout.ANALYSIS / study],
        code=[f"counterflow.studies.{study}.analysis"],
        also=[file_hash(file) for file in sorted((PACKAGE / "studies" / study).glob("*.csv"))],
    )


def _draw_study(study: str, upstream: list[Step]) -> Step:
    described, folder = load_study(study), layout.FIGURES / study
    return _step(
        "draw",
        study,
        upstream,
        {"study": study, "figures": list(described.figures), "animated": bool(described.animation)},
        files=[folder / f"{figure}.pdf" for figure in described.figures]
        + ([folder / "animation.gif"] if described.animation else []),
        captions={
            str(folder / f"{figure}.png"): str(layout.CAPTIONS / study / f"{figure}.rst")
            for figure in described.figures
        },
        code=[f"counterflow.studies.{study}.figures"],
    )


def _draw_experiment(name: str, grid: Grid, upstream: list[Step]) -> Step:
    arguments = {"name": name, "definition": _definition(grid)}
    folders = [layout.FIGURES / name]
    return _step("plot", name, upstream, arguments, folders=folders, megabytes=_megabytes(grid))


def _measure(name: str, source: Measurement) -> Step:
    file = Path(source.file)
    return _step(
        "measure",
        name,
        [],
        {"name": name, "source": source.model_dump()},
        files=[layout.measurement(name)],
        also=file_hash(file),
        megabytes=30 * file.stat().st_size / 1e6,
    )


def _compare(project: Project, upstream: list[Step]) -> Step:
    grids = {name: project.grids[name] for name in project.config.experiments}
    arguments = {
        "setups": {name: source.setup for name, source in project.config.measurements.items()},
        "experiments": {
            name: {
                "length_unit": grid.entry.model.length_unit,
                "single_file": all(point.extent[1] <= 1 for point in grid.points),
                "scale": grid.experiment.scale.model_dump(),
            }
            for name, grid in grids.items()
        },
    }
    return _step(
        "compare", layout.MEASURED, upstream, arguments, folders=[layout.FIGURES / layout.MEASURED]
    )


def _report(project: Project, upstream: list[Step]) -> Step:
    experiments = {
        name: grid.experiment.model_dump(exclude_defaults=True)
        for name, grid in project.grids.items()
    }
    arguments = {
        "seed": project.config.seed,
        "studies": project.studies,
        "altered": project.altered,
        "experiments": experiments,
        "measurements": {
            name: source.model_dump(exclude_defaults=True)
            for name, source in project.config.measurements.items()
        },
    }
    return _step(
        "build",
        "report",
        upstream,
        arguments,
        files=[layout.REPORT, layout.CONFIG],
        code=[f"counterflow.studies.{study}" for study in project.studies],
        also=file_hash(PACKAGE / "report" / "page.html"),
    )
