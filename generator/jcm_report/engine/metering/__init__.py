"""Readings to monitored values: coverage, calibration and sums."""
