"""Methodology definitions: their model, their formula language and the bundled files."""
