"""Reproduce, sweep and test models of pedestrian counterflow.

The public interface is the names in ``__all__``, here and in ``observables``, ``study`` and
``drawing``, and the theory that each ``counterflow.models.<model>`` exports. Everything else may
change between releases.
"""

from counterflow.inputs.errors import InputError
from counterflow.models.lazy import lazy_exports

__version__ = "0.3.0"

__all__ = [
    "InputError",
    "Model",
    "Observable",
    "Parameters",
    "State",
    "WalkerParameters",
    "calibrate",
    "compare",
    "export",
    "locate",
    "measure",
    "observable",
    "parameter",
    "replay",
    "sensitivity",
    "simulate",
    "summarise",
    "trial",
    "walker_model",
]

__getattr__ = lazy_exports(
    {
        "counterflow.api": [
            "calibrate",
            "export",
            "locate",
            "measure",
            "replay",
            "sensitivity",
            "simulate",
            "trial",
        ],
        "counterflow.analysis.public": ["compare", "summarise"],
        "counterflow.models.contract": ["Model", "Observable"],
        "counterflow.models.parameters": ["Parameters", "parameter"],
        "counterflow.observables.definition": ["observable"],
        "counterflow.observables.state": ["State"],
        "counterflow.models.walkers.model": ["walker_model"],
        "counterflow.models.walkers.parameters": ["WalkerParameters"],
    },
    "counterflow.drawing",
    "counterflow.models",
    "counterflow.study",
    "counterflow.observables",
)
