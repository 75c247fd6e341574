def shard(wildcards):
    return PLAN.shards[wildcards.shard]


rule simulate_shard:
    output:
        directory("results/runs/{model}/{shard}.zarr"),
    log:
        "results/logs/simulate/{model}-{shard}.log",
    wildcard_constraints:
        shard="|".join(PLAN.shards) or "none",
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: shard(wildcards).mem_mb * attempt,
        runtime=lambda wildcards, attempt: shard(wildcards).minutes * attempt,
    shell:
        "{JOB:q} results/.state/specs/{wildcards.shard}.json > {log:q}"
