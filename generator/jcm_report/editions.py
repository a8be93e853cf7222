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
    reads_time_ranges: bool = True
    """Otherwise 00:00-00:30 is midnight, followed by a time zone."""
    reads_strict_workbooks: bool = True
    """Otherwise a workbook in Strict Open XML is empty."""
    knows_asian_number_formats: bool = True
    """Otherwise a cell in a built-in Thai or Japanese format is a bare number, so that 2% is 0.02."""
    mends_date_cells: bool = True
    """Otherwise the year 68 that a spreadsheet stored as 1968 stays so, as do a day and a month that it swapped."""
    reads_any_described_file: bool = True
    """Otherwise a readings file with an ending such as .html is passed over, even if it is described."""
    leaves_out_dips: bool = True
    """Otherwise a register's dip may pass for a rollover, and a zero before its first reading counts."""
    weighs_separators: bool = True
    """Otherwise, where the header does not settle the separator, the one that gives most cells is taken."""
    knows_given_readings: bool = True
    """Otherwise given() of a monitored value is always false."""
    checks_what_keys_name: bool = True
    """Otherwise a methodology's `capacity` may name an input that is not a number."""
    counts_aliased_text: bool = True
    """Otherwise YAML aliases may repeat text of any length."""
    limits_work: bool = True
    """Otherwise any number of rows may come and go on days of their own."""


FIRST = Edition(
    number=1,
    reads_time_ranges=False,
    reads_strict_workbooks=False,
    knows_asian_number_formats=False,
    mends_date_cells=False,
    reads_any_described_file=False,
    leaves_out_dips=False,
    weighs_separators=False,
    knows_given_readings=False,
    checks_what_keys_name=False,
    counts_aliased_text=False,
    limits_work=False,
    later_errors=frozenset(
        {
            "private-key",
            "link-out-of-evidence",
            "publish-blank",
            "column-read-twice",
            "too-much-to-show",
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
