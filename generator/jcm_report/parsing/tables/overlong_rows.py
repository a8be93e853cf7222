"""Finds rows with a cell beyond the header, which would shift or cut a value in silence."""

import re
from collections.abc import Iterable

import numpy as np

from jcm_report.parsing.tables.columns import Body, Mask
from jcm_report.parsing.tables.summaries import is_event

_END_OF_NUMBER = re.compile(r"\d+(\.\d+)?")  # what follows the comma in 1,200.5
_THOUSANDS = re.compile(r"\d{3}(\.\d+)?")
_ROWS_SAMPLED = 1000
_REMARK_COLUMNS = 3  # a logger's remark stands in one of the first columns


def named_width(headers: list[str]) -> int:
    """How many columns there are up to the last that has a header."""
    return max((number for number, header in enumerate(headers, start=1) if header), default=0)


def with_own_columns_named(body: Body, headers: list[str]) -> list[str]:
    """A column with no header is one of its own, unless all that it holds could follow a thousands comma."""
    named = []
    for header, column in zip(headers, body.columns, strict=False):
        texts = (column.text(row) for row in range(min(len(body.lines), _ROWS_SAMPLED)))
        is_own = any(text and not _THOUSANDS.fullmatch(text) for text in texts)
        named.append("?" if is_own and not header else header)
    return named


def _cut_numbers(body: Body, rows: Mask, left_columns: Iterable[int]) -> Mask:
    """Those of the rows in which an unquoted comma after one of these columns seems to have cut a number in two."""
    is_cut = np.zeros(len(rows), dtype=bool)
    if not rows.any():
        return is_cut
    for left in left_columns:
        before = body.columns[left].take(rows)
        after = body.columns[left + 1].take(rows)
        is_cut[rows] |= before.where(str.isdigit) & after.where(_END_OF_NUMBER.fullmatch)
    return is_cut


def _longer_than_usual(body: Body, header_width: int) -> Mask:
    """The rows that have more cells than the header, and than most rows have."""
    if body.widths.max(initial=0) <= header_width:
        return np.zeros(len(body.widths), dtype=bool)
    usual_width = int(np.bincount(body.widths).argmax())
    return body.widths > max(header_width, usual_width)


def overlong_rows(body: Body, headers: list[str], separator: str | None) -> Mask:
    """`separator` is None in a workbook, where no cell can slip into another column."""
    overlong = np.zeros(len(body.lines), dtype=bool)
    if separator is None:
        return overlong
    for column in range(named_width(headers), len(body.columns)):
        filled = ~body.columns[column].blank()
        if column >= len(headers):
            overlong |= filled
        elif column > 0 and separator == ",":  # under a blank header
            overlong |= _cut_numbers(body, filled, left_columns=[column - 1])
    if separator == ",":
        longer = _longer_than_usual(body, header_width=len(headers))
        overlong |= _cut_numbers(body, longer, left_columns=range(len(headers) - 1))
    if overlong.any():  # a logger's remark has a layout of its own
        remark_in = [column.take(overlong).where(is_event) for column in body.columns[:_REMARK_COLUMNS]]
        overlong[overlong] = ~np.logical_or.reduce(remark_in)
    return overlong
