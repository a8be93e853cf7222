"""Works out what each column of a readings file means, from its headers and from `readings:`."""

import re
from dataclasses import dataclass, field
from decimal import Decimal

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.equipment import Equipment, Row
from jcm_report.inputs.readings.advice import not_understood, sample_rows
from jcm_report.inputs.settings import ColumnSettings, Export
from jcm_report.inputs.table_rows import header_column
from jcm_report.parsing.dates import meanings
from jcm_report.parsing.tables.table import Table, split_header
from jcm_report.parsing.text import fold, fold_key, nearest, quote, some, suggest
from jcm_report.parsing.units import find_conversion, times_hour

_KEYS = ("month", "date", "start", "end", "time", "id", "meter", "year", "unit")
_ALIASES = {
    "month": "เดือน 年月 月",
    "date": "วันที่ 日付 年月日",
    "time": "เวลา 時刻 日時",
    "year": "ปี 年",
    "unit": "หน่วย 単位",
}
_ELECTRICAL = re.compile(r"(?i)[kmg]?(?:w|var?)h?")


@dataclass(frozen=True)
class ValueColumn:
    at: int
    parameter: str
    unit: str
    place: Place  # where the unit is, or should be, stated
    row: Row | None = None  # None where the id column says
    meter: str = ""
    multiplier: Decimal = Decimal(1)


@dataclass
class Layout:
    """`times` holds `month`, `date`, `start` with `end`, or an export's `time` (with `clock`, if in two columns)."""

    times: dict[str, int] = field(default_factory=dict)
    id: int | None = None
    meter: int | None = None
    unit: int | None = None
    values: list[ValueColumn] = field(default_factory=list)


class Headers:
    """Recognises the headers that one entry of `readings:` can mean."""

    def __init__(self, equipment: Equipment, export: Export) -> None:
        self.equipment, self.export = equipment, export
        self.monitored = equipment.methodology.monitored
        self.names = {fold_key(name): name for name in (*_KEYS, *self.monitored)}
        self.names |= {alias: key for key, aliases in _ALIASES.items() for alias in aliases.split()}
        self.described = {fold_key(name) for name in (*export.columns, *(export.time or ()))}

    def known(self, header: str) -> bool:
        described = not self.described.isdisjoint(map(fold_key, (header, split_header(header)[0])))
        return described or bool(header_column(header, self.names) or self.rows_of(header)[0])

    def rows_of(self, header: str) -> tuple[dict[str, Row], str]:
        """For a wide file's header: the row that it names under each parameter, and its unit."""
        last_bracket = re.fullmatch(r"(.+?) *[\[(]([^\[(]*)[\])]", header[:300])
        ways = [(header, ""), split_header(header), *([(last_bracket[1], last_bracket[2])] if last_bracket else [])]
        for id, unit in (*ways, header.rpartition(" ")[::2]):
            rows = {name: row for name, (table, _) in self.monitored.items() if (row := self.equipment.get(table, id))}
            if rows and (id == header or header[-1] in ")]）］】" or self.fitting(rows, unit)):
                return rows, unit
        return {}, split_header(header)[1]

    def fitting(self, rows: dict[str, Row], unit: str) -> list[str]:
        amount = times_hour(unit) if self.export.kind == "power" else unit
        return [name for name, row in rows.items() if find_conversion(amount, self.equipment.unit(row, name))]

    def parameter(self, rows: dict[str, Row], unit: str, place: Place) -> str:
        names = list(rows) if len(rows) == 1 else self.fitting(rows, unit)
        if len(names) != 1:
            cause = f"It is not clear which of {some(rows)} the readings of {next(iter(rows.values())).id} are"
            raise Refusal("ambiguous", place, f"{cause}. State their unit, or their `parameter` under `columns:`.")
        return names[0]


def _find(table: Table, name: str, place: Place) -> int:
    for form in (lambda header: header, lambda header: split_header(header)[0]):
        found = [at for at, header in enumerate(table.headers) if fold_key(form(header)) == fold_key(name)]
        if len(found) > 1:
            raise Refusal("repeated", table.header_place, f"Two columns are headed {quote(name)}. Rename one.")
        if found:
            return found[0]
    others = suggest(name, filter(None, table.headers))
    raise Refusal("unknown-column", place, f"{table.file} has no column {quote(name)}. {others}")


def _described(table: Table, name: str, column: ColumnSettings, headers: Headers) -> ValueColumn:
    at, equipment = _find(table, name, column.at()), headers.equipment
    headed = split_header(table.headers[at])[1]
    unit = column.unit or headed
    way = find_conversion(headed, unit)
    if way.changes if way else _ELECTRICAL.fullmatch(headed):
        cause = f"The column {quote(table.headers[at])} says {headed}, but its unit is set to {unit}"
        raise Refusal(
            "bad-unit", column.at("unit"), f"{cause}. Set it to what the file says; for kW, with `kind: power`."
        )
    if column.parameter:
        parameter = equipment.parameter(column.parameter, column.at("parameter"))
    elif column.id and (rows := headers.rows_of(column.id)[0]):
        parameter = headers.parameter(rows, unit, column.at())
    else:
        parameter = next(iter(headers.monitored), "")
    row = equipment.point(column.id, parameter, column.at("id"))[0] if column.id else None
    return ValueColumn(at, parameter, unit, column.at("unit"), row, column.meter or "", column.multiplier)


def _wide(table: Table, at: int, headers: Headers) -> ValueColumn | None:
    rows, unit = headers.rows_of(table.headers[at])
    if not rows or (unit and not headers.fitting(rows, unit) and _is_own(table, at, headers)):
        return None
    parameter = headers.parameter(rows, unit, table.header_place)
    return ValueColumn(at, parameter, unit, table.header_place, rows[parameter])


def _is_own(table: Table, at: int, headers: Headers) -> bool:
    """Whether a column such as `C1 [h]` is the user's own, since C1's readings stand in another."""
    rows = headers.rows_of(table.headers[at])[0]
    others = (headers.rows_of(header) for index, header in enumerate(table.headers) if index != at)
    return any(found == rows and headers.fitting(found, unit) for found, unit in others)


def _check_slips(table: Table, own: list[int], layout: Layout, headers: Headers) -> None:
    """A column that is nearly a known one is a slip. Ignoring it would lose readings."""
    absent = [name for name in headers.monitored if all(each.parameter != name for each in layout.values)]
    absent += ["meter"] if layout.meter is None else []
    wide = [each for each in layout.values if each.row]
    for at in own:
        name, unit = split_header(table.headers[at])
        if (meant := nearest(name, absent, 0.8)) and not (wide and meant != "meter"):
            cure = f"Did you mean {quote(meant)}? If the column is your own, give it a less similar name."
            raise Refusal("unknown-column", table.header_place, f"{quote(name)} is not a known column. {cure}")
        for column in (each for each in wide if find_conversion(unit, each.unit)):
            rows = headers.equipment.rows[headers.monitored[column.parameter][0]]
            stems = {re.sub(r"[\d_ -]+", "", fold(row.id)) for row in rows}
            if re.sub(r"[\d_ -]+", "", fold(name)) in stems or nearest(name, (row.id for row in rows), 0.8):
                headers.equipment.find(rows[0].table, name, table.header_place)


def _has_dates(table: Table, at: int) -> bool:
    return any(meanings(table.columns[at].text(row)) for row in sample_rows(table))


def _is_monthly(table: Table, keys: dict[str, int]) -> bool:
    """Whether `month` is the rows' time, and no helper column beside a finer one."""
    counts = {name: len(table.columns[keys[name]].distinct()[1]) for name in ("month", "date", "time") if name in keys}
    return _has_dates(table, keys["month"]) and max(counts.values()) < 7 * counts["month"]


def _times(table: Table, keys: dict[str, int], export: Export) -> dict[str, int]:
    if export.time:
        found = [_find(table, name, export.at("time")) for name in export.time]
        return dict(zip(("time", "clock"), found, strict=False))
    if "start" in keys and "end" in keys:
        return {name: keys[name] for name in ("start", "end")}
    if "month" in keys and not export.stamp and export.kind != "register" and _is_monthly(table, keys):
        return {"month": keys["month"]}
    if "time" in keys:
        has_day = _has_dates(table, keys["time"])
        return (
            {"time": keys["time"]} if has_day or "date" not in keys else {"time": keys["date"], "clock": keys["time"]}
        )
    if "date" in keys:
        return {"time" if export.kind == "register" or export.stamp or export.interval else "date": keys["date"]}
    if "month" in keys and "year" in keys and not _has_dates(table, keys["month"]):
        return {name: keys[name] for name in ("month", "year")}
    return {"time" if export.kind == "register" else "month": keys["month"]} if "month" in keys else {}


def find_layout(table: Table, headers: Headers, findings: Findings) -> Layout:
    export, layout, keys = headers.export, Layout(), dict[str, int]()
    for name, column in export.columns.items():
        layout.values.append(_described(table, name, column, headers))
    for at, header in enumerate(table.headers):
        name, unit = header_column(header, headers.names) or ("", "")
        if name in _KEYS:
            if keys.setdefault(name, at) != at and not export.columns:
                raise Refusal("repeated", table.header_place, f"Two columns are headed {name}. Rename one.")
        elif not export.columns and name:
            layout.values.append(ValueColumn(at, name, unit, table.header_place))
        elif not export.columns and header and (wide := _wide(table, at, headers)):
            layout.values.append(wide)
    layout.times = _times(table, keys, export)
    layout.values = [each for each in layout.values if each.at not in layout.times.values()]
    layout.id = keys.get("id") if any(each.row is None for each in layout.values) else None
    layout.meter = keys.get("meter") if any(not each.meter for each in layout.values) else None
    layout.unit = keys.get("unit") if len(layout.values) == 1 else None
    used = {*layout.times.values(), layout.id, layout.meter, layout.unit, *(each.at for each in layout.values)}
    own = [at for at, header in enumerate(table.headers) if at not in used]
    own = [at for at in own if table.headers[at] or not table.columns[at].blank().all()]
    if not export.columns:
        _check_slips(table, own, layout, headers)
    if not layout.times or not layout.values:
        lacking = "the readings" if layout.times else "the month, date or time"
        slips = [(h, m) for h in table.headers if (m := nearest(h, (key for key in _KEYS if key not in keys), 0.75))]
        hint = f" Did you mean {quote(slips[0][1])} for {quote(slips[0][0])}?" if slips else ""
        raise not_understood(table, headers.equipment, f"No column of this file is known to hold {lacking}.{hint}")
    if own:
        names = some((table.headers[at] or f"({at + 1})" for at in own), 12)
        findings.tell("columns-ignored", table.header_place, columns=names)
    return layout
