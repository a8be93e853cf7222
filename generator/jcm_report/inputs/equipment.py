"""The methodology's tables, as a tree of rows."""

from collections import Counter
from collections.abc import Callable
from copy import copy
from typing import NamedTuple

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.rows import ALWAYS, Point, Row, SharedMeter
from jcm_report.inputs.spans import TimeSpan
from jcm_report.inputs.table_rows import ColumnKind, Columns, TableRow
from jcm_report.inputs.values import read_input
from jcm_report.methodology.loaded import Methodology
from jcm_report.methodology.model import Monitored, TableDefinition
from jcm_report.parsing.dates import DAY
from jcm_report.parsing.text import fold, fold_key, quote, some, suggest
from jcm_report.parsing.units import NO_UNIT


class Equipment:
    def __init__(self, methodology: Methodology) -> None:
        self.methodology = methodology
        self.family = [self]  # that of each of the project's methodologies
        self.rows: dict[str, list[Row]] = {table: [] for table in methodology.tables}
        self._shared_meters: dict[tuple[str, str], SharedMeter] = {}  # by parameter and folded id
        self._feeding: dict[Point, list[SharedMeter]] = {}
        self._by_folded_id: dict[str, dict[str, Row]] = {table: {} for table in methodology.tables}
        self._numbered: dict[str, Counter[Row | None]] = {table: Counter() for table in methodology.tables}  # by parent
        self._span = TimeSpan(ALWAYS.end - DAY, ALWAYS.end)  # whose values settle the units: after all changes

    def during(self, span: TimeSpan) -> "Equipment":
        """The same rows, with the units that readings have in this time."""
        equipment = copy(self)
        equipment._span = span
        return equipment

    def get(self, table: str, id: str) -> Row | None:
        return self._by_folded_id[table].get(fold(id))

    def find(self, table: str, id: str, place: Place) -> Row:
        row = self.get(table, id)
        if row is None:
            suggestion = suggest(id, (other.id for other in self.rows[table]))
            raise Refusal("unknown-id", place, f"There is no {quote(id)} in {table}. {suggestion}")
        return row

    @property
    def shared_meters(self) -> list[SharedMeter]:
        return list(self._shared_meters.values())

    def add_shared_meter(self, meter: SharedMeter) -> None:
        self._shared_meters[meter.parameter, fold(meter.id)] = meter
        for unit in meter.feeds:
            self._feeding.setdefault(Point(unit, meter.parameter), []).append(meter)

    def meters_feeding(self, point: Point) -> list[SharedMeter]:
        return self._feeding.get(point, [])

    def metered(self, parameter: str) -> list[Row]:
        """All that can have readings of a parameter: its table's rows, and shared meters."""
        return [*self.rows_with(parameter), *(meter for meter in self.shared_meters if meter.parameter == parameter)]

    def get_metered(self, parameter: str, id: str) -> Row | None:
        return self.get(self.table_of(parameter), id) or self._shared_meters.get((parameter, fold(id)))

    def table_of(self, parameter: str) -> str:
        """The table whose rows have a monitored parameter."""
        return self.methodology.monitored[parameter].table

    def definition_of(self, parameter: str) -> Monitored:
        return self.methodology.monitored[parameter].quantity

    def rows_with(self, parameter: str) -> list[Row]:
        return self.rows[self.table_of(parameter)]

    def parameter(self, name: str, place: Place) -> str:
        """A monitored parameter's own spelling."""
        monitored = self.methodology.monitored
        for parameter in monitored:
            if fold_key(parameter) == fold_key(name):
                return parameter
        raise Refusal("unknown-parameter", place, f"{quote(name)} is not monitored. {suggest(name, monitored)}")

    def point(self, id: str, parameter: str, place: Place) -> Point:
        """The parameter may be left blank where the id settles it."""
        parameter = self.parameter(parameter or self._implied_parameter(id, place), place)
        row = self.get_metered(parameter, id)
        if row is None:
            suggestion = suggest(id, (other.id for other in self.metered(parameter)))
            raise Refusal("unknown-id", place, f"There is no {quote(id)} in {self.table_of(parameter)}. {suggestion}")
        return Point(row, parameter)

    @property
    def siblings(self) -> list["Equipment"]:
        return [other for other in self.family if other is not self]

    def has_point(self, id: str, parameter: str) -> bool:
        """With a blank parameter, any will do."""
        named = [each for each in self.methodology.monitored if fold_key(parameter) in ("", fold_key(each))]
        return any(self.get_metered(each, id) for each in named)

    def leaves_to_sibling(self, id: str, parameter: str) -> bool:
        """Whether this monitoring point is another methodology's, and not also this one's."""
        return not self.has_point(id, parameter) and any(other.has_point(id, parameter) for other in self.siblings)

    def owners(self, id: str, parameter: str) -> list["Equipment"]:
        """Those of the family that have this monitoring point. If none has, the one that can best say what is wrong."""
        owners = [equipment for equipment in self.family if equipment.has_point(id, parameter)]
        return owners or [self.first_to_monitor(parameter)]

    def first_to_monitor(self, parameter: str) -> "Equipment":
        return next((equipment for equipment in self.family if equipment.monitors(parameter)), self)

    def holds(self, row: Row) -> bool:
        if isinstance(row, SharedMeter):
            return row in self._shared_meters.values()
        return row.table in self.rows and self.get(row.table, row.id) is row

    def holder_of(self, row: Row) -> "Equipment":
        return next(equipment for equipment in self.family if equipment.holds(row))

    def monitors(self, parameter: str) -> bool:
        return fold_key(parameter) in map(fold_key, self.methodology.monitored)

    def _implied_parameter(self, id: str, place: Place) -> str:
        """For an unknown id, the first parameter, so that the error can suggest the ids that have it."""
        monitored = self.methodology.monitored
        fitting = [parameter for parameter in monitored if self.get_metered(parameter, id)]
        if len(fitting) > 1:
            raise Refusal("missing-input", place, f"Say which parameter of {id} is meant: {some(fitting)}.")
        return fitting[0] if fitting else next(iter(monitored), "")

    def unit(self, row: Row, parameter: str) -> str:
        """The unit that a row's readings are calculated in. Where it follows an input, the last one given counts."""
        if isinstance(row, SharedMeter):
            return self.unit(row.feeds[0], parameter)
        time = self._span.start
        if unit_per := self.definition_of(parameter).unit_per:
            starts = [value.span.start for value in row.inputs_within(unit_per, self._span) if value.given]
            time = max(starts, default=time)
        return self.unit_at(row, parameter, time)

    def unit_at(self, row: Row, parameter: str, time: int) -> str:
        """The unit that the values in force at a moment call for."""
        if isinstance(row, SharedMeter):
            return self.unit_at(row.feeds[0], parameter, time)
        definition = self.definition_of(parameter)
        given = row.input_at(definition.unit_per, time) if definition.unit_per else None
        if given:
            _, _, denominator = given.wanted.partition("/")
            return denominator
        return definition.unit or NO_UNIT

    def add(self, table: str, table_row: TableRow, findings: Findings) -> None:
        """A row with a sound id and parent gets in, whatever is wrong with its other cells."""
        definition = self.methodology.tables[table]
        parent = self._parent(definition, table_row)
        id = table_row.need("id").text if definition.ids else self._next_id(table, parent)
        if twin := self.get(table, id):
            cause = f"The id {quote(id)} already stands on line {twin.place.line}"
            raise Refusal("repeated", table_row.at("id"), f"{cause}. Give each row its own.")
        row = Row(
            table=table,
            id=id,
            place=table_row.place,
            parent=parent,
            name=table_row.text("name"),
            source=table_row.text("source"),
            faulty=set(table_row.faulty),
        )
        self.rows[table].append(row)
        self._by_folded_id[table][fold(id)] = row
        with findings.catching():
            _read_service(row, table_row)
        _read_inputs(row, table_row, definition, findings)

    def _next_id(self, table: str, parent: Row | None) -> str:
        """Rows that have no ids of their own are numbered under their parent."""
        self._numbered[table][parent] += 1
        stem = parent.id if parent else self.methodology.tables[table].row
        return f"{stem} #{self._numbered[table][parent]}"

    def _parent(self, definition: TableDefinition, table_row: TableRow) -> Row | None:
        if definition.parent is None:
            return None
        column = self.methodology.tables[definition.parent].row
        candidates = self.rows[definition.parent]
        if column not in table_row.cells and len(candidates) == 1:
            return candidates[0]
        return self.find(definition.parent, table_row.need(column).text, table_row.at(column))


def _read_service(row: Row, table_row: TableRow) -> None:
    cells = table_row.cells
    first_day = cells["from"].first_day() if "from" in cells else None
    last_day = cells["until"].last_day() if "until" in cells else None
    row.first_day = first_day  # only once both could be read
    row.last_day = last_day
    if first_day and last_day and last_day < first_day:
        raise Refusal("bad-value", table_row.at("until"), f"`until` of {row.id} lies before its `from`. Correct one.")


def _read_inputs(row: Row, table_row: TableRow, definition: TableDefinition, findings: Findings) -> None:
    for name, spec in definition.inputs.items():
        if name not in table_row.cells:
            continue
        row.faulty.add(name)  # until it has been read
        with findings.catching():
            row.inputs[name] = read_input(table_row.cells[name], spec, subject=f"{name} of {row.id}")
            row.faulty.remove(name)


def columns_of(methodology: Methodology, table: str) -> Columns:
    definition = methodology.tables[table]
    columns: dict[str, ColumnKind] = {}
    if definition.ids:
        columns["id"] = "id"
    if definition.parent:
        columns[methodology.tables[definition.parent].row] = "id"
    columns["name"] = "text"
    for name, spec in definition.inputs.items():
        columns[name] = "number" if spec.is_number else "text"
    columns["from"] = "date"
    columns["until"] = "date"
    columns["source"] = "text"
    return columns


class EquipmentRead(NamedTuple):
    equipment: Equipment
    whole: bool  # every row of every table got in


def read_equipment(
    methodology: Methodology, read_rows: Callable[[str, Columns], list[TableRow]], findings: Findings
) -> EquipmentRead:
    """All tables. The children of a table that could not be read at all are left out."""
    equipment = Equipment(methodology)
    incomplete: set[str] = set()
    for table, definition in methodology.tables.items():
        table_rows: list[TableRow] = []
        with findings.catching():
            table_rows = read_rows(table, columns_of(methodology, table))
        parent = definition.parent
        is_orphaned = parent is not None and parent in incomplete and not equipment.rows[parent]
        if not is_orphaned:
            for table_row in table_rows:
                with findings.catching():
                    equipment.add(table, table_row, findings)
        if not table_rows or len(equipment.rows[table]) < len(table_rows):
            incomplete.add(table)
    return EquipmentRead(equipment, whole=not incomplete)
