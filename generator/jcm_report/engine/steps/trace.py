"""Puts steps in reading order, so that each stands after all that it uses, and numbers them."""

import re
from collections import Counter
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Step, in_order
from jcm_report.inputs.rows import Row, SharedMeter
from jcm_report.methodology.loaded import lineage
from jcm_report.methodology.model import Definition, Input, Monitored

# The two sections whose steps belong to no row
CONSTANTS = "(constants)"
RESULTS = "(results)"
# The section between what gives each unit's rate and what rests on its readings
SHARED_METERS = "(shared-meters)"

_READING_TAGS = ("reading", "share", "as-read", "corrected")  # how the tags of steps that hold readings begin
_UNSAFE_IN_ANCHOR = re.compile(r"[^\w\u0e00-\u0e7f-]")  # \w alone lacks the vowel and tone marks of Thai


@dataclass(kw_only=True)
class Section:
    """One table's steps. A table comes up twice where its rows both feed and draw on another's."""

    table: str
    again: bool
    groups: dict[Row | None, list[Step]]


class _Phase(IntEnum):
    """The order of a row's steps."""

    INPUTS = 0
    READINGS = 1
    CALCULATION = 2
    OTHER = 3


class _Position(NamedTuple):
    """Where a step should stand, as far as the steps that it uses allow."""

    row: int = -1  # steps of no row keep the order in which they were calculated
    phase: _Phase = _Phase.OTHER
    start: int = 0
    quantity: int = 0  # in the methodology's order


@lru_cache(maxsize=4096)
def anchor_text(text: str) -> str:
    """Text that is safe in an id and in a link, and that differs for different texts."""
    return _UNSAFE_IN_ANCHOR.sub(lambda found: f"~{ord(found[0]):x}", text)


def arrange(evaluator: Evaluator, steps: list[Step]) -> list[Section]:
    """`steps` are in an order of calculation. Those that have no value are left out."""
    definition = evaluator.definition
    row_positions = _row_positions(evaluator)
    waiting = _by_table(steps, definition)
    done = {step for step in steps if step.value is None}
    sections: list[Section] = []
    while waiting:
        ready = {table: _ready(left, done) for table, left in waiting.items()}
        table = _next_table(waiting, ready, definition)
        again = any(section.table == table for section in sections)
        sections.append(Section(table=table, again=again, groups=_by_row(ready[table], definition, row_positions)))
        done.update(ready[table])
        waiting[table] = [step for step in waiting[table] if step not in done]
        if not waiting[table]:
            del waiting[table]
    return sections


def number_steps(sections: list[Section]) -> list[Step]:
    """Enter each step in the trace. Gives them in that order."""
    steps: list[Step] = []
    for section in sections:
        for group in section.groups.values():
            steps.extend(group)
    taken: Counter[str] = Counter()
    for number, step in enumerate(steps, start=1):
        id = _id_of(step)
        taken[id] += 1
        if taken[id] > 1:
            id = f"{id}.{taken[id]}"
        step.enter_trace(id=id, number=number)
    return steps


def _id_of(step: Step) -> str:
    """An id depends only on what the step is, so that a link to it outlasts other edits."""
    names = [step.name, step.tag]
    if step.row:
        names = [step.row.table, anchor_text(step.row.id), *names]
    return ".".join(name for name in names if name)


def _row_positions(evaluator: Evaluator) -> dict[Row, int]:
    """Each table's rows stand in the order of their parents."""
    positions: dict[Row, int] = {}
    for rows in evaluator.all_rows.values():
        by_parent = sorted(rows, key=lambda row: positions[row.parent] if row.parent else 0)
        for position, row in enumerate(by_parent):
            positions[row] = position
    for position, meter in enumerate(evaluator.shared_meters):
        positions[meter] = position
    return positions


def _by_table(steps: list[Step], definition: Definition) -> dict[str, list[Step]]:
    tables: dict[str, list[Step]] = {table: [] for table in (CONSTANTS, *definition.tables, SHARED_METERS, RESULTS)}
    for step in steps:
        if step.value is not None:
            tables[_table_of(step)].append(step)
    return {table: found for table, found in tables.items() if found}


def _table_of(step: Step) -> str:
    if isinstance(step.row, SharedMeter):
        return SHARED_METERS
    if step.row:
        return step.row.table
    if step.kind in (StepKind.TOTAL, StepKind.ELIGIBLE) or any(used.value is not None for used in step.uses):
        return RESULTS
    return CONSTANTS


def _ready(steps: list[Step], done: set[Step]) -> list[Step]:
    """Those that need nothing more from another table."""
    ready: dict[Step, None] = {}
    for step in steps:
        if all(used in done or used in ready for used in step.uses):
            ready[step] = None
    return list(ready)


def _next_table(waiting: dict[str, list[Step]], ready: dict[str, list[Step]], definition: Definition) -> str:
    """The first that can be finished, or else the deepest that can be begun."""
    for table in waiting:
        if len(ready[table]) == len(waiting[table]):
            return table

    def depth(table: str) -> int:
        return len(list(lineage(definition, table))) if table in definition.tables else 0

    return max((table for table in ready if ready[table]), key=depth)


def _by_row(steps: list[Step], definition: Definition, row_positions: dict[Row, int]) -> dict[Row | None, list[Step]]:
    def heading_row(step: Step) -> Row | None:
        """Rows that have no id stand together under their parent."""
        if step.row and not definition.tables[step.row.table].ids:
            return step.row.parent
        return step.row

    wished = sorted(steps, key=lambda step: _position(step, definition, row_positions))
    ordered = in_order(wished, within=set(steps))
    groups: dict[Row | None, list[Step]] = {}
    for row, run in groupby(ordered, heading_row):
        if row in groups:  # rows of this table draw on one another
            return {None: ordered}
        groups[row] = list(run)
    return groups


def _position(step: Step, definition: Definition, row_positions: dict[Row, int]) -> _Position:
    """Within a row: what is fixed, in the methodology's order; the readings; then the rest, subperiod by subperiod."""
    if not step.row:
        return _Position()
    row = row_positions[step.row]
    quantities = definition.tables[step.row.table].quantities
    if step.name not in quantities:
        return _Position(row=row)
    quantity = quantities[step.name]
    listed_at = list(quantities).index(step.name)
    if isinstance(quantity, Monitored) and step.tag.startswith(_READING_TAGS):
        return _Position(row=row, phase=_Phase.READINGS, quantity=listed_at)
    phase = _Phase.INPUTS if isinstance(quantity, Input) else _Phase.CALCULATION
    start = step.span[0] if step.span else 0
    return _Position(row=row, phase=phase, start=start, quantity=listed_at)
