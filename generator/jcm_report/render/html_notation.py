"""Formulas as HTML and CSS, which print and can be searched, as MathML and SVG cannot."""

from collections.abc import Callable, Sequence
from html import escape
from typing import ClassVar

from jcm_report.engine.steps.notation import ATOM, POWER, PRODUCT, SUM, Notation, Written
from jcm_report.engine.steps.step import Step, TableLookup
from jcm_report.methodology.expression import (
    Node,
    Value,
)
from jcm_report.methodology.model import symbol_of
from jcm_report.render.typeset import Words, symbol_html, value_text

_FRACTION = '<span class="fraction">'
_TALL_BRACKETS = '<span class="brackets">'


class HtmlNotation(Notation):
    """On screen, signs that the layout stands for are kept but hidden, so that a formula can be heard and copied."""

    signs: ClassVar[dict[str, str]] = {
        "*": "×",
        "-": "−",
        "<": "&lt;",
        ">": "&gt;",
        "<=": "≤",
        ">=": "≥",
        "==": "=",
        "!=": "≠",
    }

    def __init__(self, leaf: Callable[[Step], Written], *, expand: bool, words: Words, screen: bool) -> None:
        super().__init__(leaf, expand=expand)
        self.words = words
        self.screen = screen
        self._in_exponent = False

    def sign(self, operator: str) -> str:
        return self.signs.get(operator) or escape(self.words["formula"].get(operator, operator))

    def brackets(self, text: str) -> str:
        if _FRACTION not in text:
            return f"({text})"
        return f"{_TALL_BRACKETS}{self._in_unseen_brackets(text)}</span>"

    def value(self, value: Value | None) -> Written:
        text = escape(value_text(value, self.words))
        rank = SUM if text.startswith("−") else ATOM
        if isinstance(value, str):
            text = f"“{text}”"
        return Written(text, rank)

    def quotient(self, top: Node, bottom: Node) -> Written:
        if self._in_exponent:  # there is no room to stack it
            return super().quotient(top, bottom)
        above = self._held_by_layout(top, PRODUCT)
        below = self._held_by_layout(bottom, POWER)
        slash = self._unseen(" / ")
        return Written(f'{_FRACTION}<span>{above}</span>{slash}<span class="under">{below}</span></span>', POWER)

    def power(self, base: Node, exponent: Node) -> Written:
        lower = self.operand(base, ATOM)
        upper = self._exponent(exponent)
        opening_tag = '<sup class="tall">' if lower.startswith(_TALL_BRACKETS) else "<sup>"
        return Written(f"{lower}{self._unseen('^')}{opening_tag}{upper}</sup>", POWER)

    def call(self, function: str, arguments: Sequence[Node]) -> Written:
        if function == "abs":
            return Written(f"|{self.text(arguments[0])}|")
        listed = "; ".join(self.text(argument) for argument in arguments)  # numbers hold commas of their own
        return Written(self.sign(function) + self.brackets(listed))

    def indexed(self, operator: str, index: str, item: Node) -> Written:
        subscript = f"<sub>{escape(index)}</sub>"
        if operator == "sum":
            return Written(f'<span class="sigma">∑</span>{subscript} {self.operand(item, PRODUCT)}', SUM)
        return Written(self.sign(operator) + subscript + self.brackets(self.text(item)))

    def table(self, node: TableLookup) -> str:
        return str(symbol_html(symbol_of(node.name, node.table)))

    def _exponent(self, node: Node) -> str:
        was_in_exponent = self._in_exponent
        self._in_exponent = True
        text = self._held_by_layout(node, ATOM)
        self._in_exponent = was_in_exponent
        return text

    def _held_by_layout(self, node: Node, rank: int) -> str:
        """An operand that needs no brackets to the eye, but may need them when it is heard or copied."""
        written = self.write(node)
        if written.rank < rank or written.text.startswith(_FRACTION):
            return self._in_unseen_brackets(written.text)
        return written.text

    def _in_unseen_brackets(self, text: str) -> str:
        return f"{self._unseen('(')}{text}{self._unseen(')')}"

    def _unseen(self, text: str) -> str:
        return f'<span class="unseen">{text}</span>' if self.screen else ""
