"""Holds the formulas that a trace page shows against those of a calculation."""

import html
import re
from collections.abc import Iterator

from jcm_report.audit.page_reading import ShownValue
from jcm_report.engine.steps.step import Step
from jcm_report.methodology.expression import FUNCTIONS
from jcm_report.render.formulas import FormulaTypesetter
from jcm_report.render.theme import default_words
from jcm_report.render.typeset import step_text, subscripted, symbol_html

# The theme that sealed a page may have had its own words for "if", "yes" and the like. This stands for any such.
_ANY_WORD = "\ue000"
_WORD_PATTERN = r"[^\d+−×/^∑=<>≤≥]*?"
_ARITHMETIC = re.compile(r"[\d+−×*/^∑-]")


def _text_of(markup: str) -> str:
    return "".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


def _without(expected: str, shown: str) -> str:
    if _ANY_WORD not in expected:
        return shown.replace(expected, "", 1)
    pattern = _WORD_PATTERN.join(re.escape(part) for part in expected.split(_ANY_WORD))
    return re.sub(pattern, "", shown, count=1)


class FormulaComparison:
    def __init__(self) -> None:
        self.words = default_words()
        translatable = (*self.words["formula"], *FUNCTIONS)
        any_words = {"formula": dict.fromkeys(translatable, _ANY_WORD), "yes": _ANY_WORD, "no": _ANY_WORD}
        self.typesetters = [
            FormulaTypesetter(self.words, screen=True),
            FormulaTypesetter({**self.words, **any_words}, screen=True),
        ]

    def _fits(self, shown: str, step: Step, typesetter: FormulaTypesetter) -> bool:
        """A line shows the formula in symbols or in numbers. Beside it may stand words, the symbol and the result."""
        assert step.formula
        symbol = _text_of(symbol_html(step.symbol))
        working = shown.removeprefix(f"{symbol}=").removeprefix("=")
        rest = _without(_text_of(typesetter.symbols(step.formula)), working)
        if rest:
            rest = _without(_text_of(typesetter.numbers(step)), rest)
        has_formula = rest != working
        for allowed in (symbol, step_text(step, self.words), subscripted(step.unit), step.unit, "="):
            rest = rest.replace("".join(allowed.split()), "", 1)
        return not _ARITHMETIC.search(rest) if has_formula else not rest

    def faults(self, formulas: list[ShownValue], steps: dict[str, Step]) -> Iterator[str]:
        for formula in formulas:
            step = steps[formula.step]
            shown = "".join(formula.text.split())
            if not any(self._fits(shown, step, typesetter) for typesetter in self.typesetters):
                yield f"trace.html shows another formula for {step.id} than the one that it is calculated by"
