"""A step's formula in a spreadsheet's notation."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import ClassVar

from jcm_report.engine.steps.arithmetic import DECIDED_BY
from jcm_report.engine.steps.notation import SUM, Notation, Written
from jcm_report.engine.steps.step import Aggregate, Step, TableLookup, evaluate, leaves
from jcm_report.methodology.expression import Node, Value
from jcm_report.render.workbook.cells import CellAddress
from jcm_report.render.workbook.limits import LONGEST_STRING_IN_FORMULA, formula_fits, shortened

_TAKE_NO_RANGES = ("if", "round")


class _TooLongError(Exception):
    """A formula is known not to fit a cell before all of it is written."""


@dataclass(slots=True)
class _CellRange:
    """Cells that stand one below another."""

    first: CellAddress
    rows: int = 1

    @property
    def cell_below(self) -> CellAddress:
        return self.first._replace(row=self.first.row + self.rows)


class SpreadsheetNotation(Notation):
    signs: ClassVar[dict[str, str]] = {
        "**": "^",
        "==": "=",
        "!=": "<>",
        "mean": "AVERAGE",
        "floor": "INT",
        "all": "AND",
        "any": "OR",
        "count": "COUNTA",
    }

    def __init__(self, sheet: str, *, cells: dict[Step, CellAddress], lookups: dict[str, CellAddress]) -> None:
        """For formulas on `sheet`. `lookups` has the first key of each look-up table."""
        super().__init__(self._reference, expand=True)
        self.sheet = sheet
        self.cells = cells
        self.lookups = lookups

    def for_a_cell(self, formula: Node) -> str | None:
        """None where it has to be split."""
        try:
            text = self.text(formula)
        except _TooLongError:
            return None
        return text if formula_fits(text) else None

    def value(self, value: Value | None) -> Written:
        if isinstance(value, Decimal):
            return super().value(value)
        if isinstance(value, str):
            return Written(string_in_formula(value))
        return Written("TRUE()" if value else "FALSE()")

    def call(self, function: str, arguments: Sequence[Node]) -> Written:
        name = self.sign(function).upper()
        if function in DECIDED_BY:  # the others have decided it, but a spreadsheet would pass an unknown on
            arguments = [each for each in arguments if not _is_unknown(each)] or arguments
        if function in _TAKE_NO_RANGES:
            texts = [self.text(argument) for argument in arguments]
        else:
            texts = self._with_ranges(arguments)
        return Written(_function(name, texts))

    def total(self, items: Sequence[Node]) -> Written:
        return self.call("sum", items) if items else Written("0")

    def logic(self, operator: str, operands: Sequence[Node]) -> Written:
        if operator != "in":
            return self.call(operator, operands)
        value, *choices = operands
        subject = self.operand(value, SUM)
        if not formula_fits(subject):  # it is about to be written once for each choice
            raise _TooLongError
        comparisons = [f"{subject} = {self.operand(choice, SUM)}" for choice in choices]
        return Written(_function("OR", comparisons))

    def aggregate(self, node: Aggregate) -> Written:
        if node.items:
            return super().aggregate(node)
        if node.operator == "all":
            return Written("TRUE()")
        if node.operator == "any":
            return Written("FALSE()")
        return Written("0")

    def lookup(self, node: TableLookup) -> Written:
        rows = len(node.table.values)
        first_key = self.lookups[node.name]
        keys = first_key.reference(from_sheet=self.sheet, rows=rows, absolute=True)
        position = f"MATCH({self.text(node.key)},{keys},0)"  # 0 asks for an exact match
        if node.test:
            return Written(f"ISNUMBER({position})")
        first_value = first_key._replace(column=first_key.column + 1)
        values = first_value.reference(from_sheet=self.sheet, rows=rows, absolute=True)
        return Written(f"INDEX({values},{position})")

    def _reference(self, step: Step) -> Written:
        if step.value is None and step not in self.cells:  # in a branch that is not taken
            return Written("NA()")
        return Written(self.cells[step].reference(from_sheet=self.sheet))

    def _with_ranges(self, nodes: Sequence[Node]) -> list[str]:
        """The arguments, in which cells that stand one below another have become a range."""
        arguments: list[_CellRange | str] = []
        for node in nodes:
            previous = arguments[-1] if arguments else None
            if not isinstance(node, Step) or node not in self.cells:
                arguments.append(self.text(node))
            elif isinstance(previous, _CellRange) and self.cells[node] == previous.cell_below:
                previous.rows += 1
            else:
                arguments.append(_CellRange(self.cells[node]))
        return [self._argument_text(argument) for argument in arguments]

    def _argument_text(self, argument: _CellRange | str) -> str:
        if isinstance(argument, str):
            return argument
        return argument.first.reference(from_sheet=self.sheet, rows=argument.rows)


def _is_unknown(node: Node) -> bool:
    if all(step.value is not None for step in leaves(node)):
        return False
    try:
        return evaluate(node) is None
    except ArithmeticError:
        return True


def string_in_formula(text: str) -> str:
    """A long one is joined from pieces."""
    pieces: list[str] = []
    while text or not pieces:
        piece = shortened(text, LONGEST_STRING_IN_FORMULA)
        escaped = piece.replace('"', '""')
        pieces.append(f'"{escaped}"')
        text = text[len(piece) :]
    return pieces[0] if len(pieces) == 1 else f"({'&'.join(pieces)})"


def _function(name: str, arguments: Sequence[str]) -> str:
    return f"{name}({','.join(arguments)})"
