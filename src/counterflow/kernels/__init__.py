"""Compiled helpers that the models share."""
