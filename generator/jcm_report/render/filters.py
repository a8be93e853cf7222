"""What templates may do to a value: format it, never calculate with it."""

from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any
from urllib.parse import quote

from markupsafe import Markup

from jcm_report.engine.steps.digits import grouped, tonnes
from jcm_report.engine.steps.step import Span, Step
from jcm_report.engine.steps.trace import anchor_text
from jcm_report.findings import Finding, fill
from jcm_report.parsing.dates import DAY, day_of, moment, next_month
from jcm_report.parsing.numbers import brief, fixed, plain
from jcm_report.render.typeset import Words, step_text, subscripted, symbol_html, value_text


class Calendar:
    """Dates in the theme's words."""

    def __init__(self, words: Words) -> None:
        self.forms = words["dates"]
        self.span = lru_cache(maxsize=4096)(self._span)

    def _fill(self, form: str, day: date) -> str:
        facts = {"day": day.day, "month": self.forms["months"][day.month - 1], "year": day.year}
        return fill(self.forms[form], facts | {"buddhist_year": day.year + 543})

    def day(self, day: date | None, form: str = "day") -> str:
        return self._fill(form, day) if day else "–"

    def month(self, span: Span, form: str = "month") -> str:
        return self._fill(form, day_of(span[0]))

    def _moment(self, seconds: int) -> str:
        return f"{self.day(day_of(seconds))} {seconds % DAY // 3600:02}:{seconds % 3600 // 60:02}"

    def _span(self, span: Span) -> str:
        start, end = span
        if start % DAY or end % DAY or start == end:
            return " – ".join(dict.fromkeys(map(self._moment, span)))
        first, last = day_of(start), day_of(end - 1)
        if first.day == 1 and end == moment(next_month(first)):
            return self.month(span)
        opening = self._fill("day_of_month", first) if first.year == last.year else self.day(first)
        return self.day(last) if first == last else f"{opening} – {self.day(last)}"


def _runs(steps: Iterable[Step]) -> str:
    """Step numbers, as in 3, 7–12."""
    runs: list[list[int]] = []
    for number in sorted({step.number for step in steps}):
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ", ".join("–".join(map(str, run)) for run in runs)


def _signed(value: Decimal | None, places: int = 2) -> str:
    return "–" if value is None else ("+" if fixed(value, places) > 0 else "") + grouped(fixed(value, places))


def _number_text(text: Decimal | str | None, digits: int = 10) -> str:
    try:
        return brief(Decimal("x" if text is None else text), digits).replace("-", "−")
    except ArithmeticError:
        return str(text or "–")


def _numeric(heading: str) -> Markup:
    """Marks a heading for `ui.head` as one that stands over numbers."""
    return Markup(">") + heading


def finding_texts(finding: Finding, catalogue: Words, words: Words) -> tuple[str, str]:
    """Its title and its message. A methodology's own checks bring their message with them."""
    if entry := catalogue.get(finding.code):
        return entry["title"], fill(subscripted(entry["message"]), finding.facts)
    return words["methodology_check"], finding.message


def filters_for(words: Words, catalogue: Words) -> dict[str, Callable[..., Any]]:
    calendar = Calendar(words)

    def figure(step: Step, places: int | None = None) -> Markup:
        """A step's value, marked so that `verify` can hold the page against a recalculation."""
        if not isinstance(step.value, Decimal):
            return Markup.escape(step_text(step, words))
        text = step_text(step, words) if places is None else tonnes(step.value, places)
        return Markup(f'<data value="{plain(step.value)}" data-step="{step.id}">{text}</data>')

    return {
        "anchor": anchor_text,
        "brief": _number_text,
        "co2": subscripted,
        "day": calendar.day,
        "every_digit": lambda step: grouped(Decimal(plain(step.value))) if isinstance(step.value, Decimal) else None,
        "figure": figure,
        "fill": lambda template, facts=None, **more: fill(template, {**(facts or {}), **more}),
        "finding_texts": lambda finding: finding_texts(finding, catalogue, words),
        "month": calendar.month,
        "numeric": _numeric,
        "number": lambda value: value_text(Decimal(value) if type(value) is int else value, words),
        "rounded_down": lambda value: f"{value.quantize(Decimal('0.1'), 'ROUND_FLOOR').normalize():f}",
        "runs": _runs,
        "shown": lambda step: step_text(step, words),
        "signed": _signed,
        "span": calendar.span,
        "symbol": symbol_html,
        "tonnes": lambda value, places=2: "–" if value is None else grouped(fixed(value, places)),
        "url": lambda name: quote(name, safe="/"),
    }
