"""Findings, results and archives as plain text."""
