import os


def figures(step):
    """A study's figures are known by name; those of an experiment depend on its data."""
    for png, caption in step.captions.items():
        yield report(png, caption=os.path.abspath(caption), category=step.subject)
    for folder in map(directory, step.folders):
        caption = "../report/experiment.rst"
        yield report(folder, caption=caption, category=step.subject, patterns=["{figure}.png"])


# draw_figures_<study>: the figures of a source
# plot_figures_<experiment>: the figures that suit the axes of a user's experiment
# compare_measurements: those experiments over the user's measurements
for step in PLAN.of_kind("draw", "plot", "compare"):

    rule:
        name:
            step.name
        input:
            step.inputs,
        output:
            list(figures(step)),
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
