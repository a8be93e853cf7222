"""Writes a formula out. One walk decides the brackets; text, HTML and spreadsheet differ only in their signs."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import ClassVar

from jcm_report.engine.steps.digits import at_digits, operand_digits
from jcm_report.engine.steps.step import Aggregate, Step, TableLookup
from jcm_report.methodology.expression import COMPARISONS, Literal, Node, Operation, Value

# How tightly an expression holds together, from the loosest up
CHOICE = 0
OR = 1
AND = 2
NOT = 3
COMPARISON = 4
SUM = 5
PRODUCT = 6
POWER = 7
ATOM = 8

_RANKS = {
    "or": OR,
    "and": AND,
    **dict.fromkeys(COMPARISONS, COMPARISON),
    "+": SUM,
    "-": SUM,
    "*": PRODUCT,
    "/": PRODUCT,
}
_WORD_OR_YEAR = re.compile(r"[a-z]+|[0-9]{4}")


@dataclass(slots=True)
class Written:
    text: str
    rank: int = ATOM  # how tightly it holds together


class Notation:
    """The formula language's own notation.

    `leaf` writes a step. With `expand`, a sum over rows is written out item by item.
    """

    signs: ClassVar[dict[str, str]] = {}

    def __init__(self, leaf: Callable[[Step], Written], expand: bool) -> None:
        self.leaf = leaf
        self.expand = expand

    def text(self, node: Node) -> str:
        return self.write(node).text

    def sign(self, operator: str) -> str:
        return self.signs.get(operator, operator)

    def brackets(self, text: str) -> str:
        return f"({text})"

    def operand(self, node: Node, rank: int) -> str:
        """In brackets, unless it holds together at least as tightly as `rank`."""
        written = self.write(node)
        return written.text if written.rank >= rank else self.brackets(written.text)

    def write(self, node: Node) -> Written:
        if isinstance(node, Step):
            return self.leaf(node)
        if isinstance(node, Operation):
            return self.operation(node.operator, node.operands)
        if isinstance(node, Literal):
            return self.value(node.value)
        if isinstance(node, Aggregate):
            return self.aggregate(node)
        assert isinstance(node, TableLookup)
        return self.lookup(node)

    def value(self, value: Value | None) -> Written:
        if isinstance(value, Decimal):
            return Written(f"{value:f}", SUM if value.is_signed() else ATOM)
        return Written(repr(value))

    def chain(self, operator: str, operands: Sequence[Node]) -> Written:
        """Operators work from the left, so only the first operand of the same rank goes without brackets."""
        rank = _RANKS[operator]
        tighter = rank + 1
        first, *rest = operands
        texts = [self.operand(first, tighter if rank == COMPARISON else rank)]
        for operand in rest:
            texts.append(self.operand(operand, tighter))
        return Written(f" {self.sign(operator)} ".join(texts), rank)

    def operation(self, operator: str, operands: Sequence[Node]) -> Written:
        match operator, operands:
            case "/", [top, bottom]:
                return self.quotient(top, bottom)
            case "**", [base, exponent]:
                return self.power(base, exponent)
            case "neg", [operand]:
                return Written(self.sign("-") + self.operand(operand, ATOM), SUM)
            case "sum", _:
                return self.total(operands)
            case "not" | "if" | "in" | "and" | "or", _:
                return self.logic(operator, operands)
        if operator in _RANKS:
            return self.chain(operator, operands)
        return self.call(operator, operands)

    def quotient(self, top: Node, bottom: Node) -> Written:
        return self.chain("/", (top, bottom))

    def power(self, base: Node, exponent: Node) -> Written:
        return Written(f"{self.operand(base, ATOM)} {self.sign('**')} {self.operand(exponent, ATOM)}", POWER)

    def total(self, items: Sequence[Node]) -> Written:
        if not items:
            return self.value(Decimal(0))
        if len(items) == 1:
            return self.write(items[0])
        return self.chain("+", items)

    def logic(self, operator: str, operands: Sequence[Node]) -> Written:
        if operator in _RANKS:
            return self.chain(operator, operands)
        if operator == "not":
            return Written(f"{self.sign('not')} {self.operand(operands[0], NOT)}", NOT)
        if operator == "in":
            value, *choices = operands
            listed = ", ".join(map(self.text, choices))
            return Written(f"{self.operand(value, SUM)} {self.sign('in')} [{listed}]", COMPARISON)
        test, then, otherwise = operands
        words = [
            self.operand(then, OR),
            self.sign("if"),
            self.operand(test, OR),
            self.sign("else"),
            self.text(otherwise),
        ]
        return Written(" ".join(words), CHOICE)

    def call(self, function: str, arguments: Sequence[Node]) -> Written:
        return Written(self.sign(function) + self.brackets(", ".join(map(self.text, arguments))))

    def aggregate(self, node: Aggregate) -> Written:
        if self.expand or not node.items or not node.index:
            return self.operation(node.operator, node.items)
        # One item stands for all under the sign.
        plainest = min(node.items, key=lambda item: len(item.symbol) if isinstance(item, Step) else 0)
        return self.indexed(node.operator, node.index, plainest)

    def indexed(self, operator: str, index: str, item: Node) -> Written:
        return self.call(operator, (item,))

    def table(self, node: TableLookup) -> str:
        return node.name

    def lookup(self, node: TableLookup) -> Written:
        if node.test:
            return Written(f"{self.operand(node.key, SUM)} {self.sign('in')} {self.table(node)}", COMPARISON)
        return Written(f"{self.table(node)}[{self.text(node.key)}]")


def _name(step: Step) -> Written:
    """The stages of one quantity are told apart, as in EC_PJ_raw and RE_2024."""
    return Written(step.name + _stage(step.tag))


@lru_cache(maxsize=1024)
def _stage(tag: str) -> str:
    for word in reversed(tag.split(".")):
        if _WORD_OR_YEAR.fullmatch(word):
            return f"_{word}"
    return ""


_NAMES = Notation(_name, expand=False)


def in_names(formula: Node) -> str:
    return _NAMES.text(formula)


def in_numbers(step: Step) -> str:
    """The step's formula with its operands filled in."""
    assert step.formula
    digits = operand_digits(step)

    def shown(used: Step) -> Written:
        return _NAMES.value(at_digits(used, digits))

    return Notation(shown, expand=True).text(step.formula)
