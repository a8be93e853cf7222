"""Gives nested calls room on the interpreter's stack.

CPython takes that stack from the system in blocks of 16 KiB, and returns each as soon as it is empty. Templates,
formulas and page layout go in and out over a block's edge all the time, at two system calls and a page fault each.
"""

from collections.abc import Callable
from typing import TypeVar

Outcome = TypeVar("Outcome")

# Slots of 8 bytes. A block is doubled until the frame fits, so this one leaves half of 1 MiB to the calls below it.
_SLOTS_OF_A_LARGE_FRAME = 2**16


def with_stack_room(work: Callable[[], Outcome]) -> Outcome:
    return work()


with_stack_room.__code__ = with_stack_room.__code__.replace(co_stacksize=_SLOTS_OF_A_LARGE_FRAME)
