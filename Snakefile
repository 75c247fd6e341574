import sys

from counterflow.workflow.plan import plan_for

# Reads config/config.yaml, then any --configfile and --config.
PLAN = plan_for(workflow)
JOB = [sys.executable, "-m", "counterflow.workflow.jobs"]


report: "workflow/report/workflow.rst"


include: "workflow/rules/simulate.smk"
include: "workflow/rules/aggregate.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/report.smk"


onstart:
    PLAN.freeze()


rule all:
    default_target: True
    input:
        PLAN.targets,
