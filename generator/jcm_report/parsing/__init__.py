"""Bytes and text to plain values. Nothing here knows what a project or a methodology is."""
