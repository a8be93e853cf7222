"""The methodology's tables, as a tree of rows."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.table_rows import Columns, TableRow
from jcm_report.inputs.values import Given, read_input
from jcm_report.methodology.model import Methodology, TableDefinition
from jcm_report.parsing.dates import DAY, moment
from jcm_report.parsing.text import fold, fold_key, quote, some, suggest
from jcm_report.parsing.units import NO_UNIT

ALWAYS = (0, moment(date.max))


@dataclass(eq=False)
class Row:
    table: str
    id: str
    place: Place
    parent: "Row | None" = None
    name: str = ""
    source: str = ""
    first_day: date | None = None
    last_day: date | None = None
    inputs: dict[str, Given] = field(default_factory=dict)
    faulty: set[str] = field(default_factory=set)  # inputs whose error is already reported

    @cached_property
    def service(self) -> tuple[int, int]:
        """From which moment until which it is in service, and its parents too."""
        start, end = self.parent.service if self.parent else ALWAYS
        return (
            max(start, moment(self.first_day)) if self.first_day else start,
            min(end, moment(self.last_day) + DAY) if self.last_day else end,
        )

    def serves(self, start: int, end: int) -> bool:
        return max(start, self.service[0]) < min(end, self.service[1])

    def lineage(self) -> Iterator["Row"]:
        yield self
        if self.parent:
            yield from self.parent.lineage()


class Equipment:
    def __init__(self, methodology: Methodology) -> None:
        self.methodology = methodology
        self.rows: dict[str, list[Row]] = {table: [] for table in methodology.tables}
        self._by_id: dict[tuple[str, str], Row] = {}
        self._unnamed: Counter[tuple[str, Row | None]] = Counter()

    def get(self, table: str, id: str) -> Row | None:
        return self._by_id.get((table, fold(id)))

    def find(self, table: str, id: str, place: Place) -> Row:
        if (row := self.get(table, id)) is None:
            others = suggest(id, (row.id for row in self.rows[table]))
            raise Refusal("unknown-id", place, f"There is no {quote(id)} in {table}. {others}")
        return row

    def parameter(self, name: str, place: Place) -> str:
        """A monitored parameter's own spelling."""
        known = self.methodology.monitored
        if (found := next((each for each in known if fold_key(each) == fold_key(name)), None)) is None:
            raise Refusal("unknown-parameter", place, f"{quote(name)} is not monitored. {suggest(name, known)}")
        return found

    def point(self, id: str, parameter: str, place: Place) -> tuple[Row, str]:
        """A monitoring point. The parameter may be left out where the id settles it."""
        known = self.methodology.monitored
        if not parameter:
            fitting = [name for name, (table, _) in known.items() if self.get(table, id)]
            if len(fitting) > 1:
                raise Refusal("missing-input", place, f"Say which parameter of {id} is meant: {some(fitting)}.")
            parameter = (fitting or list(known) or [""])[0]
        parameter = self.parameter(parameter, place)
        return self.find(known[parameter][0], id, place), parameter

    def unit(self, row: Row, parameter: str) -> str:
        """The unit that a row's readings are calculated in."""
        spec = self.methodology.monitored[parameter][1]
        if spec.unit_per and (basis := row.inputs.get(spec.unit_per)):
            return basis.wanted.partition("/")[2]
        return spec.unit or NO_UNIT

    def add(self, table: str, record: TableRow, findings: Findings) -> None:
        spec = self.methodology.tables[table]
        parent = self._parent(spec, record)
        self._unnamed[table, parent] += 1
        id = (
            record.need("id").text
            if spec.ids
            else f"{parent.id if parent else spec.row} #{self._unnamed[table, parent]}"
        )
        if twin := self.get(table, id):
            cause = f"The id {quote(id)} already stands on line {twin.place.line}"
            raise Refusal("repeated", record.at("id"), f"{cause}. Give each row its own.")
        row = Row(table, id, record.place, parent, record.text("name"), record.text("source"))
        row.faulty.update(record.faulty)
        self.rows[table].append(row)
        self._by_id[table, fold(id)] = row
        with findings.catching():
            first, last = (record.entries.get(name) for name in ("from", "until"))
            row.first_day, row.last_day = (first.day() if first else None, last.day(last=True) if last else None)
            if row.first_day and row.last_day and row.last_day < row.first_day:
                raise Refusal("bad-value", record.at("until"), f"`until` of {id} lies before its `from`. Correct one.")
        for name in (name for name in spec.inputs if name in record.entries):
            row.faulty.add(name)
            with findings.catching():
                row.inputs[name] = read_input(record.entries[name], spec.inputs[name], f"{name} of {id}")
                row.faulty.remove(name)

    def _parent(self, spec: TableDefinition, record: TableRow) -> Row | None:
        if spec.parent is None:
            return None
        column, rows = self.methodology.tables[spec.parent].row, self.rows[spec.parent]
        if column not in record.entries and len(rows) == 1:
            return rows[0]
        return self.find(spec.parent, record.need(column).text, record.at(column))


def columns_of(methodology: Methodology, table: str) -> Columns:
    spec = methodology.tables[table]
    keys = ["id"] * spec.ids + ([methodology.tables[spec.parent].row] if spec.parent else [])
    inputs: Columns = {name: "number" if each.is_number else "text" for name, each in spec.inputs.items()}
    return {**dict.fromkeys(keys, "id"), "name": "text", **inputs, "from": "date", "until": "date", "source": "text"}


def read_equipment(
    methodology: Methodology, records: Callable[[str, Columns], list[TableRow]], findings: Findings
) -> tuple[Equipment, bool]:
    """All tables, and whether every row got in. The children of a table that could not be read are left out."""
    equipment, broken = Equipment(methodology), set[str | None]()
    for table, spec in methodology.tables.items():
        found: list[TableRow] = []
        with findings.catching():
            found = records(table, columns_of(methodology, table))
        if spec.parent not in broken or equipment.rows[spec.parent or ""]:
            for record in found:
                with findings.catching():
                    equipment.add(table, record, findings)
        if not found or len(equipment.rows[table]) < len(found):
            broken.add(table)
    return equipment, not broken
