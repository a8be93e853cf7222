"""Readings files and exports, to one ordered series for each meter."""
