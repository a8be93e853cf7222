"""The records of upkeep: calibrations.csv and periodical_checks.csv."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from jcm_report.findings import Place, Refusal
from jcm_report.inputs.attachments import Attachment, Attachments
from jcm_report.inputs.equipment import Equipment, Row
from jcm_report.inputs.table_rows import Columns, TableRow
from jcm_report.inputs.values import read_amount

CALIBRATION_COLUMNS: Columns = {
    "id": "id",
    "parameter": "text",
    "meter": "id",
    "date": "date",
    "valid_until": "date",
    "permissible_error": "number",
    "error": "number",
    "certificate": "text",
}
CHECK_COLUMNS: Columns = {"id": "id", "date": "date", "by": "text", "evidence": "text"}


@dataclass(frozen=True, eq=False)
class Calibration:
    row: Row
    parameter: str
    meter: str
    day: date
    valid_until: date
    permissible_error: Decimal  # %
    error: Decimal | None  # %, with its sign
    certificate: tuple[Attachment, ...]
    place: Place


@dataclass(frozen=True)
class PeriodicalCheck:
    row: Row
    day: date
    by: str
    evidence: tuple[Attachment, ...]
    place: Place


def _percent(record: TableRow, name: str) -> Decimal:
    entry = record.need(name)
    if isinstance(entry.cell, str) and entry.cell.startswith(("±", "+/-")):
        entry = replace(entry, cell=entry.cell.removeprefix("+/-").lstrip("± "))
    value = read_amount(entry, "%", name).converted
    if abs(value) >= 100:
        raise entry.refuse("is not below 100 %")
    return value


def read_calibration(record: TableRow, equipment: Equipment, attachments: Attachments) -> Calibration:
    row, parameter = equipment.point(record.need("id").text, record.text("parameter"), record.place)
    day, valid_until = record.need("date").day(), record.need("valid_until").day(last=True)
    if valid_until < day:
        raise Refusal("bad-value", record.at("valid_until"), "valid_until lies before the date. Correct one.")
    return Calibration(
        row,
        parameter,
        record.text("meter"),
        day,
        valid_until,
        abs(_percent(record, "permissible_error")),
        _percent(record, "error") if "error" in record.entries else None,
        attachments.cited(record.text("certificate"), record.at("certificate")),
        record.place,
    )


def read_check(record: TableRow, table: str, equipment: Equipment, attachments: Attachments) -> PeriodicalCheck:
    row = equipment.find(table, record.need("id").text, record.place)
    evidence = attachments.cited(record.text("evidence"), record.at("evidence"))
    return PeriodicalCheck(row, record.need("date").day(), record.text("by"), evidence, record.place)
