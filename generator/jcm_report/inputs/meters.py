"""The upkeep of meters and equipment: calibrations.csv and periodical_checks.csv."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from jcm_report.findings import Place, Refusal
from jcm_report.inputs.attachments import Attachment, Attachments
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.rows import Row
from jcm_report.inputs.table_rows import Columns, TableRow
from jcm_report.inputs.values import read_amount
from jcm_report.parsing.text import parse_yes_no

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
CHECK_COLUMNS: Columns = {"id": "id", "date": "date", "by": "text", "maker_or_agent": "text", "evidence": "text"}


@dataclass(frozen=True, eq=False, kw_only=True)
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


@dataclass(frozen=True, kw_only=True)
class PeriodicalCheck:
    row: Row
    day: date
    by: str
    maker_or_agent: bool | None  # None where the row does not say
    evidence: tuple[Attachment, ...]
    place: Place


def _percent(table_row: TableRow, name: str) -> Decimal:
    cell = table_row.need(name)
    if isinstance(cell.cell, str) and cell.cell.startswith(("±", "+/-")):
        cell = replace(cell, cell=cell.cell.removeprefix("+/-").lstrip("± "))
    value = read_amount(cell, wanted="%", subject=name).converted
    if abs(value) >= 100:
        raise cell.refuse("is not below 100 %")
    return value


def _yes_or_no(table_row: TableRow, name: str) -> bool | None:
    if name not in table_row.cells:
        return None
    try:
        return parse_yes_no(table_row.text(name))
    except ValueError as problem:
        raise table_row.cells[name].refuse(str(problem)) from None


def read_calibration(table_row: TableRow, equipment: Equipment, attachments: Attachments) -> Calibration:
    point = equipment.point(table_row.need("id").text, table_row.text("parameter"), table_row.place)
    day = table_row.need("date").first_day()
    valid_until = table_row.need("valid_until").last_day()
    if valid_until < day:
        raise Refusal("bad-value", table_row.at("valid_until"), "valid_until lies before the date. Correct one.")
    return Calibration(
        row=point.row,
        parameter=point.parameter,
        meter=table_row.text("meter"),
        day=day,
        valid_until=valid_until,
        permissible_error=abs(_percent(table_row, "permissible_error")),
        error=_percent(table_row, "error") if "error" in table_row.cells else None,
        certificate=attachments.cited(table_row.text("certificate"), table_row.at("certificate")),
        place=table_row.place,
    )


def read_check(table_row: TableRow, table: str, equipment: Equipment, attachments: Attachments) -> PeriodicalCheck:
    """`table` holds the equipment that is checked."""
    return PeriodicalCheck(
        row=equipment.find(table, table_row.need("id").text, table_row.place),
        evidence=attachments.cited(table_row.text("evidence"), table_row.at("evidence")),
        day=table_row.need("date").first_day(),
        by=table_row.text("by"),
        maker_or_agent=_yes_or_no(table_row, "maker_or_agent"),
        place=table_row.place,
    )
