rule locate_boundary:
    """Find where half of the runs are in a phase, by placing runs round by round.

    Each round is stored as a shard. The tables go to results/analysis/{experiment}/.
    """
    input:
        spec=PLAN.spec("locate"),
    output:
        "results/.state/searches/{experiment}.json",
    log:
        "results/logs/locate_{experiment}.log",
    wildcard_constraints:
        experiment=PLAN.names("locate"),
    threads: PLAN.threads("locate")
    resources:
        **PLAN.resources("locate"),
    params:
        command=PLAN.command,
    shell:
        "{params.command:q} > {log:q}"
