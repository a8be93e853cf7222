"""Sealed revisions: BagIt bags that are written once and can be checked by anyone."""
