"""Settles whether a file writes its decimals with a point or with a comma."""

from collections.abc import Container, Iterable
from dataclasses import dataclass

import numpy as np

from jcm_report.findings import Refusal
from jcm_report.parsing.tables.digit_scan import AMBIGUOUS, DigitScan, scan_column
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import quote
from jcm_report.parsing.unsettled import OpenSetting, SettingRefusal

# In the headers of columns whose marks say nothing: dates such as 01.2024, times such as 00.15, and ids.
_LABEL_WORDS = ("date", "time", "month", "start", "end", "from", "until", "id")


@dataclass
class _MarkCounts:
    """How many cells have each mark. An ambiguous one, as in 1,234, could group thousands as well."""

    points: int = 0
    commas: int = 0
    ambiguous_points: int = 0
    ambiguous_commas: int = 0


def _count_marks(scans: Iterable[DigitScan]) -> _MarkCounts:
    counts = _MarkCounts()
    for scan in scans:
        counts.points += int(np.count_nonzero(scan.marks == ord(".")))
        counts.commas += int(np.count_nonzero(scan.marks == ord(",")))
        counts.ambiguous_points += int(np.count_nonzero(scan.marks == ord(".") + AMBIGUOUS))
        counts.ambiguous_commas += int(np.count_nonzero(scan.marks == ord(",") + AMBIGUOUS))
    return counts


def _holds_labels(header: str) -> bool:
    return any(word in header.lower() for word in _LABEL_WORDS)


def _count_in_other_columns(table: Table, counted: Container[int]) -> _MarkCounts:
    """What the user's own columns say, which is nothing if they disagree."""
    others = [at for at, header in enumerate(table.headers) if at not in counted and not _holds_labels(header)]
    counts = _count_marks(scan_column(table.columns[at]) for at in others)
    if counts.points and counts.commas:
        return _MarkCounts()
    return counts


def _unsettled(table: Table, scans: dict[int, DigitScan]) -> Refusal:
    """Names the first cell that could be read either way."""
    column = next(at for at, scan in scans.items() if (scan.marks >= AMBIGUOUS).any())
    row = int(np.argmax(scans[column].marks >= AMBIGUOUS))
    cell = quote(table.columns[column].text(row))
    cause = f"In {cell} the mark could be decimal or group thousands, and the file does not say."
    cure = table.cure('`decimal: ","` or `decimal: "."`')
    choices = {".": "The point marks decimals, as in 1,234.5", ",": "The comma marks decimals, as in 1.234,5"}
    refusal = SettingRefusal("ambiguous", table.place(row), f"{cause} {cure}")
    return refusal.wanting(OpenSetting("decimal", cause, choices))


def choose_mark(table: Table, scans: dict[int, DigitScan]) -> str:
    """The user's setting, or else the mark that the scanned columns show."""
    if table.settings.decimal:
        return table.settings.decimal
    counts = _count_marks(scans.values())
    any_ambiguous = counts.ambiguous_points > 0 or counts.ambiguous_commas > 0
    only_ambiguous = any_ambiguous and not counts.points and not counts.commas
    evidence = counts
    if only_ambiguous and table.separator != ",":
        evidence = _count_in_other_columns(table, counted=scans)

    has_semicolons = table.separator == ";"  # which programs write where the comma is the decimal mark
    if evidence.commas > evidence.points:
        # One slip such as "82,4" must not turn a file's 87.179 into 87,179.
        if has_semicolons or evidence.commas + counts.ambiguous_commas >= counts.ambiguous_points:
            return ","
    elif evidence.points or not has_semicolons or not any_ambiguous:
        return "."
    raise _unsettled(table, scans)
