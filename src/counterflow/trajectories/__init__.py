"""Trajectories and tables of real crowds: read, measure, convert units, export."""
