"""Finds a table's header among titles and preambles, and the units that it states."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from jcm_report.parsing.tables.columns import CellRow, cell_text
from jcm_report.parsing.text import clean, fold
from jcm_report.parsing.units import is_unit

Known = Callable[[str], object]  # whether a cell is a header that the caller knows
CONVINCING = 2  # known cells, from which a row is surely a header
_TOO_LONG = 300  # characters, from which a header is not searched for a unit

# "motor_power [kW]", with any of the brackets that keyboards offer.
_NAME_THEN_UNIT = re.compile(r"(?P<name>[^\[(（［【]+?)[\s_]*[\[(（［【](?P<unit>.*)[\])）］】]", re.DOTALL)
_BRACKETED = re.compile(r"[\[(](?P<inside>.*)[\])]")
# What stands in a row of units but is none: nothing, a dash, "unit" in each language, or the like of yyyy/mm/dd.
_UNIT_LABEL = re.compile(r"(?i)-?|units?|単位|หน่วย|(?:yy|mm|dd|hh|ss|[ /:.-])+")


class NameAndUnit(NamedTuple):
    name: str
    unit: str  # "" where none is stated


class HeaderFit(NamedTuple):
    """How much a row looks like the header of a table. The greater fits better."""

    known_cells: int
    table_width: int  # the commonest count of filled cells, in this row and those around it


class FoundHeader(NamedTuple):
    row: CellRow
    position: int  # among the rows that were searched
    fit: HeaderFit


def split_header(header: str) -> NameAndUnit:
    """`motor_power [kW]` gives the name and the unit."""
    found = _NAME_THEN_UNIT.fullmatch(header) if len(header) < _TOO_LONG else None
    if not found:
        return NameAndUnit(header, "")
    return NameAndUnit(found["name"].strip(), found["unit"].strip())


def texts_of(row: CellRow) -> list[str]:
    return ["" if cell == "" else clean(cell_text(cell)) for cell in row.cells]


def find_header(rows: list[CellRow], known: Known) -> FoundHeader | None:
    """The row that fits best as a header, or None if all are blank."""
    known = cache(known)
    widths = []
    scores = []
    for row in rows:
        filled = [text for text in texts_of(row) if text]
        widths.append(len(filled))
        scores.append(len({text for text in filled if known(text)}))
    if not any(widths):
        return None
    usual_width, _ = Counter(width for width in widths if width).most_common(1)[0]
    best_score = max(scores)
    if best_score >= CONVINCING:
        position = scores.index(best_score)
    else:  # Little is recognised, so take the first row that is as wide as the data, to show it to the user.
        wide_enough = [at for at, width in enumerate(widths) if width >= usual_width]
        position = max(wide_enough, key=lambda at: scores[at])
    return FoundHeader(rows[position], position, HeaderFit(best_score, usual_width))


def _unit_in(text: str) -> str | None:
    """The unit that a cell of a row of units states: "" for a label or a date format, None for anything else."""
    bracketed = _BRACKETED.fullmatch(text)
    if bracketed:
        text = bracketed["inside"]
    if _UNIT_LABEL.fullmatch(text):
        return ""
    if bracketed or is_unit(text):
        return text
    return None


def headers_with_units(headers: list[str], first_row: list[str]) -> list[str] | None:
    """The headers with the units that the row below them states, or None if it is no row of units."""
    units = [_unit_in(text) for text in first_row]
    if None in units or not any(units):
        return None
    joined = []
    for header, unit in zip(headers, units, strict=True):
        if unit and fold(header) == "id":  # an id that happens to read as a unit, such as M2
            return None
        if header and unit and not split_header(header).unit:
            joined.append(f"{header} [{unit}]")
        else:
            joined.append(header)
    return joined


def stacked_parts(rows: list[list[str]]) -> list[list[str]]:
    """For each column, what the rows of a heading say of it, from the top.

    A merged cell has its text in its first column only. It also stands over the next ones that have a text below.
    """
    width = max(map(len, rows), default=0)
    padded = [row + [""] * (width - len(row)) for row in rows]
    parts: list[list[str]] = [[] for _ in range(width)]
    starts_group = [False] * width  # a row above has a text of its own here
    for level, row in enumerate(padded):
        spanning = ""
        for at, text in enumerate(row):
            has_text_below = any(lower[at] for lower in padded[level + 1 :])
            if text or starts_group[at] or not has_text_below:
                spanning = text if has_text_below else ""
            starts_group[at] = starts_group[at] or bool(text)
            part = text or spanning
            if part and part not in parts[at]:
                parts[at].append(part)
    return parts


def joined_header(parts: list[str]) -> str:
    """A unit in the last of several rows is put in brackets."""
    if len(parts) > 1 and is_unit(parts[-1]):
        return f"{' '.join(parts[:-1])} [{parts[-1]}]"
    return " ".join(parts)
