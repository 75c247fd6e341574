"""Replay a real crowd with a model, and compare the two."""
