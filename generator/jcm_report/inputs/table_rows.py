"""Tables of records, such as equipment or calibrations, whether they stand in a file or in project.yaml."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, Literal

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.dates import Order, Stamp, meanings, next_month, settle_order
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import match_keys
from jcm_report.parsing.tables.calendar import settle_dates
from jcm_report.parsing.tables.columns import Cell, cell_text
from jcm_report.parsing.tables.numeric import read_cell, settle_mark
from jcm_report.parsing.tables.summaries import check_total, is_total
from jcm_report.parsing.tables.table import SUFFIXES, FileSettings, Table, explain_cell, read_table, split_header
from jcm_report.parsing.tables.workbooks import UNCALCULATED
from jcm_report.parsing.text import fold, fold_key, is_no_value, nearest, quote, some
from jcm_report.parsing.units import find_conversion, is_unit
from jcm_report.parsing.yaml_file import Map, Seq, scalars

Columns = Mapping[str, Literal["id", "text", "number", "date"]]  # in an id, "NA" is text and no blank

_OTHER_NAMES = {
    "from": "start start_date since installed commissioned",
    "until": "to end end_date till retired removed",
}


@dataclass(frozen=True)
class FilledCell:
    """One filled cell."""

    name: str
    cell: Cell
    place: Place
    unit: str = ""  # from the header
    source: str | None = None
    mark: str | None = None
    orders: Sequence[Order] = ()

    @property
    def text(self) -> str:
        return cell_text(self.cell)

    def refuse(self, cause: str, subject: str = "") -> Refusal:
        return Refusal("bad-value", self.place, f"{subject or self.name} {explain_cell(self.text, cause)}")

    def quantity(self, subject: str = "") -> tuple[Decimal, str]:
        """The number, and its unit if one is stated."""
        value, unit = read_cell(self.cell, self.mark)
        if not isinstance(value, Decimal) or (unit[:1].isdigit() and not unit.startswith("1/")):
            raise self.refuse(value if isinstance(value, str) else "is not a number", subject)
        if unit and self.unit and not find_conversion(unit, self.unit):
            raise self.refuse(f"is not a number in {self.unit}", subject)
        return value, unit or self.unit

    def stamp(self) -> Stamp:
        found = meanings(self.text)
        stamps = {found[order] for order in self.orders if order in found}
        if len(stamps) > 1:
            raise self.refuse("could be day first or month first; write it as year-month-day")
        if not stamps:
            raise self.refuse("is not a date such as 2024-12-31")
        return stamps.pop()

    def day(self, last: bool = False) -> date:
        """A month alone stands for its first day, or for its `last`."""
        stamp = self.stamp()
        return date.fromordinal(next_month(stamp.day).toordinal() - 1) if last and stamp.monthly else stamp.day


@dataclass(frozen=True)
class TableRow:
    place: Place
    entries: dict[str, FilledCell]
    faulty: frozenset[str] = frozenset()  # columns whose error is already reported

    def text(self, name: str) -> str:
        return self.entries[name].text if name in self.entries else ""

    def at(self, name: str) -> Place:
        return self.entries[name].place if name in self.entries else self.place

    def need(self, name: str) -> FilledCell:
        if name not in self.entries:
            raise Refusal("missing-input", self.place, f"This row has no {name}. Fill it in, or add that column.")
        return self.entries[name]


def _is_blank(text: str, kind: str) -> bool:
    return not text or (kind != "id" and is_no_value(text))


def cell_from_yaml(name: str, value: Any, place: Place, findings: Findings, **known: Any) -> FilledCell | None:
    """`0.4857`, `0.4857 tCO2/MWh` or `{value: …, source: …}`."""
    if isinstance(value, Map):
        match_keys(value, ("value", "unit", "source"), findings)
        if value.get("value") is None:
            raise Refusal("missing-key", place, f"{name} has no `value`. Write it as {{value: …, source: …}}.")
        extra = {key: text for key in ("unit", "source") if isinstance(text := value.get(key), str)}
        if len(extra) < sum(value.get(key) is not None for key in ("unit", "source")):
            raise Refusal("bad-value", place, f"The unit and source of {name} must be text. Put them in quotes.")
        value, place, known = value["value"], value.at("value"), known | extra
    if not isinstance(value, str | None):
        raise Refusal("bad-value", place, f"{name} must be a single value, such as 0.5 or {{value: 0.5, source: …}}.")
    return None if value is None else FilledCell(name, value, place, **known)


def rows_from_yaml(items: Any, place: Place, columns: Columns, findings: Findings) -> list[TableRow]:
    rows = [items] if isinstance(items, Map) else items
    if not isinstance(rows, Seq | list) or not all(isinstance(row, Map) for row in rows):
        raise Refusal("bad-value", place, "This must be a list of rows, each opening with a dash, as in `- id: F1`.")
    dates = [text for row in rows for key in row if columns.get(key) == "date" for text in scalars(row[key])]
    orders, records = settle_order(map(meanings, dates)), []
    for row in rows:
        bare, units = Map(row.place), {}
        for key, value in row.items():
            name, units[fold_key(split_header(key)[0])] = split_header(key)
            if name in bare:
                findings.error("repeated", row.at(key), f"{name} stands twice. Keep one of the two.")
            bare.put(name, value, row.at(key))
        match_keys(bare, columns, findings)
        entries, faulty = {}, set(bare)
        for name, value in bare.items():
            with findings.catching():
                unit = units.get(fold_key(name), "")
                entry = cell_from_yaml(name, value, bare.at(name), findings, unit=unit, orders=orders)
                faulty.remove(name)
                if entry and not _is_blank(entry.text, columns[name]):
                    entries[name] = entry
        records.append(TableRow(row.place, entries, frozenset(faulty)))
    return records


def find_table(folder: Folder, name: str, directory: str = "") -> str | None:
    """The file that holds a table, in whichever format and letter case."""
    wanted = [fold_key(name) + suffix for suffix in SUFFIXES]
    files = [f"{directory}/{file}".lstrip("/") for file in folder.names(directory) if fold_key(file) in wanted]
    if len(files) > 1:
        raise Refusal("repeated", Place(files[1]), f"{some(files)} are the same table. Keep one of them.")
    return files[0] if files else None


def header_column(header: str, names: Mapping[str, str]) -> tuple[str, str] | None:
    """The known column that a header names, and its unit. `names` is keyed by `fold_key`."""
    for name, unit in ((header, ""), split_header(header), header.rpartition(" ")[::2]):
        if fold_key(name) in names and (header.endswith(tuple(")]）］】")) or not unit or is_unit(unit)):
            return names[fold_key(name)], unit
    return None


def _akin(header: str, absent: list[str]) -> str | None:
    """A column that this header may be another name for."""
    words = fold_key(header).split("_")
    for name in absent:
        ours = fold_key(name).split("_")
        same_start = words[:2] == ours[:2] if len(ours[0]) == 1 else ours[0] in words
        if same_start or fold_key(header) in _OTHER_NAMES.get(name, "").split():
            return name
    return None


def _match_columns(table: Table, columns: Columns, findings: Findings) -> dict[str, tuple[int, str]]:
    names, matched, own = {fold_key(name): name for name in columns}, dict[str, tuple[int, str]](), []
    for at, header in enumerate(table.headers):
        if (found := header_column(header, names)) is None:
            own += [header or f"({at + 1})"] if header or not table.columns[at].blank().all() else []
        elif found[0] in matched:
            findings.error("repeated", table.header_place, f"Two columns are headed {found[0]}. Keep one of them.")
        else:
            matched[found[0]] = at, found[1]
    absent = [name for name in columns if name not in matched and name not in ("name", "source")]
    for header in list(own):
        name, unit = split_header(header)
        if meant := nearest(name, absent, 0.8):
            cure = f"Did you mean {quote(meant)}? If the column is your own, give it a less similar name."
            findings.error("unknown-column", table.header_place, f"{quote(header)} is not a known column. {cure}")
            matched[meant] = table.headers.index(header), unit
            own.remove(header)
        elif meant := _akin(name, [each for each in absent if columns[each] in ("number", "date")]):
            findings.tell("column-suspect", table.header_place, column=header, meant=meant)
    if own:
        findings.tell("columns-ignored", table.header_place, columns=some(own, 12))
    return matched


def _without_totals(
    records: list[TableRow], labels: list[str], columns: Columns, findings: Findings
) -> Iterator[TableRow]:
    kept: list[TableRow] = []
    for record, label in zip(records, labels, strict=True):
        others = [name for name, entry in record.entries.items() if columns[name] != "number" and entry.text != label]
        if not is_total(label) or others or not kept:
            kept.append(record)
            yield record
            continue
        for name, entry in record.entries.items():
            total = read_cell(entry.cell, entry.mark)[0]
            cells = [read_cell(each.entries[name].cell, entry.mark)[0] for each in kept if name in each.entries]
            if isinstance(total, Decimal):
                value = sum((cell for cell in cells if isinstance(cell, Decimal)), Decimal(0))
                check_total(total, [(value, abs(value) / 1000)], name, record.place, findings)


def rows_from_file(
    folder: Folder, file: str, columns: Columns, settings: Sequence[FileSettings], findings: Findings
) -> list[TableRow]:
    names = {fold_key(name): name for name in columns}
    setting = next((each for each in settings if fold(each.file) in (fold(file), fold(file.split("/")[-1]))), None)
    table = read_table(folder, file, setting, lambda header: header_column(header, names), findings)
    if len(table) > limits.EQUIPMENT_ROWS:
        raise Refusal(
            "too-large", Place(file), f"This table may have {limits.EQUIPMENT_ROWS:,} rows. Split the project."
        )
    if table.headers and not any(header_column(header, names) for header in table.headers):
        cause = f"No header row was found: the likeliest holds {some(map(quote, table.headers), 8)}"
        raise Refusal("unknown-column", table.header_place, f"{cause}. Head the columns {some(columns, 30)}.")
    matched = _match_columns(table, columns, findings)
    mark = settle_mark(table, [at for name, (at, _) in matched.items() if columns[name] == "number"])
    order = settle_dates(table, [at for name, (at, _) in matched.items() if columns[name] == "date"])
    records, labels = [], []
    for row in range(len(table)):
        texts, place = table.texts(row), table.place(row)
        entries = {
            name: FilledCell(name, table.columns[at].cell(row), place, unit, None, mark, (order,))
            for name, (at, unit) in matched.items()
            if not _is_blank(texts[at], columns[name])
        }
        for entry in entries.values():
            if entry.text == UNCALCULATED:
                findings.add(entry.refuse("").finding)
        label = next((text for text in texts if text), "")
        if len(columns) > 5 and len(matched) > 2 and sum(map(bool, texts)) == 1 and len(label.split()) > 2:
            findings.tell("line-skipped", place, text=quote(label), count=1)  # a footnote
        elif any(not is_no_value(entry.text) or columns[name] == "id" for name, entry in entries.items()):
            records.append(TableRow(place, entries))
            labels.append(label)
    return list(_without_totals(records, labels, columns, findings))
