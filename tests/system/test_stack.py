import resource

import pytest

from jcm_report.system.stack import with_stack_room

DIVES = 500


def dive(depth):
    return dive(depth - 1) + 1 if depth else 0


def page_faults():
    return resource.getrusage(resource.RUSAGE_THREAD).ru_minflt


def test_deep_calls_take_their_memory_once():
    """Without the room, each dive meets fresh pages."""
    before = page_faults()
    depths = with_stack_room(lambda: {dive(600) for _ in range(DIVES)})
    assert page_faults() - before < DIVES
    assert depths == {600}


def test_endless_recursion_is_still_stopped():
    with pytest.raises(RecursionError):
        with_stack_room(lambda: dive(-1))
