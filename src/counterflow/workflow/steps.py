"""The jobs that follow simulation, each with a key that hashes all it depends on."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from counterflow.plotting.look import Look
from counterflow.storage import layout
from counterflow.storage.fingerprint import digest, file_hash, file_states
from counterflow.storage.sources import package_files, source_hash
from counterflow.studies import load_study
from counterflow.sweep.config import Project
from counterflow.sweep.fits import Fit
from counterflow.sweep.grid import Grid, recorded_bytes
from counterflow.sweep.measurement import Measurement
from counterflow.sweep.phases import phase_rules, usual_rules
from counterflow.sweep.searches import Search
from counterflow.workflow import receipts
from counterflow.workflow.job import FIT_THREADS, MAX_THREADS, Job
from counterflow.workflow.looks import Looks
from counterflow.workflow.resolved import parameter_labels, resolved_config


def derive_steps(
    project: Project, shards: dict[str, list[Job]], pace: dict[str, float]
) -> list[Job]:
    """Every later job of a project, given the jobs of each experiment's shards."""
    looks = Looks(project)
    data = {name: _assemble(name, grid, shards[name]) for name, grid in project.grids.items()}
    tables = {name: _aggregate(name, grid, data[name]) for name, grid in project.grids.items()}
    own = {name: grid for name, grid in project.grids.items() if name in project.config.experiments}
    tables |= {name: _locate(name, search, pace) for name, search in project.searches.items()}
    measured = {
        n: _measure(n, source, looks.of()) for n, source in project.config.measurements.items()
    }
    tables |= {n: _calibrate(n, fit, project, measured, pace) for n, fit in project.fits.items()}
    analyses = [
        _analyse(study, [tables[name] for name in names])
        for study, names in project.studies.items()
    ]
    drawings = [_draw_study(job, looks.of(project.studies[job.name])) for job in analyses]
    drawings += [
        _draw_experiment(name, grid, tables[name], looks.of([name])) for name, grid in own.items()
    ]
    drawings += [
        _draw_search(tables[name], project.searches.get(name), looks.of([name]))
        for name in [*project.searches, *project.fits]
        if name in project.config.experiments
    ]
    if measured:
        compared = [*measured.values(), *(tables[name] for name in own)]
        drawings.append(_compare(project, compared, looks.of()))
    claims = _step(
        "judge",
        "claims",
        analyses,
        {"studies": list(project.studies)},
        [layout.CLAIMS],
        code=[f"counterflow.studies.{study}.claims" for study in project.studies],
        seconds=len(project.studies),
    )
    report = _report(project, [*drawings, claims])
    return [
        *measured.values(),
        *data.values(),
        *tables.values(),
        *analyses,
        *drawings,
        claims,
        report,
    ]


def _step(
    rule: str,
    name: str,
    upstream: list[Job],
    arguments: dict[str, Any],
    outputs: list[Path],
    *,
    module: str = "",
    code: Iterable[str] = (),
    reads: Sequence[Path] = (),
    hashed_only: object = None,
    look: Look | None = None,
    products: Sequence[Path] = (),
    megabytes: float = 0,
    seconds: float = 0.1,
) -> Job:
    """A job that runs ``module`` of ``counterflow.workflow.jobs``, by default that named ``rule``.

    ``code`` names modules that the job imports by name, ``reads`` lists the other files that it
    depends on, and ``hashed_only`` is not passed on. A job that draws has a ``look``.
    """
    module = module or rule
    sources = package_files(f"counterflow.workflow.jobs.{module}", *code)
    watched = file_states([*sources.values(), *reads])
    # The runs count through ``hashed_only``: which shards hold them changes nothing.
    after = {job.label: job.key for job in upstream if job.rule != "simulate"}
    # repr keeps the order of mappings, which matters for axes and phases.
    depends = [
        source_hash(sources),
        repr(arguments),
        hashed_only,
        after,
        list(map(file_hash, reads)),
    ]
    key, label = digest([name, *depends]), f"{rule}_{name}"
    if look is not None:
        before = receipts.key_of(label) or ""
        keep_film = before.startswith(key) and receipts.is_current(label, before)
        key += digest(look, size=4)
        arguments = arguments | {"look": look | {"keep_film": keep_film}}
    inputs = [job.outputs[0] for job in upstream]
    folder = str(products[0].parent) if products else ""
    receipt = {"label": label, "key": key, "after": after, "watched": watched, "folder": folder}
    return Job(
        rule=rule,
        name=name,
        key=key,
        current=all(job.current for job in upstream) and receipts.is_current(label, key),
        inputs=inputs,
        outputs=list(map(str, outputs)),
        mem_mb=math.ceil(600 + megabytes),
        seconds=seconds,
        folder=folder,
        # What an older config made here is listed too, so that asking for it cannot give it.
        products=sorted({*map(str, products), *receipts.made_in(label, folder)}),
        spec={"module": module, "arguments": arguments, "receipt": receipt},
    )


def _definition(grid: Grid) -> dict[str, Any]:
    """What a job needs to list the points again: not the title, nor any threshold."""
    experiment = grid.experiment.model_dump(
        exclude={"title", "phases", "drift_limit", "scale", "locate", "calibrate"}
    )
    return {"source": grid.entry.source, "experiment": experiment, "seed": grid.seed}


def _megabytes(grid: Grid) -> float:
    record = grid.experiment.record
    recorded = max(recorded_bytes(grid.entry, point, record) for point in grid.points)
    return (grid.runs * (3 * recorded + 50 * len(grid.entry.model.observables) + 200)) / 1e6


def _tables(name: str, stems: Iterable[str]) -> list[Path]:
    return [layout.ANALYSIS / name / f"{stem}.{kind}" for stem in stems for kind in ("zarr", "csv")]


def _figures(name: str, stems: Iterable[str], look: Look, animated: bool = False) -> list[Path]:
    files = [f"{stem}.{kind}" for stem in stems for kind in (*look["formats"], "csv")]
    files += [layout.CAPTION_FILE, *["animation.gif"] * animated]
    return [layout.FIGURES / name / file for file in files]


def _assemble(name: str, grid: Grid, shards: list[Job]) -> Job:
    job = _step(
        "assemble",
        name,
        shards,
        {"name": name, "definition": _definition(grid)},
        [layout.dataset(name), layout.final_states(name)],
        hashed_only=[grid.entry.code_hash, digest(grid.ids), repr(grid.entry.model.observables)],
        seconds=0.3 + 0.1 * len(shards) + 2e-4 * len(grid.points) + _megabytes(grid) / 200,
        megabytes=_megabytes(grid),
    )
    job.spec["arguments"]["shards"] = job.inputs
    return job


def _aggregate(name: str, grid: Grid, data: Job) -> Job:
    arguments = {
        "name": name,
        "phases": phase_rules(grid.entry.model, grid.experiment),
        "drift_limit": grid.experiment.drift_limit,
        "axes": grid.numeric_axes,
        "density_axis": grid.density_axis,
        "jammed": usual_rules(grid.entry.model).get("jammed", []),
    }
    stems = ["summary", "phases", "by_phase", *(f"boundary_{axis}" for axis in grid.numeric_axes)]
    return _step(
        "aggregate",
        name,
        [data],
        arguments,
        [layout.index("tables", name), layout.run_table(name)],
        products=_tables(name, stems + ["fundamental_diagram"] * bool(grid.density_axis)),
        seconds=0.6 + 2e-5 * grid.runs + 1e-3 * len(grid.points),
        megabytes=_megabytes(grid),
    )


def _locate(name: str, search: Search, pace: dict[str, float]) -> Job:
    grid, model = search.grid, search.grid.entry.model
    definition = _search_definition(search)
    ends = [search.point(k, search.value(end)) for k in range(len(grid.ids)) for end in (0, 1)]
    return _step(
        "search",
        name,
        [],
        {"name": name, "definition": definition, "code_hash": grid.entry.code_hash},
        [layout.index("searches", name)],
        module="locate",
        hashed_only=digest(grid.ids),
        products=[*_tables(name, ["boundary"]), layout.ANALYSIS / name / "runs.csv"],
        megabytes=200 + len(grid.ids) + MAX_THREADS * max(map(model.memory_bytes, ends)) / 1e6,
        seconds=3 + pace[model.name] * search.seconds,
    )


def _calibrate(
    name: str, fit: Fit, project: Project, measured: dict[str, Job], pace: dict[str, float]
) -> Job:
    sources = {n: project.config.measurements[n] for n in fit.spec.measurements}
    definition = {
        "source": fit.entry.source,
        "experiment": fit.experiment.model_dump(exclude_defaults=True, exclude={"title"}),
        "seed": fit.seed,
        "sources": {n: source.model_dump(exclude_defaults=True) for n, source in sources.items()},
    }
    samples = fit.samples()
    # Until the files are measured, each is taken for a dense corridor, and a table for a dozen.
    rows = sum(len(s.files) * (5 if s.trajectories else 40) for s in sources.values()) or 1
    trial = rows * sum(map(fit.model.run_seconds, samples)) + 2e-3 * len(samples)
    job = _step(
        "search",
        name,
        [measured[n] for n in sources],
        {"name": name, "definition": definition, "inputs": fit.inputs_hash(name)},
        [layout.index("searches", name)],
        module="calibrate",
        products=[
            *_tables(name, ["values", "errors", "rows", "search"]),
            layout.ANALYSIS / name / "fitted.yaml",
        ],
        megabytes=FIT_THREADS * (60 + max(map(fit.model.memory_bytes, samples)) / 1e6),
        seconds=5 + pace[fit.model.name] * fit.most_trials * trial,
    )
    return replace(job, threads=FIT_THREADS)


def _draw_search(found: Job, search: Search | None, look: Look) -> Job:
    name, definition = found.name, None
    products = _figures(name, ["boundary" if search else "fit"], look)
    if search:
        definition = _search_definition(search)
        definition["experiment"]["scale"] = search.grid.experiment.scale.model_dump()
        products.append(layout.key_numbers(name))
    return _step(
        "draw",
        name,
        [found],
        {"name": name, "search": definition},
        [layout.index("figures", name)],
        module="chart",
        look=look,
        products=products,
        seconds=1,
    )


def _analyse(study: str, tables: list[Job]) -> Job:
    return _step(
        "analyse",
        study,
        tables,
        {"study": study},
        [layout.index("study_tables", study)],
        code=[f"counterflow.studies.{study}.analysis"],
        reads=sorted((layout.PACKAGE / "studies" / study).glob("*.csv")),
        products=_tables(study, load_study(study).tables),
        seconds=0.5 * len(load_study(study).tables),
    )


def _draw_study(analysis: Job, look: Look) -> Job:
    study, described = analysis.name, load_study(analysis.name)
    return _step(
        "draw",
        study,
        [analysis],
        {"study": study, "figures": described.figures, "animation": described.animation},
        [layout.index("figures", study)],
        code=[f"counterflow.studies.{study}.figures"],
        look=look,
        products=_figures(study, described.figures, look, bool(described.animation)),
        seconds=2 + 0.8 * len(described.figures),
    )


def _draw_experiment(name: str, grid: Grid, tables: Job, look: Look) -> Job:
    against = f"_vs_{grid.main_axis}" if grid.main_axis else ""
    stems = [key + against for key, about in grid.entry.model.observables.items() if about.drawn]
    if grid.has_scene:
        stems = ["plan", "density_map", "over_time", "travel_times", *stems * bool(grid.axes)]
    is_filmed = grid.has_scene or bool(grid.experiment.record.snapshots)
    film_seconds = 3 + grid.entry.model.run_seconds(grid.points[-1]) if grid.has_scene else 0
    stems += ["fundamental_diagram"] * bool(grid.density_axis)
    stems += ["phase_map"] * (len(grid.numeric_axes) >= 2)
    stems += ["series"] * bool(grid.experiment.record.series)
    definition = _definition(grid)
    definition["experiment"]["scale"] = grid.experiment.scale.model_dump()
    return _step(
        "draw",
        name,
        [tables],
        {"name": name, "definition": definition},
        [layout.index("figures", name)],
        module="plot",
        look=look,
        products=[
            *_figures(name, [*stems, "snapshots"], look, is_filmed),
            layout.key_numbers(name),
        ],
        seconds=0.4 * len(stems) + film_seconds,
        megabytes=_megabytes(grid) + grid.has_scene * _film_megabytes(grid),
    )


def _film_megabytes(grid: Grid) -> float:
    return (
        grid.entry.model.memory_bytes(grid.points[-1]) + 5000 * grid.points[-1].pedestrians
    ) / 1e6


def _measure(name: str, source: Measurement, look: Look) -> Job:
    files, sizes = source.inputs, [file.stat().st_size / 1e6 for file in source.files]
    drawn = range(min(len(sizes), layout.MAX_DRAWN_FILES) if source.trajectories else 0)
    job = _step(
        "measure",
        name,
        [],
        {"name": name, "source": source.model_dump()},
        [layout.measurement(name)],
        reads=files,
        hashed_only=list(map(str, files)),
        look=look if drawn else Look(),
        products=[
            layout.paths_figure(name, k).with_suffix(f".{kind}")
            for k in drawn
            for kind in (*look["formats"], "csv")
        ],
        megabytes=40 * max(sizes),
        seconds=2 + 2 * len(drawn) + sum(sizes) / 2,
    )
    # Snakemake would take braces for a wildcard, and <name> for a variable.
    job.inputs.extend(str(file) for file in files if not set("{}<") & set(str(file)))
    return job


def _compare(project: Project, upstream: list[Job], look: Look) -> Job:
    grids = {name: g for name, g in project.grids.items() if name in project.config.experiments}
    setups = {name: source.setup for name, source in project.config.measurements.items()}
    experiments = {
        name: {
            "length_unit": grid.entry.model.length_unit,
            "single_file": all(point.extent[1] <= 1 for point in grid.points),
            "scale": grid.experiment.scale.model_dump(),
        }
        for name, grid in grids.items()
    }
    job = _step(
        "draw",
        layout.MEASURED,
        upstream,
        {"setups": setups, "experiments": experiments},
        [layout.index("figures", layout.MEASURED)],
        module="compare",
        look=look,
        seconds=1,
        products=_figures(layout.MEASURED, dict.fromkeys(setups.values()), look),
    )
    # Every config shares this folder, so a figure that is no longer drawn is another config's.
    job.spec["receipt"]["keep"] = True
    return job


def _search_definition(search: Search) -> dict[str, Any]:
    grid = search.grid
    given = grid.experiment.model_dump(exclude_defaults=True, exclude={"title", "scale"})
    del given["parameters"][search.locate.along]
    return {"source": grid.entry.source, "experiment": given, "seed": grid.seed}


def _report(project: Project, upstream: list[Job]) -> Job:
    arguments = {
        "config": resolved_config(project),
        "labels": parameter_labels(project),
        "altered": project.altered,
        "warnings": project.warnings,
    }
    job = _step(
        "build",
        "report",
        upstream,
        arguments,
        [layout.REPORT, layout.CONFIG, layout.DIGEST],
        code=[f"counterflow.studies.{study}" for study in project.studies],
        reads=[layout.PACKAGE / "report" / name for name in ("page.html", "page.css")],
    )
    # These change no result, so they are not hashed.
    scheduling = project.config.model_dump(include={"shard_seconds", "cluster"})
    job.spec["arguments"]["scheduling"] = scheduling
    return job
