"""One meter's readings that stand in several cells: tariff columns, rows for shifts, or two readings of a register."""

from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from jcm_report.findings import Refusal
from jcm_report.inputs.readings.stamped.values import StampedValues
from jcm_report.parsing.tables.columns import Column, Ints, Mask, column_of
from jcm_report.parsing.tables.numeric import Scaled, places, roomy, scaled
from jcm_report.parsing.tables.table import Table


@dataclass(frozen=True, kw_only=True)
class ColumnValues:
    """A whole column's readings, in one unit."""

    values: Scaled  # × 10^scale
    scale: int
    present: Mask
    faulty: Mask
    cells: Column  # for messages to quote

    def at_scale(self, scale: int) -> Scaled:
        return roomy(self.values, 10 ** (scale - self.scale))


def _cells_to_quote(first: Column, other: ColumnValues) -> Column:
    """The first column's, but the other's where that is at fault."""
    is_bad = other.faulty | (other.values < 0)
    if not is_bad.any():
        return first
    codes, cells = first.distinct()
    other_codes, other_cells = other.cells.distinct()
    return column_of(np.where(is_bad, other_codes + len(cells), codes), cells + other_cells)


def added(first: ColumnValues, other: ColumnValues, *, are_registers: bool) -> ColumnValues:
    """A blank amount counts as nothing. Registers have a sum only where each was read."""
    scale = max(first.scale, other.scale)
    present = first.present & other.present if are_registers else first.present | other.present
    return ColumnValues(
        values=first.at_scale(scale) + other.at_scale(scale),
        scale=scale,
        present=present,
        faulty=first.faulty | other.faulty | (first.values < 0) | (other.values < 0),
        cells=_cells_to_quote(first.cells, other),
    )


def _refuse_hidden_fall(table: Table, total: StampedValues, *, sums: Scaled, own: Scaled, rows: Ints) -> None:
    """One register may fall by less than the others rise. The arrays are in order of time."""
    highest_later = np.maximum.accumulate(own[::-1])[::-1]
    is_hidden = (highest_later[1:] < own[:-1]) & (np.diff(sums) >= 0) & (np.diff(own) < 0)
    if is_hidden.any():
        cause = f"One of the registers of {total.id} falls here, and their sum hides it."
        place = table.place(int(rows[1:][is_hidden][0]))
        raise Refusal("register-falls", place, f"{cause} Describe each as a meter of its own.")


def refuse_hidden_falls(table: Table, total: StampedValues, registers: list[ColumnValues]) -> None:
    read = np.flatnonzero(total.filled & ~total.faulty)
    order = read[np.argsort(total.start[read], kind="stable")]
    rows = total.cell_rows[order]
    for register in registers:
        _refuse_hidden_fall(table, total, sums=total.value[order], own=register.values[rows], rows=rows)


def counted_between(previous: ColumnValues, current: ColumnValues, rollover: Decimal | None) -> ColumnValues:
    """A row needs both readings. A fall of over half a turn is a rollover, and any other stays below zero."""
    scale = max(previous.scale, current.scale, places(rollover or Decimal(0)))
    present = previous.present & current.present
    values = (current.at_scale(scale) - previous.at_scale(scale)) * present
    if rollover:
        turn = scaled(rollover, scale)
        values = np.where(-2 * values > turn, values.astype(object) + turn, values)
    faulty = previous.faulty | current.faulty
    cells = _cells_to_quote(current.cells, previous)
    return ColumnValues(values=values, scale=scale, present=present, faulty=faulty, cells=cells)


def _starts_group(*keys: Ints) -> Mask:
    """In rows that are sorted by these keys."""
    return np.append(arr=True, values=np.logical_or.reduce([np.diff(key) != 0 for key in keys]))


def _repeat_numbers(values: StampedValues, labels: Ints) -> Ints:
    """For each row, how many before it have the same time and label."""
    order = np.lexsort((labels, values.end, values.start))
    positions = np.arange(len(order))
    is_first = _starts_group(values.start[order], values.end[order], labels[order])
    repeats = np.empty_like(positions)
    repeats[order] = positions - np.maximum.accumulate(np.where(is_first, positions, 0))
    return repeats


def summed_over(values: StampedValues, labels: Ints) -> StampedValues:
    """Rows of one time and different labels, as one. A row that stands twice stays apart, and so counts once."""
    repeats = _repeat_numbers(values, labels)
    is_bad = values.faulty | (values.value < 0)
    order = np.lexsort((~is_bad, repeats, values.end, values.start))  # a bad row stands for its group
    groups = np.flatnonzero(_starts_group(values.start[order], values.end[order], repeats[order]))
    first = order[groups]
    return replace(
        values,
        stamp=values.stamp[first],
        start=values.start[first],
        end=values.end[first],
        line=values.line[first],
        cell_rows=values.cell_rows[first],
        faulty=is_bad[first],
        value=np.add.reduceat(roomy(values.value)[order], groups),
        filled=np.logical_or.reduceat(values.filled[order], groups),
    )


def registers_summed_over(table: Table, values: StampedValues, labels: Ints) -> StampedValues:
    """As `summed_over`. Registers have a sum only where each was read."""
    registers = np.unique(labels[values.filled])
    total = summed_over(values, labels)
    counts = summed_over(replace(values, value=np.where(values.value < 0, -1, values.filled)), labels).value
    total = replace(total, filled=(counts == len(registers)) | total.faulty, rows_added=len(registers))
    read = np.flatnonzero(total.filled & ~total.faulty)
    for label in registers.tolist():
        own = np.flatnonzero((labels == label) & values.filled)
        _times, in_own, in_total = np.intersect1d(values.start[own], total.start[read], return_indices=True)
        rows = values.cell_rows[own[in_own]]
        _refuse_hidden_fall(table, total, sums=total.value[read[in_total]], own=values.value[own[in_own]], rows=rows)
    return total
