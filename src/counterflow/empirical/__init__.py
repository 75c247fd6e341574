"""Measured crowds, physical units and calibration."""
