"""The public experiments of the trial: their numbers, their floors, and how they are measured."""
