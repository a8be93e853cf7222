"""What templates may do to a value: format it, never calculate with it."""

from collections.abc import Callable, Iterable, Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import quote

from markupsafe import Markup

from jcm_report.engine.steps.digits import grouped, tonnes
from jcm_report.engine.steps.step import Step
from jcm_report.engine.steps.trace import anchor_text
from jcm_report.findings import Finding, fill
from jcm_report.methodology.expression import Value
from jcm_report.parsing.numbers import brief, fixed, plain
from jcm_report.render.quick_templates import safe_html
from jcm_report.render.typeset import Words, step_text, step_unit, subscripted, symbol_html, value_text
from jcm_report.render.wording import Wording

_NO_VALUE = "–"


def step_numbers(steps: Iterable[Step]) -> str:
    """As in 3, 7–12."""
    numbers = {step.number for step in steps}
    firsts = sorted(number for number in numbers if number - 1 not in numbers)
    lasts = sorted(number for number in numbers if number + 1 not in numbers)
    runs = zip(firsts, lasts, strict=True)
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs)


def every_digit(step: Step) -> str | None:
    return grouped(Decimal(plain(step.value))) if isinstance(step.value, Decimal) else None


def _tonnes(value: Decimal | None, places: int = 2) -> str:
    return _NO_VALUE if value is None else grouped(fixed(value, places))


def _signed(value: Decimal | None, places: int = 2) -> str:
    is_gain = value is not None and fixed(value, places) > 0
    return f"+{_tonnes(value, places)}" if is_gain else _tonnes(value, places)


def _brief(value: Decimal | str | None, digits: int = 10) -> str:
    """Text that is no number stays as it is."""
    if value is None:
        return _NO_VALUE
    try:
        return brief(Decimal(value), digits).replace("-", "−")
    except ArithmeticError:
        return str(value or _NO_VALUE)


def _rounded_down(value: Decimal) -> str:
    """To one decimal, so that 99.99% does not pass for 100."""
    return f"{value.quantize(Decimal('0.1'), ROUND_FLOOR).normalize():f}"


def _rounded_up(value: Decimal) -> str:
    """To one decimal, so that 0.01% does not pass for none."""
    return f"{value.quantize(Decimal('0.1'), ROUND_CEILING).normalize():f}"


def _filled(template: str, facts: Mapping[str, object] | None = None, **more: object) -> str:
    return fill(template, {**(facts or {}), **more})


def _numeric(heading: str) -> Markup:
    """Marks a heading for `ui.head` as one that stands over numbers."""
    return Markup(">") + heading


class FindingTexts(NamedTuple):
    title: str
    message: str


def finding_texts(finding: Finding, catalogue: Words, wording: Wording) -> FindingTexts:
    """A methodology's own checks bring their message with them."""
    if entry := catalogue.get(finding.code):
        return FindingTexts(entry["title"], fill(subscripted(entry["message"]), wording.texts.facts(finding.facts)))
    return FindingTexts(wording.words["methodology_check"], wording.texts.sentence(finding.message))


def filters_for(wording: Wording, catalogue: Words) -> dict[str, Callable[..., Any]]:
    words = wording.words
    calendar = wording.calendar

    def figure(step: Step, places: int | None = None) -> Markup:
        """A step's value, marked so that `verify` can hold the page against a recalculation."""
        if not isinstance(step.value, Decimal):
            return Markup.escape(step_text(step, words))
        text = step_text(step, words) if places is None else tonnes(step.value, places)
        return safe_html(f'<data value="{plain(step.value)}" data-step="{step.id}">{text}</data>')

    def number(value: Value | int | None) -> str:
        if isinstance(value, int) and not isinstance(value, bool):
            return value_text(Decimal(value), words)
        return value_text(value, words)

    return {
        "anchor": anchor_text,
        "brief": _brief,
        "co2": subscripted,
        "day": calendar.day,
        "every_digit": every_digit,
        "figure": figure,
        "file_name": lambda path: path.rpartition("/")[-1],
        "fill": _filled,
        "finding_texts": partial(finding_texts, catalogue=catalogue, wording=wording),
        "month": calendar.month,
        "number": number,
        "numeric": _numeric,
        "rounded_down": _rounded_down,
        "rounded_up": _rounded_up,
        "runs": step_numbers,
        "shown": partial(step_text, words=words),
        "signed": _signed,
        "span": calendar.span,
        "symbol": symbol_html,
        "tonnes": _tonnes,
        "unit": lambda step: subscripted(step_unit(step)),
        "url": quote,
        "year": calendar.year,
    }
