"""Where a table's heading stands: found by its known cells, or else where the file's settings say."""

from collections import Counter
from typing import NamedTuple

from jcm_report.parsing.tables.columns import CellRow
from jcm_report.parsing.tables.headers import HeaderFit, Known, find_header, stacked_parts, texts_of
from jcm_report.parsing.tables.settings import FileSettings


class Heading(NamedTuple):
    parts: list[list[str]]  # for each column, its text in each row of the heading
    line: int
    titles: list[CellRow]  # the rows above it
    body_position: int  # of the first row below it, among the rows that were searched
    fit: HeaderFit


def _usual_width(rows: list[CellRow]) -> int:
    widths = Counter(len(row.cells) for row in rows if any(texts_of(row)))
    return max(widths, key=lambda width: widths[width], default=0)


def _placed_heading(rows: list[CellRow], numbers: list[int], settings: FileSettings, known: Known) -> Heading | None:
    filled = [at for at, row in enumerate(rows) if any(texts_of(row))]
    count = 1 if settings.heading_rows is None else settings.heading_rows
    if settings.first_row is None:
        heading_at = filled[:count]
        body_position = heading_at[-1] + 1 if heading_at else 0
    else:
        body_position = sum(number < settings.first_row for number in numbers)
        heading_at = [at for at in filled if at < body_position][-count:] if count else []
    if not filled or len(heading_at) < count:
        return None
    if not heading_at:
        below = rows[body_position:]
        parts: list[list[str]] = [[] for _ in range(_usual_width(below))]
        line = below[0].line if below else 1
        return Heading(parts, line, titles=rows[:body_position], body_position=body_position, fit=HeaderFit(0, 0))
    parts = stacked_parts([texts_of(rows[at]) for at in heading_at])
    known_cells = len({part for of_column in parts for part in of_column if known(part)})
    return Heading(
        parts,
        line=rows[heading_at[0]].line,
        titles=rows[: heading_at[0]],
        body_position=body_position,
        fit=HeaderFit(known_cells, table_width=len(parts)),
    )


def locate_heading(rows: list[CellRow], numbers: list[int], settings: FileSettings, known: Known) -> Heading | None:
    """`rows` are a file's first, and `numbers` what `first_row` would call each. None where they hold no table."""
    if settings.places_heading:
        return _placed_heading(rows, numbers, settings, known)
    found = find_header(rows, known)
    if found is None:
        return None
    return Heading(
        parts=[[text] if text else [] for text in texts_of(found.row)],
        line=found.row.line,
        titles=rows[: found.position],
        body_position=found.position + 1,
        fit=found.fit,
    )
