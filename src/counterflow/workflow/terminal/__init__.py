"""What a run of Snakemake tells the person who started it."""
