import shutil

import pytest

from tests.workflow.folder import Folder, sweep


@pytest.fixture
def folder(tmp_path):
    """A new study folder, with a space and accents in its path."""
    return Folder(tmp_path / "étude d'été").init()


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    """A finished run of ``sweep()`` under the name ``a``. Do not change it."""
    study = Folder(tmp_path_factory.mktemp("original")).init()
    study.configure({"a": sweep()})
    assert study.run() == 8
    return study


@pytest.fixture
def finished(original, tmp_path):
    """A copy of that run."""
    return Folder(shutil.copytree(original.path, tmp_path / "étude finie"))
