"""The forms of dates."""

from datetime import date
from functools import lru_cache

from jcm_report.engine.steps.step import Span
from jcm_report.findings import fill
from jcm_report.parsing.dates import DAY, day_of, moment, next_month
from jcm_report.render.typeset import Words

_NO_VALUE = "–"
_BUDDHIST_ERA_AHEAD = 543  # years


class Calendar:
    """Dates in the theme's words."""

    def __init__(self, words: Words) -> None:
        self.forms = words["dates"]
        self.day = lru_cache(maxsize=4096)(self._day)
        self.span = lru_cache(maxsize=4096)(self._span)

    def _day(self, day: date | None, form: str = "day") -> str:
        if not day:
            return _NO_VALUE
        parts = {
            "day": day.day,
            "month": self.forms["months"][day.month - 1],
            "year": day.year,
            "buddhist_year": day.year + _BUDDHIST_ERA_AHEAD,
        }
        return fill(self.forms[form], parts)

    def month(self, span: Span, form: str = "month") -> str:
        start, _ = span
        return self.day(day_of(start), form)

    def year(self, year: int) -> str:
        """A calendar year that tonnes are counted for."""
        return self.day(date(year, 1, 1), "year_of_tonnes")

    def _moment(self, seconds: int) -> str:
        hours, minutes = divmod(seconds % DAY // 60, 60)
        return f"{self.day(day_of(seconds))} {hours:02}:{minutes:02}"

    def _span(self, span: Span) -> str:
        start, end = span
        is_whole_days = start % DAY == 0 and end % DAY == 0 and start != end
        if not is_whole_days:
            opening = self._moment(start)
            closing = self._moment(end)
            return opening if opening == closing else f"{opening} – {closing}"
        first = day_of(start)
        last = day_of(end - 1)
        if first.day == 1 and end == moment(next_month(first)):
            return self.month(span)
        if first == last:
            return self.day(last)
        ends = {
            "first": self.day(first),
            "last": self.day(last),
            "first_without_year": self.day(first, "day_of_month"),
            "last_without_year": self.day(last, "day_of_month"),
        }
        return fill(self.forms["days_within_year" if first.year == last.year else "days"], ends)
