"""``counterflow trial``."""

from pathlib import Path
from typing import Annotated

from typer import Option

from counterflow.api.planning import those_given
from counterflow.api.trials import plan_trial, run_trial
from counterflow.cli.arguments import (
    FixedSettings,
    ModelName,
    Seed,
    check_output,
    print_warnings,
    read_settings,
)
from counterflow.cli.figure import write_figure
from counterflow.experiments.trial.findings import card_table, sentences
from counterflow.terminal.text import counted, table


def trial(
    model: ModelName,
    settings: FixedSettings = None,
    cases: Annotated[
        list[str] | None,
        Option(metavar="A,B", help="The cases to run. The default is all of them."),
    ] = None,
    fitted: Annotated[
        list[str] | None,
        Option(metavar="A,B", help="The cases to which calibrate has fitted these values."),
    ] = None,
    replicas: Annotated[
        str, Option(metavar="N", help="How often to simulate each real run.")
    ] = "10",
    seed: Seed = "0",
    threads: Annotated[
        str | None, Option(metavar="N", help="How many cores to use. The default is all of them.")
    ] = None,
    store: Annotated[
        bool, Option(help="Keep the runs in results/runs, and reuse those that are there.")
    ] = True,
    out: Annotated[
        Path | None,
        Option(help="Save the card to this .csv file, or all results to this .zarr file."),
    ] = None,
    plot: Annotated[
        Path | None, Option(help="Draw the card to this .png file, with a PDF beside it.")
    ] = None,
) -> None:
    """Score a model against real crowds."""
    values = read_settings(settings or [])
    # These options may be given among the settings too.
    options = {"seed": values.pop("seed", seed), "replicas": values.pop("replicas", replicas)}
    options["scale"] = {key: values.pop(key, None) for key in ("metres", "seconds")}
    spec = those_given(cases=values.pop("cases", cases), fitted=values.pop("fitted", fitted))
    threads = values.pop("threads", threads)
    check_output(out, "--out", ".zarr", ".csv")
    check_output(plot, "--plot", ".png")
    found = run_trial(plan_trial(model, values, spec, store=store, **options), threads, store)

    from counterflow.analysis.tables import tidy
    from counterflow.experiments.trial.card import as_dataset
    from counterflow.storage.store import write_csv, write_store

    card, about = tidy(found["card"]), found["card"].attrs
    rows = card.to_dict("records")
    print(f"{about['model']}: {counted(about['runs'], 'run')}, seed {about['seed']}")
    print("\n".join([table(card_table(rows)), "", *sentences(rows)]))
    print_warnings(about["warnings"])
    if out and out.suffix.lower() == ".zarr":
        write_store(as_dataset(found), out)
    elif out:
        write_csv(card, out)
    if plot:
        from counterflow.experiments.trial.figures import card_figure

        write_figure(lambda: card_figure(found["card"], found["runs"]), plot)
