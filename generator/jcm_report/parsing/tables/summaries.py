"""Rows that are no data: totals, averages and a logger's remarks."""

import re
from collections.abc import Iterable
from decimal import Decimal

from jcm_report.findings import Findings, Place
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import fold

_TOTAL = re.compile(r"(?<![a-z])(?:(?:sub|grand)?totals?|sum)(?![a-z])|รวม|合計|小計|総計|^年?計$")
_STATISTIC = re.compile(r"(?:average|avg|mean|max|maximum|min|minimum|count|平均値?|最[大小]値?|ค่าเฉลี่ย|เฉลี่ย)[.:]?")
_EVENT = re.compile(r"\W*(?:power_?(?:off|on|fail(?:ure)?|down|up)|停電|復電|ไฟดับ)(?![a-z])")


def is_total(text: str) -> bool:
    return _TOTAL.search(fold(text)) is not None


def is_statistic(text: str) -> bool:
    return _STATISTIC.fullmatch(fold(text)) is not None


def is_event(text: str) -> bool:
    return _EVENT.search(fold(text)) is not None


def check_total(
    total: Decimal, sums: Iterable[tuple[Decimal, Decimal]], column: str, place: Place, findings: Findings
) -> None:
    """Compare a total with each sum that it might stand for. Each sum comes with its room for rounding."""
    candidates = list(sums)
    half_digit = Decimal(5).scaleb(min(0, int(total.as_tuple().exponent)) - 1)
    if any(abs(total - value) <= half_digit + room for value, room in candidates):
        findings.tell("total-row", place, column=column)
    else:
        closest = min((value for value, _ in candidates), key=lambda value: abs(total - value))
        findings.tell("total-differs", place, column=column, total=brief(total, 12), sum=brief(closest, 12))
