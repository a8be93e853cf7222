"""What templates call `math`: formulas and conditions, in symbols or with their numbers."""

from collections.abc import Callable, Sequence
from html import escape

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
from jcm_report.methodology.model import Definition, resolve, symbol_of
from jcm_report.render.html_notation import HtmlNotation
from jcm_report.render.typeset import Words, step_text, subscripted, symbol_html, value_text


class FormulaTypesetter:
    def __init__(self, words: Words, screen: bool) -> None:
        self.words, self.screen = words, screen

    def _notation(self, leaf: Callable[[Step], Written], expand: bool) -> HtmlNotation:
        return HtmlNotation(leaf, expand, self.words, self.screen)

    def title(self, step: Step) -> str:
        return step.about or fill(self.words["steps"][step.kind], step.placeholders)

    def name(self, step: Step) -> Markup:
        return Markup(self._link(step, escape(step.name)))

    def _link(self, step: Step, text: str) -> str:
        if not self.screen:
            return f'<a href="#{step.id}">{text}</a>'
        owner = f" ({step.row.id})" if step.row else ""
        tip = escape(
            subscripted(f"{step.number}. {self.title(step)}{owner}: {step_text(step, self.words)} {step.unit}")
        )
        return f'<a href="#{step.id}" title="{tip.strip()}">{text}</a>'

    def symbols(self, formula: Node, linked: bool = True) -> Markup:
        # One row's step stands for all rows under a sum sign, so it gets no link there.
        unlinked = {step for over in _overs(formula) if len(over.items) > 1 and over.index for step in leaves(over)}

        def leaf(step: Step) -> Written:
            text = f"{symbol_html(step.symbol)}"
            return Written(self._link(step, text) if linked and self.screen and step not in unlinked else text)

        return Markup(self._notation(leaf, expand=False).text(formula))

    def numbers(self, step: Step) -> Markup:
        assert step.formula
        digits = operand_digits(step)

        def leaf(used: Step) -> Written:
            text, rank = notation.value(at_digits(used, digits))
            return Written(self._link(used, text), rank)

        notation = self._notation(leaf, expand=True)
        return Markup(notation.text(step.formula))

    def equation(self, formula: Node, definition: Definition, table: str | None) -> Markup:
        """A formula as the methodology file has it."""
        return self.symbols(_with_symbols(formula, definition, table), linked=False)

    def cases(self, formula: Node, definition: Definition, table: str | None) -> list[tuple[Markup, Markup | None]]:
        """Each value of a chain of choices with its test. The last has none."""
        if not isinstance(formula, Operation) or formula.operator != "if":
            return [(self.equation(formula, definition, table), None)]
        test, then = (self.equation(each, definition, table) for each in formula.operands[:2])
        return [(then, test), *self.cases(formula.operands[2], definition, table)]

    def unit_of(self, test: Node, definition: Definition, table: str) -> str:
        """Of the one value that a condition is about."""
        names = {node.name for node in walk(test) if isinstance(node, Name)}
        found = resolve(definition, table, names.pop()) if len(names) == 1 else None
        return found[1].shown_unit if found else ""

    def limit(self, test: Node, definition: Definition, table: str) -> Markup:
        """What a condition asks of its one value, read off the test so that the two cannot differ."""
        notation = self._notation(lambda step: Written(""), expand=False)
        match test:
            case Name():
                return Markup.escape(self.words["yes"])
            case Operation("not", (Name(),)):
                return Markup.escape(self.words["no"])
            case Operation(operator, (Name(), Literal() as bound)) if operator in COMPARISONS:
                return Markup(f"{notation.sign(operator)} {notation.text(bound)}")
            case Operation(
                "and", (Operation("<" | "<=" as low, (Literal() as bound, Name() as a)), Operation(_, (b, _)) as high)
            ) if a == b:
                lower = f"{notation.sign(low.replace('<', '>'))} {notation.text(bound)} {notation.sign('and')} "
                return Markup(lower) + self.limit(high, definition, table)
            case Operation("in", (Name(), *choices)) if all(isinstance(each, Literal) for each in choices):
                return self._one_of([each.value for each in choices if isinstance(each, Literal)])
            case Lookup(name, Name(), True):
                return self._one_of(list(definition.lookups[name].values))
        return self.equation(test, definition, table)

    def _one_of(self, values: Sequence[Value]) -> Markup:
        *most, last = (value_text(value, self.words) for value in values)
        return Markup.escape(f"{', '.join(most)} {self.words['formula']['or']} {last}" if most else last)


def _overs(node: Node) -> list[Aggregate]:
    return [node] if isinstance(node, Aggregate) else [over for child in children(node) for over in _overs(child)]


def _with_symbols(node: Node, definition: Definition, table: str | None) -> Node:
    """The formula over steps that have a symbol and no value."""
    if isinstance(node, Name):
        found = resolve(definition, node.table or table, node.name)
        return Step(name=node.name, kind=StepKind.SYMBOL, symbol=symbol_of(node.name, found[1] if found else None))
    if isinstance(node, Lookup):
        return TableLookup(
            node.table, definition.lookups[node.table], _with_symbols(node.key, definition, table), node.test
        )
    if not isinstance(node, Operation):
        return node
    operands = tuple(_with_symbols(operand, definition, table) for operand in node.operands)
    if is_aggregate(node):
        (over,) = tables_in(node)
        return Aggregate(node.operator, definition.tables[over].index or definition.tables[over].noun, operands)
    return Operation(node.operator, operands)
