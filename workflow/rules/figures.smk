import os


def figures(step):
    """A study's figures are known by name; those of an experiment depend on its data."""
    named = [
        report(png, caption=os.path.abspath(caption), category=step.subject)
        for png, caption in step.captions.items()
    ]
    found = [
        report(
            directory(folder),
            patterns=["{figure}.png"],
            caption="../report/experiment.rst",
            category=step.subject,
        )
        for folder in step.folders
    ]
    return named + found


# draw_figures_<study>: the figures of a source
# plot_figures_<experiment>: the figures that suit the axes of a user's experiment
for step in PLAN.of_kind("draw", "plot"):

    rule:
        name:
            step.name
        input:
            step.inputs,
        output:
            figures(step),
            step.files,
            step.stamp,
        log:
            step.log,
        localrule: step.is_light
        resources:
            **step.resources(),
        params:
            spec=step.spec,
            key=step.key,
        shell:
            "{JOB:q} {params.spec:q} > {log:q}"
