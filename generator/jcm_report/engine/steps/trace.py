"""Puts steps in reading order, so that each stands after all that it uses, and numbers them."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.step import Step, in_order
from jcm_report.inputs.equipment import Row
from jcm_report.methodology.model import Definition, Input, Monitored, lineage

CONSTANTS, RESULTS = "(constants)", "(results)"


@dataclass
class Section:
    """One table's steps. A table comes up twice where its rows both feed and draw on another's."""

    table: str
    again: bool
    groups: dict[Row | None, list[Step]]


@lru_cache(maxsize=4096)
def anchor_text(text: str) -> str:
    """Text that is safe in an id and in a link, and that differs for different texts."""
    return re.sub(r"[^\w\u0e00-\u0e7f-]", lambda found: f"~{ord(found[0]):x}", text)


def _table(step: Step) -> str:
    return step.row.table if step.row else RESULTS if step.uses or step.kind in ("total", "eligible") else CONSTANTS


def _ready(steps: list[Step], done: set[Step]) -> list[Step]:
    ready: dict[Step, None] = {}
    for step in steps:
        if all(used in done or used in ready for used in step.uses):
            ready[step] = None
    return list(ready)


def _rank(step: Step, definition: Definition) -> tuple[int, int, int]:
    """Within a row: what is fixed, in the methodology's order; the readings; then the rest, part by part."""
    names = list(definition.tables[step.row.table].quantities) if step.row else []
    if not step.row or step.name not in names:
        return 3, 0, 0
    quantity = definition.tables[step.row.table].quantities[step.name]
    if isinstance(quantity, Monitored) and step.tag.startswith(("reading", "share", "as-read", "corrected")):
        return 1, names.index(step.name), 0
    stage = 0 if isinstance(quantity, Input) else 2
    return stage, step.span[0] if step.span else 0, names.index(step.name)


def _grouped(steps: list[Step], definition: Definition, positions: dict[Row, int]) -> dict[Row | None, list[Step]]:
    """By row. Rows that have no id stand together under their parent."""
    wished = sorted(steps, key=lambda step: (positions[step.row], *_rank(step, definition)) if step.row else ())
    ordered, groups = in_order(wished, within=set(steps)), dict[Row | None, list[Step]]()
    for row, run in groupby(
        ordered, lambda s: s.row.parent if s.row and not definition.tables[s.row.table].ids else s.row
    ):
        if row in groups:  # rows of this table draw on one another
            return {None: ordered}
        groups[row] = list(run)
    return groups


def arrange(evaluator: Evaluator, steps: list[Step], positions: dict[Row, int]) -> list[Section]:
    """`steps` are in an order of calculation."""
    definition, done, sections = evaluator.definition, set[Step](), list[Section]()
    waiting: dict[str, list[Step]] = {table: [] for table in (CONSTANTS, *definition.tables, RESULTS)}
    for step in steps:
        waiting[_table(step)].append(step)
    depth = {table: len(list(lineage(definition, table))) for table in definition.tables}
    while waiting := {table: left for table, left in waiting.items() if left}:
        ready = {table: _ready(left, done) for table, left in waiting.items()}
        whole = [table for table in waiting if len(ready[table]) == len(waiting[table])]
        table = whole[0] if whole else max(filter(ready.get, ready), key=lambda table: depth.get(table, 0))
        again = any(section.table == table for section in sections)
        sections.append(Section(table, again, _grouped(ready[table], definition, positions)))
        done.update(ready[table])
        waiting[table] = [step for step in waiting[table] if step not in done]
    return sections


def number_steps(sections: list[Section]) -> list[Step]:
    """An id depends only on what the step is, so that a link to it outlasts other edits."""
    steps, taken = (
        [step for section in sections for group in section.groups.values() for step in group],
        Counter[str](),
    )
    for position, step in enumerate(steps, 1):
        owner = (step.row.table, anchor_text(step.row.id)) if step.row else ()
        id = ".".join(filter(None, (*owner, step.name, step.tag)))
        taken[id] += 1
        step.number, step.id = position, id if taken[id] == 1 else f"{id}.{taken[id]}"
    return steps
