"""The reductions for one unit more of a reading, as a formula. It is derived from the methodology's own."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import reduce

from jcm_report.engine.steps.arithmetic import number
from jcm_report.engine.steps.sensitivity import Sensitivity
from jcm_report.engine.steps.step import Aggregate, Step, children, leaves
from jcm_report.methodology.expression import Node, Operation, operation

# Each way from a reading to the result gives a term, so rules that each use the last twice would double them.
_MOST_PARTS_IN_A_RATE = 100  # its terms and their factors


class _NotInProportionError(Exception):
    """The rate depends on the readings themselves."""


@dataclass(frozen=True)
class _Term:
    negative: bool = False
    factors: tuple[Node, ...] = ()
    divisors: tuple[Node, ...] = ()

    def times(self, factor: Node) -> "_Term":
        return replace(self, factors=(factor, *self.factors))

    def over(self, divisor: Node) -> "_Term":
        return replace(self, divisors=(divisor, *self.divisors))

    def negated(self) -> "_Term":
        return replace(self, negative=not self.negative)

    @property
    def parts(self) -> int:
        return 1 + len(self.factors) + len(self.divisors)

    @property
    def size(self) -> Node:
        product = reduce(lambda left, right: operation("*", left, right), self.factors or [number(1)])
        return reduce(lambda left, right: operation("/", left, right), self.divisors, product)


def rate_formulas(reductions: Step, sensitivity: Sensitivity) -> dict[Step, Node] | None:
    """For each of the sensitivity's readings. None where the reductions do not rise and fall evenly with them.

    None too where a formula would be too long to read.
    """
    chain = _ChainRule(sensitivity)
    chain.terms[reductions].append(_Term())
    try:
        for step in reversed(sensitivity.moving):
            if sum(term.parts for term in chain.terms[step]) > _MOST_PARTS_IN_A_RATE:
                return None
            if step not in sensitivity.readings and step.formula is not None:
                for term in chain.terms[step]:
                    chain.pass_down(step.formula, term)
    except _NotInProportionError:
        return None
    return {step: _sum_of(chain.terms[step]) for step in sensitivity.readings}


class _ChainRule:
    def __init__(self, sensitivity: Sensitivity) -> None:
        self.terms: dict[Step, list[_Term]] = defaultdict(list)
        self._moving = sensitivity.moving

    def _moves(self, node: Node) -> bool:
        return any(step in self._moving for step in leaves(node))

    def pass_down(self, node: Node, term: _Term) -> None:
        if isinstance(node, Step):
            self.terms[node].append(term)
        elif self._moves(node):
            for operand, own_term in zip(children(node), self._operand_terms(node, term), strict=True):
                self.pass_down(operand, own_term)

    def _operand_terms(self, node: Node, term: _Term) -> list[_Term]:
        operator = node.operator if isinstance(node, Operation | Aggregate) else None
        operands = children(node)
        match operator, operands:
            case "+" | "sum", _:
                return [term] * len(operands)
            case "mean", _:
                return [term.over(number(len(operands)))] * len(operands)
            case "-", _:
                return [term, term.negated()]
            case "neg", _:
                return [term.negated()]
            case "*", (left, right) if not (self._moves(left) and self._moves(right)):
                return [term.times(right), term.times(left)]
            case "/", (_, bottom) if not self._moves(bottom):
                return [term.over(bottom), term]
            case "if", (test, _, _) if not self._moves(test):
                holds = operation("if", test, number(1), number(0))
                fails = operation("if", test, number(0), number(1))
                return [term, term.times(holds), term.times(fails)]
        raise _NotInProportionError


def _sum_of(terms: list[_Term]) -> Node:
    if not terms:
        return number(0)
    first, *others = sorted(terms, key=lambda term: term.negative)
    formula = operation("neg", first.size) if first.negative else first.size
    for term in others:
        formula = operation("-" if term.negative else "+", formula, term.size)
    return formula
