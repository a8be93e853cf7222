"""Steps with random formulas, and a calculator of our own to read them back with once they are printed."""

import ast
import math
import operator
from decimal import Decimal, localcontext

from hypothesis import strategies as st

from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Aggregate, Step
from jcm_report.methodology.expression import Literal, Operation

OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
}
FUNCTIONS = {
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "abs": abs,
    "mean": lambda *values: sum(values) / len(values),
    "floor": lambda value: Decimal(math.floor(value)),
    "round": lambda value, places: round(value, int(places)),
}
SIGNIFICANT_DIGITS = 7  # the fewest that a result is right to, even where it shows fewer


def calculator(text):
    def value(node):
        if isinstance(node, ast.Constant):
            return Decimal(ast.get_source_segment(text, node))
        if isinstance(node, ast.Call):
            return FUNCTIONS[node.func.id](*map(value, node.args))
        if isinstance(node, ast.UnaryOp):
            return OPERATORS[type(node.op)](value(node.operand))
        return OPERATORS[type(node.op)](value(node.left), value(node.right))

    with localcontext(prec=34):
        return value(ast.parse(text, mode="eval").body)


def agrees(text, result):
    """Whether the formula comes to the result, within half of its last digit."""
    last_shown = result.as_tuple().exponent
    last_significant = result.adjusted() - (SIGNIFICANT_DIGITS - 1)
    half_a_digit = Decimal("0.5").scaleb(min(last_shown, last_significant))
    return abs(calculator(text) - result) <= half_a_digit


def number(value):
    return Literal(Decimal(value))


def calculated(formula):
    return Step(name="x", kind=StepKind.RULE, symbol="x", about="A", formula=formula)


def quotient(top, bottom):
    return calculated(Operation("/", (number(top), number(bottom))))


def has_ordinary_value(step):
    return step.value is not None and 1e-9 < abs(step.value) < 1e15


NUMBERS = st.integers(-99_999, 99_999).filter(bool).map(lambda hundredths: Decimal(hundredths).scaleb(-2))
LEAVES = NUMBERS.map(Literal) | st.builds(quotient, NUMBERS, st.sampled_from([1, 3, 7]))
THREE_THE_LONG_WAY = Operation("-", (number(5), Operation("/", (number(4), number(2)))))
EXPONENTS = st.sampled_from([number(2), number(-1)]) | st.just(THREE_THE_LONG_WAY)


def formulas_over(inner):
    items = st.lists(inner, min_size=1, max_size=3).map(tuple)
    return st.one_of(
        st.builds(Operation, st.sampled_from("+-*/"), st.tuples(inner, inner)),
        st.builds(Operation, st.just("**"), st.tuples(inner, EXPONENTS)),
        st.builds(Operation, st.just("neg"), st.tuples(inner)),
        st.builds(Aggregate, st.sampled_from(["sum", "min", "mean"]), st.just("i"), items),
    )


STEPS = st.recursive(LEAVES, formulas_over, max_leaves=8).map(calculated).filter(has_ordinary_value)
