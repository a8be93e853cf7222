"""Rows that are no data: totals, averages and a logger's remarks."""

import re
from collections.abc import Iterable
from decimal import Decimal

from jcm_report.findings import Findings, Place
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import fold

# Each pattern is for text in the form that `fold` gives, in English, Thai and Japanese.
# "Total", "grand total" or "sum" anywhere in a cell, but not "summer".
_TOTAL = re.compile(r"(?<![a-z])(?:(?:sub|grand)?totals?|sum)(?![a-z])|รวม|合計|小計|総計|^年?計$")
# A cell that is just "Average", "max." or the like.
_STATISTIC = re.compile(r"(?:average|avg|mean|max|maximum|min|minimum|count|平均値?|最[大小]値?|ค่าเฉลี่ย|เฉลี่ย)[.:]?")
# The same anywhere in a cell, as in "Highest kW".
_MENTION_OF_STATISTIC = re.compile(
    r"(?<![a-z])(?:average|avg|mean|max|maximum|min|minimum|highest|lowest|peak)(?![a-z])"
    r"|平均|最[大小高低]|เฉลี่ย|สูงสุด|ต่ําสุด"
)
# "*** Power failure", "power on".
_EVENT = re.compile(r"\W*(?:power_?(?:off|on|fail(?:ure)?|down|up)|停電|復電|ไฟดับ)(?![a-z])")
_SHOWN_DIGITS = 12  # of a total that differs


def is_total(text: str) -> bool:
    return _TOTAL.search(fold(text)) is not None


def is_statistic(text: str) -> bool:
    return _STATISTIC.fullmatch(fold(text)) is not None


def mentions_statistic(text: str) -> bool:
    return _MENTION_OF_STATISTIC.search(fold(text)) is not None


def is_event(text: str) -> bool:
    return _EVENT.search(fold(text)) is not None


def check_total(
    total: Decimal, sums: Iterable[tuple[Decimal, Decimal]], column: str, place: Place, findings: Findings
) -> None:
    """Compare a total with each sum that it might stand for. Each sum comes with its room for rounding."""
    candidates = list(sums)
    written_places = max(0, -int(total.as_tuple().exponent))
    half_last_digit = Decimal("0.5").scaleb(-written_places)
    if any(abs(total - value) <= half_last_digit + room for value, room in candidates):
        findings.tell("total-row", place, column=column)
        return
    values = [value for value, _room in candidates]
    closest = min(values, key=lambda value: abs(total - value))
    shown_total = brief(total, digits=_SHOWN_DIGITS)
    shown_sum = brief(closest, digits=_SHOWN_DIGITS)
    findings.tell("total-differs", place, column=column, total=shown_total, sum=shown_sum)
