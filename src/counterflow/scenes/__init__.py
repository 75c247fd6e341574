"""Floor plans in metres: reading and checking them, the ways to their exits, and their counts."""
