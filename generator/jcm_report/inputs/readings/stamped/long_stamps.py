"""Reads a logger's millions of stamps by parsing each of its days once, and each of its times of day once.

One stamp serves as a model. Each head is read with the model's tail, and each tail with the model's head. A row's
time is then its head's, shifted by as much as its tail lies from the model's. Any other cell is read whole.
"""

from typing import NamedTuple

import numpy as np

from jcm_report.inputs.readings.stamped.row_times import ShiftedColumn, opening, unix_time
from jcm_report.inputs.readings.stamped.zones import NO_ZONE
from jcm_report.parsing.arrays import by_blocks
from jcm_report.parsing.dates import Stamp, meanings
from jcm_report.parsing.tables.columns import Cell, Ints, Mask, decoded
from jcm_report.parsing.tables.cut_stamps import CutColumn
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.time_ranges import split_ranges

_ROWS_COUNTED = 2**18  # the first ones, among which there must be two stamps for each day of the file
_ROWS_TRIED = 1000  # from across the file, for a model


class _Model(NamedTuple):
    head: bytes
    tail: bytes
    stamp: Stamp


class _Tails(NamedTuple):
    """Each array has an item for each distinct tail."""

    is_clock: Mask
    shifts: Ints  # in seconds, from the model's
    offsets: Ints  # of its zone


def _stamp(head: bytes, tail: bytes) -> Stamp | None:
    """Under any order that reads it. All give the same time of day."""
    text = decoded(head + tail)
    return next(iter(meanings(text).values()), None) or unix_time(text)


def _find_model(column: CutColumn) -> _Model | None:
    """One with a time after midnight, so that each head shows that the column has times of day."""
    rows = len(column.heads.codes)
    for row in range(0, rows, rows // _ROWS_TRIED + 1):
        head = bytes(column.heads.cells[column.heads.codes[row]])
        tail = bytes(column.tails.cells[column.tails.codes[row]])
        stamp = _stamp(head, tail) if column.cut.fits(head, tail) else None
        if stamp and stamp.seconds:
            return _Model(head, tail, stamp)
    return None


def _read_tails(column: CutColumn, model: _Model) -> _Tails:
    count = len(column.tails.cells)
    tails = _Tails(np.zeros(count, dtype=bool), np.zeros(count, dtype=np.int32), np.full(count, NO_ZONE, np.int32))
    for code, tail in enumerate(column.tails.cells.tolist()):
        has_models_form = column.cut.joiner or len(tail) == len(model.tail)
        stamp = _stamp(model.head, tail) if has_models_form and column.cut.fits(model.head, tail) else None
        if stamp and stamp.seconds is not None:
            tails.is_clock[code] = True
            tails.shifts[code] = opening(stamp) - opening(model.stamp)
            tails.offsets[code] = NO_ZONE if stamp.offset is None else stamp.offset
    return tails


def _has_several_a_day(column: CutColumn) -> bool:
    return len(np.unique(column.pair_codes(slice(_ROWS_COUNTED)))) >= 2 * len(column.heads.cells)


def _holds_ranges(column: CutColumn, model: _Model, tails: _Tails) -> bool:
    """The end of 00:00-00:30 would pass for a zone."""
    texts = [decoded(model.head + tail) for tail in column.tails.cells[tails.is_clock].tolist()]
    return split_ranges(texts, of_clocks=False) is not None


def _shifted(column: CutColumn) -> ShiftedColumn | None:
    model = _find_model(column) if _has_several_a_day(column) else None
    if model is None:
        return None
    tails = _read_tails(column, model)
    if not tails.shifts.any() or _holds_ranges(column, model, tails):
        return None
    heads = column.heads.cells.tolist()
    is_day = np.array([column.cut.fits(head, model.tail) for head in heads])
    is_odd = by_blocks(
        lambda head, tail: ~(is_day[head] & tails.is_clock[tail]), column.heads.codes, column.tails.codes
    )
    odd = column.take(is_odd).distinct()

    is_used = np.zeros(len(heads), dtype=bool)
    is_used[column.heads.codes[~is_odd]] = True
    days = column.heads.cells[is_used].tolist()
    # Each day stands at a second time too, which shows a logger when the order of day and month is settled.
    other_tail = bytes(column.tails.cells[np.argmax(tails.shifts != 0)])
    cells: list[Cell] = [decoded(day + tail) for tail in (model.tail, other_tail) for day in days]
    codes = (np.cumsum(is_used, dtype=np.int32) - 1)[column.heads.codes]
    codes[is_odd] = odd.codes + len(cells)
    return ShiftedColumn(
        codes,
        cells + odd.cells,
        written=column,
        shift_codes=column.tails.codes,
        shifts=tails.shifts,
        offsets=tails.offsets,
        odd_rows=np.flatnonzero(is_odd),
    )


def with_stamps_shifted(table: Table, positions: list[int]) -> Table:
    """Those of these columns that are long and regular give way to ones with few distinct cells."""
    for at in positions:
        column = table.columns[at]
        if isinstance(column, CutColumn) and (shifted := _shifted(column)):
            table = table.with_column(at, shifted)
    return table
