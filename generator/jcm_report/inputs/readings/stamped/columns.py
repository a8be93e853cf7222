"""Looks at a table's columns: finds one by its name, and samples its cells."""

from collections.abc import Callable
from string import ascii_uppercase

from jcm_report.findings import Place, Refusal
from jcm_report.parsing.tables.headers import split_header
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import fold_key, quote, suggest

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


def find_column(table: Table, name: str, place: Place) -> int:
    """The column that a description names, by its whole header or else by its header without the unit."""
    without_units = [split_header(header).name for header in table.headers]
    for headers in (table.headers, without_units):
        found = [at for at, header in enumerate(headers) if fold_key(header) == fold_key(name)]
        if len(found) > 1:
            raise Refusal("repeated", table.header_place, f"Two columns are headed {quote(name)}. Rename one.")
        if found:
            return found[0]
    suggestion = suggest(name, (header for header in table.headers if header))
    raise Refusal("unknown-column", place, f"{table.file} has no column {quote(name)}. {suggestion}")


def opens_with(table: Table, at: int, test: Callable[[str], object]) -> bool:
    """Whether any of a column's first cells passes the test."""
    rows = range(min(len(table), _SAMPLE_ROWS))
    return any(test(table.columns[at].text(row)) for row in rows)


def count_distinct(table: Table, at: int) -> int:
    return len(table.columns[at].distinct().cells)
