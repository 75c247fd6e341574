# measure_<measurement>: a user's file -> a tidy table
# assemble_<study or experiment>: shards -> dataset
# aggregate_<study or experiment>: order parameters, phases, boundaries, fundamental diagrams
# analyse_<study>: those -> the study's own tables
for step in PLAN.of_kind("measure", "assemble", "aggregate", "analyse"):

    rule:
        name:
            step.name
        input:
            step.inputs,
        output:
            directory(step.folders),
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
