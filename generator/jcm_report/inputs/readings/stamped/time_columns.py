"""Chooses the columns that give each row its time."""

from jcm_report.findings import Refusal
from jcm_report.inputs.readings.stamped.columns import count_distinct, find_column, opens_with
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.stamped.layout import (
    DateColumn,
    MonthColumns,
    SlotColumns,
    StampColumns,
    StartEndColumns,
    TimeColumns,
)
from jcm_report.inputs.readings.stamped.shaping import FILE_DATE
from jcm_report.parsing.dates import meanings
from jcm_report.parsing.tables.table import Table

_FINER_THAN_MONTHS = 7  # different dates or times to each month


def _has_dates(table: Table, at: int) -> bool:
    return opens_with(table, at, meanings)


def _is_monthly(table: Table, keys: dict[str, int]) -> bool:
    """Whether `month` is the rows' time, and no helper column beside a finer one."""
    counts = {key: count_distinct(table, keys[key]) for key in ("month", "date", "time") if key in keys}
    return _has_dates(table, keys["month"]) and max(counts.values()) < _FINER_THAN_MONTHS * counts["month"]


def _named(table: Table, names: list[str], export: Export, *, key: str) -> StampColumns:
    """The file's own date stands before a single column."""
    positions = [find_column(table, name, export.at(key)) for name in names]
    if export.date and len(positions) == 1:
        positions.insert(0, table.headers.index(FILE_DATE))
    return StampColumns(positions[0], clock=positions[1] if len(positions) > 1 else None)


def described_time_columns(table: Table, export: Export) -> TimeColumns | None:
    if export.start and export.end:
        start = _named(table, export.start, export, key="start")
        return StartEndColumns(start=start, end=_named(table, export.end, export, key="end"))
    if export.month:
        named = _named(table, export.month, export, key="month")
        return MonthColumns(named.stamp) if named.clock is None else MonthColumns(named.clock, year=named.stamp)
    if not export.time:
        return None
    named = _named(table, export.time, export, key="time")
    if export.first_slot is None:
        return named
    if named.clock is None:
        cause = "With `first_slot`, `time` must name the date and the slot, or `date` must give the date."
        raise Refusal("bad-value", export.at("time"), cause)
    return SlotColumns(date=named.stamp, slot=named.clock)


def find_time_columns(table: Table, keys: dict[str, int], export: Export) -> TimeColumns | None:
    """`keys` gives the position of each column that is headed month, date, start and so on. The first fit wins."""
    is_register = export.kind == "register"
    if described := described_time_columns(table, export):
        return described
    if export.date and "time" in keys:
        return StampColumns(table.headers.index(FILE_DATE), clock=keys["time"])
    if "start" in keys and "end" in keys:
        return StartEndColumns(start=StampColumns(keys["start"]), end=StampColumns(keys["end"]), is_plain=True)
    if "month" in keys and not export.stamp and not is_register and _is_monthly(table, keys):
        return MonthColumns(keys["month"])
    if "time" in keys:
        if "date" in keys and not _has_dates(table, keys["time"]):
            return StampColumns(keys["date"], clock=keys["time"])
        return StampColumns(keys["time"])
    if "date" in keys:
        if is_register or export.stamp or export.interval:
            return StampColumns(keys["date"])
        return DateColumn(keys["date"])
    if "month" in keys:
        if "year" in keys and not _has_dates(table, keys["month"]):
            return MonthColumns(keys["month"], year=keys["year"])
        if is_register:
            return StampColumns(keys["month"])
        return MonthColumns(keys["month"])
    return None
