"""What templates call `math`: formulas and conditions, in symbols or with their numbers."""

from collections.abc import Callable, Sequence
from html import escape
from typing import NamedTuple

from markupsafe import Markup

from jcm_report.engine.steps.digits import at_digits, operand_digits
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.notation import Written
from jcm_report.engine.steps.step import Aggregate, Step, TableLookup, children, leaves
from jcm_report.findings import fill
from jcm_report.methodology.expression import (
    COMPARISONS,
    Literal,
    Lookup,
    Name,
    Node,
    Operation,
    Value,
    is_aggregate,
    tables_in,
    walk,
)
from jcm_report.methodology.loaded import resolve
from jcm_report.methodology.model import Definition, Quantity, symbol_of
from jcm_report.parsing.units import is_calendar_year
from jcm_report.render.html_notation import HtmlNotation
from jcm_report.render.texts import AS_WRITTEN, Texts
from jcm_report.render.typeset import (
    Words,
    step_text,
    step_unit,
    subscripted,
    symbol_html,
    value_text,
)

_MIRRORED = {"<": ">", "<=": ">="}


class Case(NamedTuple):
    """One line of a formula that chooses between values."""

    value: Markup
    test: Markup | None  # None for the last, which holds otherwise


class FormulaTypesetter:
    def __init__(self, words: Words, screen: bool, texts: Texts = AS_WRITTEN) -> None:
        self.words = words
        self.texts = texts
        self.screen = screen
        # A page shows a step several times: as an operand, in its row, and where the claim is unfolded.
        self._link_starts: dict[Step, str] = {}
        self._numbers: dict[Step, Markup] = {}
        self._symbols: dict[tuple[int, bool], tuple[Node, Markup]] = {}  # by id; the formula is kept, so that it holds

    def title(self, step: Step) -> str:
        return self.texts.text(step.about) or self.kind_of(step)

    def kind_of(self, step: Step) -> str:
        return fill(self.words["steps"][step.kind], self.texts.facts(step.placeholders))

    def name(self, step: Step) -> Markup:
        return Markup(self._link(step, escape(step.name)))

    def symbols(self, formula: Node, linked: bool = True) -> Markup:
        """A step's formula in symbols. On screen, each links to its step."""
        key = (id(formula), linked)
        if key not in self._symbols:
            self._symbols[key] = (formula, self._in_symbols(formula, linked=linked))
        _, written = self._symbols[key]
        return written

    def _in_symbols(self, formula: Node, *, linked: bool) -> Markup:
        unlinked = _steps_standing_for_several(formula)

        def write_symbol(step: Step) -> Written:
            text = str(symbol_html(step.symbol))
            if linked and self.screen and step not in unlinked:
                text = self._link(step, text)
            return Written(text)

        return Markup(self._notation(write_symbol, expand=False).text(formula))

    def numbers(self, step: Step) -> Markup:
        """A step's formula with its operands filled in. Each links to its step."""
        if step not in self._numbers:
            self._numbers[step] = self._in_numbers(step)
        return self._numbers[step]

    def _in_numbers(self, step: Step) -> Markup:
        assert step.formula
        digits = operand_digits(step)

        def write_number(used: Step) -> Written:
            written = notation.value(at_digits(used, digits))
            return Written(self._link(used, written.text), written.rank)

        notation = self._notation(write_number, expand=True)
        return Markup(notation.text(step.formula))

    def equation(self, formula: Node, definition: Definition, table: str | None) -> Markup:
        """A formula as the methodology file has it."""
        return self.symbols(_with_symbols(formula, definition, table), linked=False)

    def cases(self, formula: Node, definition: Definition, table: str | None) -> list[Case]:
        """Each value of a chain of choices, with its test."""
        if not isinstance(formula, Operation) or formula.operator != "if":
            return [Case(value=self.equation(formula, definition, table), test=None)]
        test, then, otherwise = formula.operands
        first = Case(value=self.equation(then, definition, table), test=self.equation(test, definition, table))
        return [first, *self.cases(otherwise, definition, table)]

    def unit_of(self, test: Node, definition: Definition, table: str) -> str:
        """Of the one value that a condition is about."""
        names = {node.name for node in walk(test) if isinstance(node, Name)}
        if len(names) != 1:
            return ""
        quantity = _quantity(definition, table, names.pop())
        if quantity is None:
            return ""
        bounds = [node.value for node in walk(test) if isinstance(node, Literal)]
        if any(is_calendar_year(bound, quantity.shown_unit) for bound in bounds):
            return ""
        return quantity.shown_unit

    def limit(self, test: Node, definition: Definition, table: str) -> Markup:
        """What a condition asks of its one value, read off the test so that the two cannot differ."""
        notation = self._notation(lambda step: Written(""), expand=False)
        match test:
            case Name():  # oil_free
                return Markup.escape(self.words["yes"])
            case Operation("not", (Name(),)):  # not inverter
                return Markup.escape(self.words["no"])
            case Operation(operator, (Name(), Literal() as bound)) if operator in COMPARISONS:  # stages >= 2
                return Markup(f"{notation.sign(operator)} {notation.text(bound)}")
            case Operation("and", (lower_test, upper_test)):  # 0.5 < velocity <= 1
                if from_below := _turned_round(lower_test, upper_test):
                    lower = self.limit(from_below, definition, table)
                    upper = self.limit(upper_test, definition, table)
                    return Markup(f"{lower} {notation.sign('and')} {upper}")
            case Operation("in", (Name(), *choices)):  # class in [6, 7]
                values = [choice.value for choice in choices if isinstance(choice, Literal)]
                if len(values) == len(choices):
                    return self._one_of(values)
            case Lookup(table=lookup, key=Name(), test=True):  # motor_power in SP_RE
                return self._one_of(list(definition.lookups[lookup].values))
        return self.equation(test, definition, table)

    def _one_of(self, values: Sequence[Value]) -> Markup:
        *most, last = [value_text(value, self.words) for value in values]
        if not most:
            return Markup.escape(last)
        return Markup.escape(f"{', '.join(most)} {self.words['formula']['or']} {last}")

    def _notation(self, leaf: Callable[[Step], Written], *, expand: bool) -> HtmlNotation:
        return HtmlNotation(leaf, expand=expand, words=self.words, screen=self.screen)

    def _link(self, step: Step, text: str) -> str:
        if not self.screen:
            return f'<a href="#{step.id}">{text}</a>'
        if step not in self._link_starts:
            owner = f" ({step.row.id})" if step.row else ""
            tooltip = f"{step.number}. {self.title(step)}{owner}: {step_text(step, self.words)} {step_unit(step)}"
            self._link_starts[step] = f'<a href="#{step.id}" title="{escape(subscripted(tooltip)).strip()}">'
        return f"{self._link_starts[step]}{text}</a>"


def _turned_round(lower_test: Node, upper_test: Node) -> Operation | None:
    """`x > 1` for `1 < x`, if the upper test is about the same x."""
    match lower_test, upper_test:
        case Operation("<" | "<=" as operator, (Literal() as bound, Name() as name)), Operation(_, (subject, _)):
            if subject == name:
                return Operation(_MIRRORED[operator], (name, bound))
    return None


def _steps_standing_for_several(node: Node) -> set[Step]:
    """Under a sum sign, one row's step is written for all rows, so a link to it would mislead."""
    if isinstance(node, Aggregate):
        return set(leaves(node)) if node.index and len(node.items) > 1 else set()
    steps: set[Step] = set()
    for child in children(node):
        steps |= _steps_standing_for_several(child)
    return steps


def _quantity(definition: Definition, table: str | None, name: str) -> Quantity | None:
    found = resolve(definition, table, name)
    if found is None:
        return None
    _owner, quantity = found
    return quantity


def _with_symbols(node: Node, definition: Definition, table: str | None) -> Node:
    """The formula over steps that have a symbol and no value."""
    if isinstance(node, Name):
        quantity = _quantity(definition, node.table or table, node.name)
        return Step(name=node.name, kind=StepKind.SYMBOL, symbol=symbol_of(node.name, quantity))
    if isinstance(node, Lookup):
        key = _with_symbols(node.key, definition, table)
        return TableLookup(name=node.table, table=definition.lookups[node.table], key=key, test=node.test)
    if not isinstance(node, Operation):
        return node
    operands = tuple(_with_symbols(operand, definition, table) for operand in node.operands)
    if is_aggregate(node):
        (name,) = tables_in(node)
        aggregated = definition.tables[name]
        return Aggregate(operator=node.operator, index=aggregated.index or aggregated.noun, items=operands)
    return Operation(node.operator, operands)
