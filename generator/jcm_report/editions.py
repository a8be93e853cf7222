"""The editions of the product's own rules, and all that differs between them.

An archive is calculated again under the edition that sealed it, so that a corrected rule fails no earlier archive.
A correction within a methodology file needs nothing here, since an archive brings its own.

To add an error, or to correct a rule that is written in Python, in a way that a sealed period could meet:
list the error's code, or add a field to `Edition`, under each edition that has been released.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Edition:
    """The defaults are today's rules."""

    number: int
    later_errors: frozenset[str] = frozenset()
    """The codes of errors that this edition did not look for. They are dropped, so raise none as a `Refusal`."""


FIRST = Edition(
    number=1,
    later_errors=frozenset(
        {
            "private-key",
            "link-out-of-evidence",
            "publish-blank",
            "column-read-twice",
        }
    ),
)
TODAY = Edition(number=2)
EDITIONS = {edition.number: edition for edition in (FIRST, TODAY)}

_IN_FORCE = ContextVar("edition", default=TODAY)


def edition_in_force() -> Edition:
    return _IN_FORCE.get()


@contextmanager
def under(edition: Edition) -> Iterator[None]:
    """Read and calculate by this edition's rules."""
    token = _IN_FORCE.set(edition)
    try:
        yield
    finally:
        _IN_FORCE.reset(token)
