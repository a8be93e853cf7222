"""Looks at a table's columns: finds one by its name, and samples its cells."""

import re
from collections.abc import Callable
from string import ascii_uppercase

from jcm_report.findings import Place, Refusal
from jcm_report.parsing.tables.headers import split_header
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import fold_key, quote, suggest

_POSITION = re.compile(r"column_(?:(?P<number>[0-9]{1,4})|[a-z]{1,3})")  # as `fold_key` gives it
_SAMPLE_ROWS = 20  # are enough to show what kind of cell a column holds


def position_name(at: int) -> str:
    """A column as a spreadsheet names it: column A, column AB."""
    letters = ""
    number = at + 1
    while number:
        number, letter = divmod(number - 1, len(ascii_uppercase))
        letters = ascii_uppercase[letter] + letters
    return f"column {letters}"


def column_name(table: Table, at: int) -> str:
    """Its header, or its position where that is blank or stands twice."""
    header = table.headers[at]
    namesakes = [other for other in table.headers if fold_key(other) == fold_key(header)]
    return header if header and len(namesakes) == 1 else position_name(at)


def _position_named(table: Table, name: str) -> list[int]:
    found = _POSITION.fullmatch(fold_key(name))
    if not found:
        return []
    numbered = [at for at in range(len(table.headers)) if found["number"] == str(at + 1)]
    return numbered or [at for at in range(len(table.headers)) if fold_key(position_name(at)) == fold_key(name)]


def columns_named(table: Table, name: str) -> list[int]:
    """By the whole header, or else without its unit, by one row of the heading, or by position."""
    whole = [[header] for header in table.headers]
    without_units = [[split_header(header).name] for header in table.headers]
    parts = [table.parts_of(at) for at in range(len(table.headers))]
    parts_without_units = [[split_header(part).name for part in of_column] for of_column in parts]
    for names in (whole, without_units, parts, parts_without_units):
        found = [at for at, of_column in enumerate(names) if fold_key(name) in map(fold_key, of_column)]
        if found:
            return found
    return _position_named(table, name)


def find_column(table: Table, name: str, place: Place) -> int:
    """The one column that a description names."""
    found = columns_named(table, name)
    if len(found) > 1:
        positions = " or ".join(quote(position_name(at)) for at in found)
        message = f"Two columns are headed {quote(name)}. Name the one to read by its position: {positions}."
        raise Refusal("repeated", table.header_place, message)
    if not found:
        suggestion = suggest(name, (column_name(table, at) for at in range(len(table.headers))))
        raise Refusal("unknown-column", place, f"{table.file} has no column {quote(name)}. {suggestion}")
    return found[0]


def opens_with(table: Table, at: int, test: Callable[[str], object]) -> bool:
    """Whether any of a column's first cells passes the test."""
    rows = range(min(len(table), _SAMPLE_ROWS))
    return any(test(table.columns[at].text(row)) for row in rows)


def count_distinct(table: Table, at: int) -> int:
    return len(table.columns[at].distinct().cells)
