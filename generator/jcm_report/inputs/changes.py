"""`changes:` in project.yaml: what has changed since registration, and the values that hold from then on."""

from bisect import insort
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.attachments import Attachment, Attachments
from jcm_report.inputs.equipment import Equipment, columns_of
from jcm_report.inputs.rows import NewValue, Row
from jcm_report.inputs.settings import ChangeEntry
from jcm_report.inputs.table_rows import Columns
from jcm_report.inputs.values import read_input
from jcm_report.inputs.yaml_tables import rows_from_yaml
from jcm_report.parsing.dates import day_of, moment
from jcm_report.parsing.tables.headers import split_header
from jcm_report.parsing.text import fold_key, quote, suggest
from jcm_report.parsing.yaml_file import Map

_SERVICE_COLUMNS = ("from", "until")


@dataclass(frozen=True, kw_only=True)
class RecordedChange:
    """One item of the list."""

    entry: ChangeEntry
    row: Row | None
    values: dict[str, NewValue]  # by input
    evidence: tuple[Attachment, ...]

    @property
    def day(self) -> date:
        return self.entry.date


class _Assignment(NamedTuple):
    name: str
    value: NewValue


def read_changes(
    entries: list[ChangeEntry], equipment: Equipment, attachments: Attachments, findings: Findings
) -> list[RecordedChange]:
    """In order of time. Each row is given the values that are set for it."""
    changes = []
    for entry in sorted(entries, key=lambda entry: entry.date):
        if not _rows_named(entry, equipment) and any(_rows_named(entry, other) for other in equipment.siblings):
            continue
        with findings.catching():
            row = _row_of(entry, equipment)
            values = {}
            if row and entry.set is not None:
                _refuse_if_gone(row, entry)
                for name, value in _assignments(entry, row, equipment, findings):
                    _add_to_row(row, name, value, findings)
                    values[name] = value
            evidence = attachments.all(entry.evidence, entry.at("evidence"))
            changes.append(RecordedChange(entry=entry, row=row, values=values, evidence=evidence))
    return changes


def _rows_named(entry: ChangeEntry, equipment: Equipment) -> list[Row]:
    tables = [table for table in equipment.rows if entry.table is None or fold_key(table) == fold_key(entry.table)]
    return [row for table in tables if entry.id and (row := equipment.get(table, entry.id))]


def _tables_to_search(entry: ChangeEntry, equipment: Equipment) -> list[str]:
    tables = equipment.methodology.tables
    with_ids = [name for name, table in tables.items() if table.ids]
    if entry.table is None:
        return with_ids
    for name, table in tables.items():
        if fold_key(name) != fold_key(entry.table):
            continue
        if not table.ids:
            cure = "Add the new rows to that table, each with a `from`."
            raise Refusal("bad-value", entry.at("table"), f"The rows of {name} have no ids to name them by. {cure}")
        return [name]
    suggestion = suggest(entry.table, with_ids)
    raise Refusal("bad-value", entry.at("table"), f"There is no table {quote(entry.table)}. {suggestion}")


def _row_of(entry: ChangeEntry, equipment: Equipment) -> Row | None:
    tables = _tables_to_search(entry, equipment)
    if entry.id is None:
        if entry.set is not None:
            raise Refusal("missing-key", entry.at("set"), "Say whose values this change sets. Add a line `id: …`.")
        return None
    rows = [row for row in _rows_named(entry, equipment) if row.table in tables]
    if not rows:
        suggestion = suggest(entry.id, (row.id for table in tables for row in equipment.rows[table]))
        where = " or ".join(tables)
        raise Refusal("unknown-id", entry.at("id"), f"There is no {quote(entry.id)} in {where}. {suggestion}")
    if len(rows) > 1:
        cause = f"{quote(entry.id)} stands in {' and '.join(row.table for row in rows)}"
        raise Refusal("missing-key", entry.at("id"), f"{cause}. Say which is meant, as in `table: {rows[0].table}`.")
    return rows[0]


def _refuse_if_gone(row: Row, entry: ChangeEntry) -> None:
    if moment(entry.date) >= row.service.end:
        cause = f"{row.id} is in service only until {day_of(row.service.end - 1)}, so this change would never apply"
        raise Refusal("bad-value", entry.at("date"), f"{cause}. Correct its date or its id.")


def _names_in(block: Map) -> dict[str, str]:
    """Its keys, by the folded name that each has without its unit."""
    keys = {}
    for key in block:
        name, _ = split_header(key)
        keys[fold_key(name)] = key
    return keys


def _settable_columns(row: Row, equipment: Equipment) -> Columns:
    """A factory has the inputs of each methodology that it is under."""
    return {
        name: kind
        for each in equipment.family
        if row.table in each.rows and each.get(row.table, row.id)
        for name, kind in columns_of(each.methodology, row.table).items()
        if name in each.methodology.tables[row.table].inputs
    }


def _assignments(entry: ChangeEntry, row: Row, equipment: Equipment, findings: Findings) -> list[_Assignment]:
    """`set` is read as a row of the same table is. A key without a value blanks its input."""
    block = entry.set
    if not isinstance(block, Map):
        raise Refusal("bad-value", entry.at("set"), "`set` must name each input with its value, as in {name: value}.")
    keys = _names_in(block)
    for column in _SERVICE_COLUMNS:
        if column in keys:
            cure = f"Write it in the row of {row.id} in {row.table}. It is then listed among the changes."
            raise Refusal("unknown-key", block.at(keys[column]), f"A change cannot set `{column}`. {cure}")

    inputs = equipment.methodology.tables[row.table].inputs
    (table_row,) = rows_from_yaml(block, entry.at("set"), _settable_columns(row, equipment), findings)
    row.faulty.update(table_row.faulty)

    assignments = []
    for name, spec in inputs.items():
        if name in table_row.cells:
            cell = table_row.cells[name]
            try:
                given = read_input(cell, spec, subject=f"{name} of {row.id}")
            except Refusal as refusal:
                findings.add(refusal.finding)
                row.faulty.add(name)
                continue
            assignments.append(_Assignment(name, NewValue(day=entry.date, given=given, place=cell.place)))
        elif fold_key(name) in keys and name not in table_row.faulty:
            place = block.at(keys[fold_key(name)])
            assignments.append(_Assignment(name, NewValue(day=entry.date, given=None, place=place)))
    return assignments


def _add_to_row(row: Row, name: str, value: NewValue, findings: Findings) -> None:
    values = row.new_values.setdefault(name, [])
    for other in values:
        if other.day == value.day:
            cause = f"{name} of {row.id} is already set for {value.day}, on line {other.place.line}"
            findings.error("repeated", value.place, f"{cause}. Keep one of the two.")
            return
    insort(values, value, key=lambda each: each.day)
