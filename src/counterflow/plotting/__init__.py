"""One style and the drawings that studies share. Nothing here computes a result."""
