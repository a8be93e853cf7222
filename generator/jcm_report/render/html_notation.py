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


class HtmlNotation(Notation):
    """On screen, signs that the layout stands for are kept but hidden, so that a formula can be heard and copied."""

    signs: ClassVar[dict[str, str]] = {"*": "×", "-": "−", "<": "&lt;", ">": "&gt;", "<=": "≤", ">=": "≥"}
    signs |= {"==": "=", "!=": "≠"}

    def __init__(self, leaf: Callable[[Step], Written], expand: bool, words: Words, screen: bool) -> None:
        super().__init__(leaf, expand)
        self.words, self.screen, self.raised = words, screen, False

    def sign(self, operator: str) -> str:
        return self.signs.get(operator) or escape(self.words["formula"].get(operator, operator))

    def unseen(self, text: str) -> str:
        return f'<span class="unseen">{text}</span>' if self.screen else ""

    def held(self, node: Node, rank: int) -> str:
        """An operand that the layout holds together, in hidden brackets."""
        written = self.write(node)
        loose = written.rank < rank or written.text.startswith('<span class="fraction">')
        return f"{self.unseen('(')}{written.text}{self.unseen(')')}" if loose else written.text

    def brackets(self, text: str) -> str:
        if 'class="fraction"' not in text:
            return f"({text})"
        return f'<span class="brackets">{self.unseen("(")}{text}{self.unseen(")")}</span>'

    def value(self, value: Value | None) -> Written:
        text = escape(value_text(value, self.words))
        return Written(f"“{text}”" if isinstance(value, str) else text, SUM if text.startswith("−") else ATOM)

    def quotient(self, top: Node, bottom: Node) -> Written:
        if self.raised:
            return super().quotient(top, bottom)
        above, below = self.held(top, PRODUCT), self.held(bottom, POWER)
        return Written(
            f'<span class="fraction"><span>{above}</span>{self.unseen(" / ")}<span class="under">{below}</span></span>',
            POWER,
        )

    def power(self, base: Node, exponent: Node) -> Written:
        lower, outer, self.raised = self.operand(base, ATOM), self.raised, True
        upper, self.raised = self.held(exponent, ATOM), outer
        tall = ' class="tall"' if lower.startswith('<span class="brackets">') else ""
        return Written(f"{lower}{self.unseen('^')}<sup{tall}>{upper}</sup>", POWER)

    def call(self, function: str, arguments: Sequence[Node]) -> Written:
        if function == "abs":
            return Written(f"|{self.text(arguments[0])}|")
        # Numbers hold commas of their own.
        return Written(self.sign(function) + self.brackets("; ".join(map(self.text, arguments))))

    def indexed(self, operator: str, index: str, item: Node) -> Written:
        under = f"<sub>{escape(index)}</sub>"
        if operator == "sum":
            return Written(f'<span class="sigma">∑</span>{under} {self.operand(item, PRODUCT)}', SUM)
        return Written(self.sign(operator) + under + self.brackets(self.text(item)))

    def table(self, node: TableLookup) -> str:
        return str(symbol_html(symbol_of(node.name, node.table)))
