"""Chooses the columns that give each row its time."""

from jcm_report.inputs.readings.stamped.columns import count_distinct, find_column, opens_with
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.stamped.layout import (
    DateColumn,
    MonthColumns,
    StampColumns,
    StartEndColumns,
    TimeColumns,
)
from jcm_report.parsing.dates import meanings
from jcm_report.parsing.tables.table import Table

_FINER_THAN_MONTHS = 7  # different dates or times to each month


def _has_dates(table: Table, at: int) -> bool:
    return opens_with(table, at, meanings)


def _is_monthly(table: Table, keys: dict[str, int]) -> bool:
    """Whether `month` is the rows' time, and no helper column beside a finer one."""
    counts = {key: count_distinct(table, keys[key]) for key in ("month", "date", "time") if key in keys}
    return _has_dates(table, keys["month"]) and max(counts.values()) < _FINER_THAN_MONTHS * counts["month"]


def find_time_columns(table: Table, keys: dict[str, int], export: Export) -> TimeColumns | None:
    """`keys` gives the position of each column that is headed month, date, start and so on. The first fit wins."""
    is_register = export.kind == "register"
    if export.time:
        described = [find_column(table, name, export.at("time")) for name in export.time]
        clock = described[1] if len(described) > 1 else None
        return StampColumns(described[0], clock=clock)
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
