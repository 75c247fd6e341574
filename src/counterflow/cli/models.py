"""``counterflow models``."""

from typing import Annotated

from typer import Argument

from counterflow.inputs.validation import allowed
from counterflow.models import BUILT_IN
from counterflow.models.contract import Model
from counterflow.models.registry import load
from counterflow.report.text import table


def parameter_rows(model: Model) -> list[list[str]]:
    """A heading, and a row for each parameter."""
    rows = [["parameter", "symbol", "default", "units", "meaning", "allowed"]]
    for name, field in model.parameters.model_fields.items():
        labels, default = model.parameters.labels(name), field.default
        shown = "" if default is None else f"{default:g}" if isinstance(default, float) else default
        units = "" if labels["units"] == "1" else labels["units"]
        rows.append(
            [
                name,
                labels["symbol"],
                str(shown),
                units,
                labels["long_name"],
                allowed(model.parameters, name),
            ]
        )
    return rows


def models(model: Annotated[str | None, Argument(help="Only this model or file.")] = None) -> None:
    """List the models, with their parameters, defaults and units."""
    for source in [model] if model else BUILT_IN:
        _describe(load(source).model)


def _describe(model: Model) -> None:
    observables = [
        name + (f" [{o.units}]" if o.units != "1" else "") for name, o in model.observables.items()
    ]
    print(f"{model.name}: {model.description}\n{table(parameter_rows(model), '  ')}")
    print(f"  observables: {', '.join(observables)}\n")
