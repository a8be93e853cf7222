"""Puts steps in reading order, so that each stands after all that it uses, and numbers them."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass

from jcm_report.calc.evaluator import Evaluator
from jcm_report.calc.steps import Step
from jcm_report.inputs.equipment import Row
from jcm_report.methodology.model import lineage

CONSTANTS, RESULTS = "(constants)", "(results)"


@dataclass
class Section:
    """One table's steps. A table comes up twice where its rows both feed and draw on another's."""

    table: str
    again: bool
    groups: dict[Row | None, list[Step]]


def anchor_text(text: str) -> str:
    """Text that is safe in an id and in a link, and that differs for different texts."""
    return re.sub(r"[^\w\u0e00-\u0e7f-]", lambda found: f"~{ord(found[0]):x}", text)


def _table(step: Step) -> str:
    return (
        step.row.table
        if step.row
        else RESULTS
        if step.uses or step.kind in ("total", "eligible")
        else CONSTANTS
    )


def _ready(steps: list[Step], done: set[Step]) -> list[Step]:
    ready: dict[Step, None] = {}
    for step in steps:
        if all(used in done or used in ready for used in step.uses):
            ready[step] = None
    return list(ready)


def _grouped(
    steps: list[Step], evaluator: Evaluator, positions: dict[Row, int]
) -> dict[Row | None, list[Step]]:
    """By row, with each row's inputs first. Rows that have no id stand together under their parent."""

    def rank(step: Step) -> tuple[int, int]:
        if step.row is None:
            return 0, 0
        inputs = list(evaluator.definition.tables[step.row.table].inputs)
        given = step.kind in ("input", "conversion", "default") and step.name in inputs
        return positions[step.row], inputs.index(step.name) if given else len(inputs)

    ordered, seen, inside = sorted(steps, key=rank), set[Step](), set(steps)
    for step in ordered:
        if any(used in inside and used not in seen for used in step.uses):
            ordered = steps  # rows of this table draw on one another
            break
        seen.add(step)
    groups: dict[Row | None, list[Step]] = defaultdict(list)
    for step in ordered:
        named = step.row is None or evaluator.definition.tables[step.row.table].ids
        groups[None if ordered is steps else step.row if named or not step.row else step.row.parent].append(
            step
        )
    return dict(groups)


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
        sections.append(Section(table, again, _grouped(ready[table], evaluator, positions)))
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
