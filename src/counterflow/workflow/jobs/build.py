"""Write the report, and the resolved config beside it."""

import json
from typing import Any

from counterflow.report.page import render
from counterflow.storage import layout
from counterflow.storage.atomic import write_text


def run(
    altered: list[str], warnings: dict[str, list[str]], tabled: list[str], **resolved: Any
) -> None:
    write_text(layout.CONFIG, json.dumps(resolved, indent=1, ensure_ascii=False) + "\n")
    write_text(layout.REPORT, render(altered=altered, warnings=warnings, tabled=tabled, **resolved))
