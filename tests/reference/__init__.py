"""Plain, readable versions of each kernel. They share no code with the package."""
