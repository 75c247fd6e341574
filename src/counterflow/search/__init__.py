"""Searches, which ask for runs round by round and name no model."""
