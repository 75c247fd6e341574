"""Which git commit a folder is at."""

import subprocess
from pathlib import Path


def commit_of(folder: Path) -> str | None:
    """None unless git is installed, and the present commit holds the folder."""
    found = _git(folder, "rev-parse", "HEAD", "HEAD:./")
    return found.split()[0] if found else None


def has_changes(folder: Path) -> bool:
    """Whether a file that git tracks in the folder differs from the commit."""
    return bool(_git(folder, "status", "--porcelain", "--untracked-files=no", "."))


def _git(folder: Path, *arguments: str) -> str:
    command = ["git", "--no-optional-locks", *arguments]
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, timeout=10, check=True)
    except (OSError, subprocess.SubprocessError):
        return ""
    return done.stdout.decode(errors="replace")
