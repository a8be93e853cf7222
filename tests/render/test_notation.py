"""A printed formula, read back as a stranger would, has the value that is printed beside it."""

import ast
import math
import operator
import re
from decimal import Decimal, localcontext
from html.parser import HTMLParser

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.notation import in_numbers
from jcm_report.engine.steps.step import Aggregate, Step
from jcm_report.findings import Findings
from jcm_report.inputs.site import Site
from jcm_report.methodology.expression import Literal, Operation
from jcm_report.render.formulas import FormulaTypesetter
from jcm_report.render.theme import Theme
from jcm_report.render.typeset import step_text

WORDS = Theme(Site(), Findings()).words
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
OPERATORS |= {ast.Pow: operator.pow, ast.USub: operator.neg}
FUNCTIONS = {"min": lambda *values: min(values), "max": lambda *values: max(values), "abs": abs}
FUNCTIONS |= {"mean": lambda *values: sum(values) / len(values), "floor": lambda value: Decimal(math.floor(value))}
FUNCTIONS |= {"round": lambda value, places: round(value, int(places))}


def calculator(text):
    def value(node):
        if isinstance(node, ast.Constant):
            return Decimal(ast.get_source_segment(text, node))
        if isinstance(node, ast.Call):
            return FUNCTIONS[node.func.id](*map(value, node.args))
        operands = [node.operand] if isinstance(node, ast.UnaryOp) else [node.left, node.right]
        return OPERATORS[type(node.op)](*map(value, operands))

    with localcontext(prec=34):
        return value(ast.parse(text, mode="eval").body)


class Eye(HTMLParser):
    """Reads what is drawn: a fraction bar, a raised exponent or tall brackets group; hidden text is not there."""

    def __init__(self, html):
        super().__init__()
        self.text, self.open = "", []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        look = dict(attrs).get("class")
        signs = {"unseen": ("", ""), "under": ("/(", ")")}.get(look, ("(", ")")) if tag == "span" else ("", "")
        opening, closing = ("**(", ")") if tag == "sup" else signs
        self.text += opening
        self.open.append((look, closing))

    def handle_endtag(self, tag):
        self.text += self.open.pop()[1]

    def handle_data(self, data):
        if all(look != "unseen" for look, _ in self.open):
            self.text += data


def typed(text):
    return text.translate(str.maketrans({",": "", ";": ",", "×": "*", "−": "-", "^": "**"}))


def agrees(text, shown):
    shown = Decimal(typed(shown))
    return abs(calculator(text) - shown) <= Decimal(5).scaleb(min(shown.as_tuple().exponent, shown.adjusted() - 6) - 1)


def quotient(top, bottom):
    formula = Operation("/", (Literal(top), Literal(Decimal(bottom))))
    return Step(name="x", kind=StepKind.RULE, symbol="x", about="A", formula=formula)


NUMBERS = st.integers(-99_999, 99_999).filter(bool).map(lambda number: Decimal(number).scaleb(-2))
LEAVES = NUMBERS.map(Literal) | st.builds(quotient, NUMBERS, st.sampled_from([1, 3, 7]))
EXPONENTS = st.sampled_from([Literal(Decimal(2)), Literal(Decimal(-1))]) | st.just(
    Operation("-", (Literal(Decimal(5)), Operation("/", (Literal(Decimal(4)), Literal(Decimal(2))))))
)
FORMULAS = st.recursive(
    LEAVES,
    lambda inner: (
        st.builds(Operation, st.sampled_from("+-*/"), st.tuples(inner, inner))
        | st.builds(Operation, st.just("**"), st.tuples(inner, EXPONENTS))
        | st.builds(Operation, st.just("neg"), st.tuples(inner))
        | st.builds(
            Aggregate,
            st.sampled_from(["sum", "min", "mean"]),
            st.just("i"),
            st.lists(inner, min_size=1, max_size=3).map(tuple),
        )
    ),
    max_leaves=8,
)


@settings(max_examples=600)
@given(FORMULAS)
def test_printed_formula_has_the_printed_value(formula):
    step = Step(name="y", kind=StepKind.RULE, symbol="y", formula=formula)
    assume(step.value is not None and 1e-9 < abs(step.value) < 1e15)
    shown, on_screen = step_text(step, WORDS), FormulaTypesetter(WORDS, screen=True).numbers(step)
    assert agrees(in_numbers(step), shown)
    assert agrees(typed(Eye(on_screen).text), shown)
    assert agrees(typed(Eye(FormulaTypesetter(WORDS, screen=False).numbers(step)).text), shown)
    assert agrees(typed(re.sub("<[^>]*>", "", on_screen)), shown)  # as it is copied, or read aloud


def test_every_line_of_the_example_traces_can_be_redone(examples):
    lines = 0
    for page in examples.glob("projects/*/*/trace.html"):
        for row in re.findall(r"<tr id=.*?</tr>", page.read_text(), re.DOTALL):
            working, shown = (re.search(r'<div class="math">= (.*?)</div>', row), re.search(r">([^<]*)</data>", row))
            if working and "[" not in (text := typed(Eye(working[1]).text)) and "count" not in text:
                assert agrees(re.sub(r"\|([^|]*)\|", r"abs(\1)", text), shown[1]), row
                lines += 1
    assert lines > 200
