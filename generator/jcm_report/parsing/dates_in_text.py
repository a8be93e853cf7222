"""Finds the dates within a title or a file's name."""

import re
import unicodedata
from typing import NamedTuple

from jcm_report.parsing.dates import meanings
from jcm_report.parsing.numbers import DIGITS

_LONGEST_TITLE = 300  # characters that are searched
_NAME = r"[a-zก-๎][a-zก-๎.]{1,11}"  # of a month
_FORMS = [  # days stand first, since each holds a month
    re.compile(rf"(?i)(?<!\d){form}(?!\d)")
    for form in (
        r"(?:令和 ?)?\d{1,4} ?年 ?\d\d? ?月 ?\d\d? ?日",
        r"\d{1,4}[/.-]\d\d?[/.-]\d{1,4}",
        rf"\d\d?[ -]?{_NAME}[ -]?(?:พ\.ศ\. ?)?\d\d(?:\d\d)?",
        rf"{_NAME} \d\d?,? \d{{4}}",
        r"2[05]\d{6}",
        r"(?:令和 ?)?\d{1,4} ?年 ?\d\d? ?月",
        rf"{_NAME}[ -]?(?:พ\.ศ\. ?)?2[05]\d\d",
        r"2[05]\d\d[/-]?\d\d",
        r"\d\d?[/-]2[05]\d\d",
    )
]


class DatesInText(NamedTuple):
    dates: list[str]  # as `meanings` reads them
    rest: str  # the text without them


def dates_in(text: str) -> DatesInText:
    rest = unicodedata.normalize("NFKC", text[:_LONGEST_TITLE].translate(DIGITS)).replace("_", "-")
    dates = []

    def take_out(found: re.Match[str]) -> str:
        if not meanings(found.group()):
            return found.group()
        dates.append(found.group())
        return " "

    for form in _FORMS:
        rest = form.sub(take_out, rest)
    return DatesInText(dates, rest)
