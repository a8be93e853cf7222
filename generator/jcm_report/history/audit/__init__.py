"""Holds an archive against a new calculation of it."""
