"""Other packages on their nearest case, each in an environment of its own. Their models differ."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

SCRIPTS = Path(__file__).with_name("other_packages")


def tasep_source(pip, folder):
    """The release does not build: setup.py gives a description that pyproject.toml leaves out."""
    subprocess.run(
        [*pip, "download", "--no-deps", "--no-clean", "tasep<0.0.4"],
        env=os.environ | {"TMPDIR": str(folder)},
        capture_output=True,
    )
    (project,) = folder.glob("pip-download-*/tasep*/pyproject.toml")
    project.write_text(
        project.read_text().replace("[project]\n", '[project]\ndynamic = ["readme"]\n')
    )
    return [project.parent]


def main():
    needs = {
        "floor_field_model": ["FloorFieldModel==0.1.5", "pandas<2.3"],
        "jupedsim": ["jupedsim==1.4.2"],
        "tasep": None,
    }
    for name, packages in needs.items():
        with tempfile.TemporaryDirectory() as path:
            subprocess.run([sys.executable, "-m", "venv", path], check=True)
            python = Path(path, "bin/python")
            pip = [python, "-m", "pip", "--quiet"]
            subprocess.run(
                [*pip, "install", *(packages or tasep_source(pip, Path(path)))],
                check=True,
                capture_output=True,
            )
            output = subprocess.check_output(
                [python, SCRIPTS / f"time_{name}.py"], cwd=path, text=True
            )
        print(output.splitlines()[-1])
