"""Which changes cut the readings that are otherwise summed over the whole period, such as a generator's fuel.

A change does if it alters whether they are used, or a value that stands in one formula with them. Such readings give
a ratio, so those under one top row, such as a factory, are all cut at the same dates.
"""

from collections import defaultdict
from decimal import Decimal
from itertools import pairwise

from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Span, Step
from jcm_report.engine.steps.stretches import SummedOver
from jcm_report.engine.steps.subperiods import Subperiod, days_in, value_changes
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.rows import Point, Row
from jcm_report.methodology.expression import Node
from jcm_report.methodology.loaded import all_quantities
from jcm_report.methodology.model import Input, Rule

_ANY_AMOUNT = Decimal(1)


def cut_whole_period_readings(equipment: Equipment, span: Span) -> SummedOver:
    """Holds only the points that are cut."""
    names = {name for name, (_, quantity) in equipment.methodology.monitored.items() if quantity.whole_period}
    changes = sorted(value_changes(equipment, span))
    if not names or not changes:
        return {}
    start, end = span
    used_from = {moment: _points_used(equipment, span, names, values_at=moment) for moment in (start, *changes)}

    cuts = _changes_to_combined_values(equipment, span, names)
    for earlier, later in pairwise(used_from):
        for point in used_from[earlier] ^ used_from[later]:
            cuts[_top_row(point.row)].add(later)

    summed_over = {}
    for point in set().union(*used_from.values()):
        own_cuts = sorted(cuts[_top_row(point.row)])
        if own_cuts:
            stretches = pairwise([start, *own_cuts, end])
            summed_over[point] = [(first, last) for first, last in stretches if point in used_from[first]]
    return summed_over


def _top_row(row: Row) -> Row:
    *_, top = row.lineage()
    return top


def _any_reading(row: Row, name: str, subperiod: Subperiod | None) -> Step:
    return Step(name=name, kind=StepKind.UNKNOWN, symbol=name, row=row, value=_ANY_AMOUNT)


def _points_used(equipment: Equipment, span: Span, names: set[str], *, values_at: int) -> set[Point]:
    """Those that the emissions would ask for, had the values of one moment held throughout."""
    whole = Subperiod(span=span, days=days_in(span))
    evaluator = Evaluator(equipment, span=span, subperiods=[whole], monitored_step=_any_reading, values_at=values_at)
    for emissions in ("RE", "PE"):
        evaluator.step(None, emissions, whole)
    return {Point(row, name) for row, name in evaluator.made if row and name in names}


def _formulas_by_table(equipment: Equipment) -> dict[str | None, list[Node]]:
    formulas = defaultdict(list)
    for key, quantity in all_quantities(equipment.methodology.definition).items():
        if isinstance(quantity, Rule):
            formulas[key.table].append(quantity.formula)
        elif isinstance(quantity, Input) and quantity.otherwise:
            formulas[key.table].append(quantity.otherwise)
    return formulas


def _changes_to_combined_values(equipment: Equipment, span: Span, names: set[str]) -> dict[Row, set[int]]:
    """By top row."""
    evaluator = Evaluator(equipment, span=span, subperiods=[], monitored_step=_any_reading)
    stretches = evaluator.stretches
    cuts: dict[Row, set[int]] = defaultdict(set)
    for table, formulas in _formulas_by_table(equipment).items():
        rows = evaluator.rows[table] if table else [None]
        for row in rows:
            for formula in formulas:
                for owner, name in stretches.named_in(formula, row):
                    if owner and name in names:
                        cuts[_top_row(owner)].update(stretches.cuts_of([formula], row))
    return cuts
