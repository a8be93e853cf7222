"""Writes a new project, or a project's next period, from the methodology file."""
