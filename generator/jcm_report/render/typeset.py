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
from jcm_report.methodology.expression import (
    Value,
)

Words = Mapping[str, Any]


def subscripted(text: str) -> str:
    return text.replace("CO2", "CO₂")


@lru_cache(maxsize=4096)
def symbol_html(symbol: str) -> Markup:
    return Markup(
        re.sub(
            r"_(?:\{([^}]*)\}|(\w))",
            lambda found: f"<sub>{found[1] or found[2] or ''}</sub>",
            escape(subscripted(symbol)),
        )
    )


def value_text(value: Value | None, words: Words) -> str:
    if isinstance(value, Decimal):
        return grouped(value)
    return str(words["yes" if value else "no"]) if isinstance(value, bool) else value or "–"


def step_text(step: Step, words: Words) -> str:
    """A step's value as it is shown."""
    return str(step.value) if step.unit == "year" else value_text(at_digits(step), words)
