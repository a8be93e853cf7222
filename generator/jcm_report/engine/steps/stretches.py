"""Where `changes:` cuts each value. A stretch is a time in which no change alters anything that a value rests on."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import pairwise

from jcm_report.engine.steps.step import Span
from jcm_report.engine.steps.subperiods import Subperiod, days_in, plays_a_part, value_changes
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.rows import Point, Row
from jcm_report.methodology.expression import Name, Node, walk
from jcm_report.methodology.loaded import resolve
from jcm_report.methodology.model import Input, Monitored, Rule

Cuts = frozenset[int]
RowsOver = Callable[[str, Row | None], list[Row]]  # the rows of a table that a sum runs over, seen from a row
# For whole-period readings that changes cut: the stretches in which they are used, each with a sum of its own.
SummedOver = Mapping[Point, list[Span]]


class Stretches:
    def __init__(self, equipment: Equipment, *, span: Span, rows_over: RowsOver, summed_over: SummedOver) -> None:
        self.is_cut = bool(value_changes(equipment, span))
        self._definition = equipment.methodology.definition
        self._span = span
        self._rows_over = rows_over
        self._summed_over = summed_over
        self._cuts: dict[tuple[Row | None, str], Cuts] = {}

    def around(self, subperiod: Subperiod | None, owner: Row | None, name: str) -> Subperiod | None:
        """The stretch of a quantity in which this subperiod lies; None where the quantity is not cut."""
        if not self.is_cut or subperiod is None:
            return None
        cuts = self._of_quantity(owner, name)
        if not cuts:
            return None
        moment, _ = subperiod.span
        start, end = self._span
        return _stretch(
            start=max((cut for cut in cuts if cut <= moment), default=start),
            end=min((cut for cut in cuts if cut > moment), default=end),
        )

    def of_formulas(self, formulas: Iterable[Node], row: Row) -> list[Subperiod | None]:
        """Those in which the row is in service. Where the formulas are not cut, None stands for the whole time."""
        cuts = self.cuts_of(formulas, row) if self.is_cut else None
        if not cuts:
            return [None]
        start, end = self._span
        stretches = [_stretch(*span) for span in pairwise([start, *sorted(cuts), end])]
        return [stretch for stretch in stretches if plays_a_part(row, stretch.span, self._definition)]

    def cuts_of(self, formulas: Iterable[Node], row: Row | None) -> Cuts:
        """When anything changes that these formulas of a row can reach."""
        cuts: set[int] = set()
        for formula in formulas:
            for owner, name in self.named_in(formula, row):
                cuts.update(self._of_quantity(owner, name))
        return frozenset(cuts)

    def named_in(self, formula: Node, row: Row | None) -> Iterator[tuple[Row | None, str]]:
        """Each quantity that the formula itself names, with the row that has it."""
        for node in walk(formula):
            if not isinstance(node, Name):
                continue
            found = resolve(self._definition, node.table or (row.table if row else None), node.name)
            if found is None:  # the number of days
                continue
            seen_from = self._rows_over(node.table, row) if node.table else [row]
            for each in seen_from:
                yield ancestor_in(found.table, each), node.name

    def _of_quantity(self, owner: Row | None, name: str) -> Cuts:
        if (owner, name) not in self._cuts:
            self._cuts[owner, name] = self._find_cuts(owner, name)
        return self._cuts[owner, name]

    def _find_cuts(self, owner: Row | None, name: str) -> Cuts:
        found = resolve(self._definition, owner.table if owner else None, name)
        quantity = found.quantity if found else None
        if isinstance(quantity, Rule):
            return self.cuts_of([quantity.formula], owner)
        if isinstance(quantity, Input) and owner:
            return self._of_input(owner, name, quantity)
        if isinstance(quantity, Monitored) and owner:
            edges = {edge for span in self._summed_over.get(Point(owner, name), ()) for edge in span}
            return frozenset(edges.difference(self._span))
        return frozenset()

    def _of_input(self, row: Row, name: str, quantity: Input) -> Cuts:
        """While it is blank, it follows what it is worked out from."""
        cuts = set(row.moments_of_change(name, self._span))
        if quantity.otherwise:
            worked_out = self.cuts_of([quantity.otherwise], row)
            cuts.update(cut for cut in worked_out if row.input_at(name, cut) is None)
        return frozenset(cuts)


def _stretch(start: int, end: int) -> Subperiod:
    return Subperiod(span=(start, end), days=days_in((start, end)))


def ancestor_in(table: str | None, row: Row | None) -> Row | None:
    """The row itself, or the one above it, that belongs to this table."""
    while row is not None and row.table != table:
        row = row.parent
    return row
