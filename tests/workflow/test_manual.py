"""The manual's commands work, and make the pictures that it shows."""

import re

import pytest

import counterflow
from tests.manual import DOCS, blocks, follow, pages, pictures
from tests.workflow.folder import REPOSITORY

README = (REPOSITORY / "README.md").read_text()
TASKS = re.findall(r"\(docs/(\w+\.md)\)", README.split("### Simulate")[1].split("### Models")[0])


@pytest.mark.slow
@pytest.mark.parametrize("page", pages())
def test_a_page_can_be_followed(folder, page):
    follow(folder, page)
    assert [made for made in pictures(page).values() if not (folder.path / made).is_file()] == []


@pytest.mark.parametrize("page", TASKS)
def test_a_task_has_commands_and_a_picture(page):
    assert "sh" in dict(blocks(page))
    assert "](images/" in (DOCS / page).read_text()


def test_the_page_on_own_models_shows_the_shipped_example():
    shown = dict(blocks("own_model.md"))["python"].partition("\n")[2]
    assert (REPOSITORY / "config/examples/field_of_view.py").read_text().endswith(shown)


def test_the_python_reference_has_every_public_name():
    listed = re.findall(r"(?m)^\.\. auto\w+:: counterflow\.(\w+)", (DOCS / "api.md").read_text())
    assert set(counterflow.__all__) <= set(listed)
