"""A step's formula in a spreadsheet's notation."""

from collections.abc import Sequence
from decimal import Decimal
from typing import ClassVar, NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from jcm_report.engine.steps.notation import ATOM, Notation, Written
from jcm_report.engine.steps.step import Aggregate, Step, TableLookup
from jcm_report.methodology.expression import Node, Value

_ARGUMENTS = 200  # a function takes at most 255


class CellAddress(NamedTuple):
    sheet: str
    row: int
    column: int

    def seen_from(self, sheet: str, rows: int = 1, fixed: bool = False) -> str:
        ends = (
            xl_rowcol_to_cell(row, self.column, fixed, fixed) for row in dict.fromkeys((self.row, self.row + rows - 1))
        )
        return ("" if sheet == self.sheet else f"'{self.sheet}'!") + ":".join(ends)


class Spreadsheet(Notation):
    signs: ClassVar[dict[str, str]] = {"**": "^", "==": "=", "!=": "<>", "mean": "AVERAGE", "floor": "INT"}
    signs |= {"all": "AND", "any": "OR", "count": "COUNTA"}

    def __init__(self, sheet: str, cells: dict[Step, CellAddress], lookups: dict[str, CellAddress]) -> None:
        super().__init__(lambda step: Written(cells[step].seen_from(sheet)), expand=True)
        self.sheet, self.cells, self.lookups = sheet, cells, lookups

    def value(self, value: Value | None) -> Written:
        if isinstance(value, Decimal):
            return super().value(value)
        return Written(
            '"' + value.replace('"', '""') + '"' if isinstance(value, str) else f"{str(bool(value)).upper()}()"
        )

    def _arguments(self, nodes: Sequence[Node]) -> list[str]:
        """Cells that stand one below another become a range."""
        runs: list[tuple[CellAddress, int] | str] = []
        for node in nodes:
            cell, last = self.cells[node] if isinstance(node, Step) else None, runs[-1] if runs else ""
            if cell and not isinstance(last, str) and cell == last[0]._replace(row=last[0].row + last[1]):
                runs[-1] = last[0], last[1] + 1
            else:
                runs.append((cell, 1) if cell else self.text(node))
        return [run if isinstance(run, str) else run[0].seen_from(self.sheet, run[1]) for run in runs]

    def call(self, function: str, arguments: Sequence[Node]) -> Written:
        name = self.sign(function).upper()
        texts = [self.text(each) for each in arguments] if function in ("if", "round") else self._arguments(arguments)
        if len(texts) > _ARGUMENTS and function in ("sum", "min", "max"):
            texts = [f"{name}({','.join(texts[at : at + _ARGUMENTS])})" for at in range(0, len(texts), _ARGUMENTS)]
        return Written(f"{name}({','.join(texts)})", ATOM)

    def total(self, items: Sequence[Node]) -> Written:
        return self.call("sum", items) if items else Written("0")

    def logic(self, operator: str, operands: Sequence[Node]) -> Written:
        if operator != "in":
            return self.call(operator, operands)
        return Written(f"OR({','.join(self.chain('==', (operands[0], each)).text for each in operands[1:])})")

    def aggregate(self, node: Aggregate) -> Written:
        if node.items:
            return super().aggregate(node)
        return self.value(node.operator == "all" if node.operator in ("all", "any") else Decimal(0))

    def lookup(self, node: TableLookup) -> Written:
        keys, count = self.lookups[node.name], len(node.table.values)
        position = f"MATCH({self.text(node.key)},{keys.seen_from(self.sheet, count, True)},0)"
        values = keys._replace(column=keys.column + 1).seen_from(self.sheet, count, True)
        return Written(f"ISNUMBER({position})" if node.test else f"INDEX({values},{position})")
