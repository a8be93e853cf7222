"""The commands, by group. A command's docstring is its help.

Every module here is loaded for every command, so whatever is slow to import is imported where it is used.
"""
