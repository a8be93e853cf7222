"""Recognises an export whose dates are split among columns, which no description can join."""

import re

from jcm_report.authoring.add.cells import Kind
from jcm_report.authoring.add.draft import Draft
from jcm_report.findings import Refusal
from jcm_report.inputs.readings.stamped.columns import count_distinct
from jcm_report.parsing.text import quote

_YEAR = re.compile(r"(?i)year|yr|yy|yyyy|ปี|พ\.ศ\.|ค\.ศ\.|年")
_MONTH = re.compile(r"(?i)month|mon|mo|mm|เดือน|月")
_DAY = re.compile(r"(?i)day|date|dd|วัน|วันที่|日")
_HOUR = re.compile(r"(?i)hour|hr|hh|time|ชั่วโมง|เวลา|時|時刻|時間")
# With fewer than these, the day may be only the one on which a monthly figure was read.
_ROWS_TO_A_MONTH = 2
_DAYS_OF_A_DAILY_TABLE = 28


def _headed(draft: Draft, heading: re.Pattern[str], *kinds: Kind) -> int | None:
    fitting = (at for at in draft.columns_of(*kinds) if heading.fullmatch(draft.table.headers[at].strip()))
    return next(fitting, None)


def _has_several_rows_a_month(draft: Draft, *, year: int, month: int, day: int) -> bool:
    months = count_distinct(draft.table, year) * count_distinct(draft.table, month)
    return len(draft.table) >= _ROWS_TO_A_MONTH * months and count_distinct(draft.table, day) > 1


def refuse_split_dates(draft: Draft) -> None:
    year = _headed(draft, _YEAR, Kind.NUMBER)
    month = _headed(draft, _MONTH, Kind.NUMBER, Kind.MONTH_NAME)
    day = _headed(draft, _DAY, Kind.NUMBER)
    if year is None or month is None or day is None:
        return
    hour = _headed(draft, _HOUR, Kind.NUMBER, Kind.CLOCK)
    if hour is None and count_distinct(draft.table, day) < _DAYS_OF_A_DAILY_TABLE:
        return
    if not _has_several_rows_a_month(draft, year=year, month=month, day=day):
        return
    names = ", ".join(quote(draft.name(at)) for at in (year, month, day, hour) if at is not None)
    cause = f"Each row's time is split among {names}, and a date cannot be read from several columns"
    formula = "=DATE(A2,B2,C2)"
    if hour is not None:
        formula += "+D2/24" if draft.kinds[hour] is Kind.NUMBER else "+D2"
    heading = "date" if hour is None else "time"
    form = "yyyy-mm-dd" if hour is None else "yyyy-mm-dd hh:mm"
    cure = (
        f"Export it with the date in one column. Or, in a copy, add a column headed {heading} with a formula such as "
        f"{formula}, show that as {form}, add the copy, and keep the export in evidence/."
    )
    raise Refusal("columns-not-understood", draft.table.header_place, f"{cause}. {cure}")
