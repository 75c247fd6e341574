"""One module for each kind of job.

Each has a ``run`` that takes the arguments of its spec, and returns the paths that it wrote
besides its rule's outputs.
"""
