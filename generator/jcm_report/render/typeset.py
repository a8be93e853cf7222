"""Single symbols and values, as they are typeset."""

import re
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from html import escape
from typing import Any

from markupsafe import Markup

from jcm_report.engine.steps.digits import at_digits, grouped
from jcm_report.engine.steps.step import Step
from jcm_report.methodology.expression import Value
from jcm_report.parsing.units import is_calendar_year

Words = Mapping[str, Any]

_SUBSCRIPT = re.compile(r"_(?:\{(?P<braced>[^}]*)\}|(?P<letter>\w))")  # as in EC_{PJ,i} and P_d
_NO_VALUE = "–"


def subscripted(text: str) -> str:
    return text.replace("CO2", "CO₂")


@lru_cache(maxsize=4096)
def symbol_html(symbol: str) -> Markup:
    return Markup(_SUBSCRIPT.sub(_subscript_html, escape(subscripted(symbol))))


def _subscript_html(found: re.Match[str]) -> str:
    text = found["braced"] or found["letter"] or ""
    return f"<sub>{text}</sub>"


def value_text(value: Value | None, words: Words) -> str:
    if isinstance(value, Decimal):
        return grouped(value)
    if isinstance(value, bool):
        return str(words["yes" if value else "no"])
    return value or _NO_VALUE


def step_unit(step: Step) -> str:
    """A step's unit as it is shown. A calendar year has none: 2013, not "2013 year"."""
    return "" if is_calendar_year(step.value, step.unit) else step.unit


def step_text(step: Step, words: Words) -> str:
    """A step's value as it is shown."""
    if is_calendar_year(step.value, step.unit):  # 2025, not 2,025
        return str(step.value)
    return value_text(at_digits(step), words)
