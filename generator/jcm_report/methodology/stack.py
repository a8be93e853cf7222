"""Formulas are followed by recursion, and a long chain of rules needs more of it than Python allows by default."""

import sys

_USUAL_LIMIT = 1000  # calls
_DEPTH_WITHIN_USUAL_LIMIT = 80
_CALLS_FOR_EACH_LEVEL = 8  # at most, in checking or binding one operation or one rule


def make_room_for(depth: int) -> None:
    """Let a chain of so many operations and rules be followed. Calls within Python take memory, but no stack."""
    if depth > _DEPTH_WITHIN_USUAL_LIMIT:
        needed = _USUAL_LIMIT + _CALLS_FOR_EACH_LEVEL * depth
        sys.setrecursionlimit(max(needed, sys.getrecursionlimit()))
