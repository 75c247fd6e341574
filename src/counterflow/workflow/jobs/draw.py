"""Draw a study's figures."""

from importlib import import_module

from counterflow.plotting.style import save, theme
from counterflow.workflow import layout
from counterflow.workflow.results import Results


def run(study: str, figures: list[str], animated: bool) -> None:
    module, folder = import_module(f"counterflow.studies.{study}.figures"), layout.FIGURES / study
    results = Results(study)
    with theme():
        for name in figures:
            save(getattr(module, name)(results), folder / name)
            print(f"drew {name}")
        if animated:
            module.animation(results, folder / "animation.gif")
