"""What the Snakefile calls: the plan of jobs, and the jobs themselves."""
