"""Files that must stay in step with the code."""

import ast
import json
import re
import tomllib

import jsonschema
import pytest
import yaml

from counterflow import __version__
from counterflow.cli.models import parameter_rows
from counterflow.cli.schema import config_schema
from counterflow.config.schema import Config, Measurement
from counterflow.experiments.kinds import EXPERIMENT
from counterflow.models import BUILT_IN
from counterflow.models.registry import load
from counterflow.storage.paths import PACKAGE
from counterflow.storage.sources import imported_names, own_file
from tests.workflow.folder import REPOSITORY

PROJECT = tomllib.loads((REPOSITORY / "pyproject.toml").read_text())["project"]


def test_the_conda_environment_installs_this_project():
    needs = yaml.safe_load((REPOSITORY / "environment.yml").read_text())["dependencies"]
    assert needs[0].startswith(f"python{PROJECT['requires-python']}")
    assert needs[1:] == ["pip", {"pip": ["--constraint constraints.txt", "--editable .[dev]"]}]


def test_every_dependency_is_pinned():
    pinned = set(re.findall(r"(?m)^([\w-]+)==", (REPOSITORY / "constraints.txt").read_text()))
    assert {re.match(r"[\w-]+", need)[0] for need in PROJECT["dependencies"]} <= pinned


def test_the_schema_is_current_and_tells_good_configs_from_bad():
    assert (REPOSITORY / "config/schema.json").read_text() == config_schema()
    schema = json.loads(config_schema())
    kind = jsonschema.validators.validator_for(schema)
    kind.check_schema(schema)
    for file in (REPOSITORY / "config").rglob("*.yaml"):
        if file.parent.name != "scenes":
            kind(schema).validate(yaml.safe_load(file.read_text()))
    for wrong in ({"sweep": {"densty": [1]}}, {"parameters": {"density": 2}}, {"replica": 1}):
        with pytest.raises(jsonschema.ValidationError):
            kind(schema).validate({"experiments": {"a": {"model": "tasep"} | wrong}})


@pytest.mark.parametrize("name", BUILT_IN)
def test_each_models_page_has_its_parameters(name):
    page = (REPOSITORY / f"docs/models/{name}.md").read_text()
    if "(walkers.md)" in page:
        page += (REPOSITORY / "docs/models/walkers.md").read_text()
    for key, *cells in parameter_rows(load(name).model)[1:]:
        assert f"| `{key}` | {' | '.join(cells)} |" in page
    assert all(f"`{observable}`" in page for observable in load(name).model.observables)


@pytest.mark.parametrize("name", BUILT_IN)
def test_no_parameters_meaning_merely_repeats_its_name(name):
    schema = load(name).model.parameters
    for key in schema.model_fields:
        labels = schema.labels(key)
        assert labels.keys() == {"long_name", "units", "symbol"}
        known = {*key.split("_"), *labels["long_name"].split()}
        assert len(set(schema.meaning(key).split()) - known) >= 4, key
        assert len(labels["long_name"]) <= 36, key
        assert not labels["long_name"].startswith("its "), key


def test_the_config_reference_has_every_key():
    page = (REPOSITORY / "config/README.md").read_text()
    assert not [
        key
        for part in (Config, EXPERIMENT, Measurement)
        for key in part.model_fields
        if f"`{key}`" not in page
    ]


def test_links_in_the_docs_lead_somewhere():
    for page in [
        *REPOSITORY.glob("*.md"),
        *REPOSITORY.glob("docs/**/*.md"),
        REPOSITORY / "config/README.md",
    ]:
        for target in re.findall(r"\]\((?!http)([^)# ]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_the_citation_has_this_version_and_the_four_sources():
    citation = yaml.safe_load((REPOSITORY / "CITATION.cff").read_text())
    assert citation["version"] == __version__
    assert len(citation["references"]) == 4


LAYERS = [
    ["cli"],
    ["api"],
    ["workflow"],
    ["report"],
    ["studies", "study", "drawing"],
    ["experiments"],
    ["real_crowds"],
    ["trajectories"],
    ["runs"],
    ["config"],
    ["models"],
    ["scenes", "observables"],
    ["plotting", "analysis", "kernels"],
    ["shipped", "terminal"],
    ["storage"],
    ["inputs"],
]


def test_no_import_runs_upward():
    depth = {name: number for number, names in enumerate(LAYERS) for name in names}
    files = [file for file in PACKAGE.rglob("*.py") if file != PACKAGE / "__init__.py"]
    for file in files:
        parts = file.relative_to(PACKAGE.parent).with_suffix("").parts
        for name in imported_names(".".join(parts).removesuffix(".__init__"), file):
            if name.startswith("counterflow.") and own_file(name):
                assert depth[name.split(".")[1]] >= depth[parts[1]], f"{file} imports {name}"


def test_the_sources_studies_use_the_public_interface_alone():
    """What they share in ``common`` is held to the same, as far as they use it."""
    reference = (PACKAGE.parents[1] / "docs/api.md").read_text()
    sources = ("okamoto", "zhuang", "nakayama", "nunes")
    waiting = [file for name in sources for file in (PACKAGE / "studies" / name).glob("*.py")]
    seen, used = set(waiting), set()
    while waiting:
        nodes = list(ast.walk(ast.parse(waiting.pop().read_text())))
        assert not any("counterflow" in ast.unparse(n) for n in nodes if isinstance(n, ast.Import))
        for node in (n for n in nodes if isinstance(n, ast.ImportFrom)):
            for alias in node.names if node.module.startswith("counterflow") else ():
                name = f"{node.module}.{alias.name}"
                if name.startswith("counterflow.studies."):
                    assert name.split(".")[2] in (*sources, "common")
                    waiting += {own_file(name) or own_file(node.module)} - seen
                    seen |= set(waiting)
                elif own_file(name):
                    parts = (n for n in nodes if isinstance(n, ast.Attribute))
                    called = alias.asname or alias.name
                    used |= {f"{name}.{n.attr}" for n in parts if ast.unparse(n.value) == called}
                else:
                    used.add(name)
    public = set(re.findall(r"(?m)^\.\. (?:auto\w+|py:data):: ([\w.]+)", reference))
    assert len(used) > 40 and used - public == set()
