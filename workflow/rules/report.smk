# judge_claims: tables -> claims.csv
# build_report: figures and claims -> report.html
for step in PLAN.of_kind("judge", "build"):

    rule:
        name:
            step.name
        input:
            step.inputs,
        output:
            [
                report(file, caption=f"../report/{step.subject}.rst", category="summary")
                for file in step.files
            ],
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
