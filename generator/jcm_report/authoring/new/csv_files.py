"""The CSV files of a new project or period, written so that Excel opens them unharmed."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from jcm_report.authoring.new.samples import SAMPLE_DECIMALS, SAMPLE_TEXT, as_typed
from jcm_report.engine.metering.coverage import months, overlap
from jcm_report.engine.steps.step import Span
from jcm_report.inputs.equipment import Equipment, columns_of
from jcm_report.inputs.rows import Point, Row
from jcm_report.methodology.loaded import Methodology
from jcm_report.methodology.model import Example, Input
from jcm_report.parsing.dates import day_of
from jcm_report.parsing.numbers import fixed
from jcm_report.render.spreadsheet_text import as_text

_CALIBRATION_HEADERS = (
    "id",
    "parameter",
    "meter",
    "date",
    "valid_until",
    "permissible_error [%]",
    "error [%]",
    "certificate",
)
_SAMPLE_PERMISSIBLE_ERROR = 1  # per cent
_SAMPLE_ERROR = 0
_METERED_OPTION = "C"  # the monitoring option for what the participants measure themselves


class _ReadingsColumn(NamedTuple):
    parameter: str
    unit: str


def _csv(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """With a byte-order mark, by which Excel knows it for UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text)
    for row in [headers, *rows]:
        writer.writerow([_guarded(cell) for cell in row])
    return text.getvalue().encode("utf-8-sig")


def _guarded(cell: object) -> object:
    """Excel must neither run an id nor turn 007 into 7. The reader takes this guard off again."""
    if not isinstance(cell, str):
        return cell
    looks_like_formula = as_text(cell) != cell
    has_leading_zero = cell.isdigit() and cell.startswith("0") and cell != "0"
    if looks_like_formula or has_leading_zero:
        escaped = cell.replace('"', '""')
        return f'="{escaped}"'
    return cell


def equipment_csv(equipment: Equipment, table: str) -> bytes:
    inputs = equipment.methodology.tables[table].inputs
    columns = list(columns_of(equipment.methodology, table))
    headers = [_equipment_header(column, inputs.get(column)) for column in columns]
    rows = []
    for row in equipment.rows[table]:
        rows.append([_equipment_cell(row, column, inputs) for column in columns])
    return _csv(headers, rows)


def _equipment_header(column: str, spec: Input | None) -> str:
    return f"{column} [{spec.unit}]" if spec and spec.shown_unit else column


def _equipment_cell(row: Row, column: str, inputs: Mapping[str, Input]) -> str:
    if column in row.inputs:
        return as_typed(row.inputs[column])
    if column in inputs or column in ("name", "from", "until"):
        return ""
    if column == "id":
        return row.id
    if column == "source":
        return SAMPLE_TEXT
    return row.parent.id if row.parent else ""  # the one column left names the parent


def calibrations_csv(methodology: Methodology, example: Example, points: Iterable[Point]) -> bytes:
    """A faultless meter for each point that needs one, valid over the example's dates."""
    rows: list[list[object]] = []
    for row, parameter in points:
        _table, monitored = methodology.monitored[parameter]
        if monitored.option != _METERED_OPTION:
            continue
        meter = f"sample-meter-{len(rows) + 1}"
        certificate = ""
        rows.append(
            [
                row.id,
                parameter,
                meter,
                example.start,
                example.end,
                _SAMPLE_PERMISSIBLE_ERROR,
                _SAMPLE_ERROR,
                certificate,
            ]
        )
    return _csv(_CALIBRATION_HEADERS, rows)


def readings_csvs(equipment: Equipment, span: Span, amounts: Mapping[Point, Decimal | None]) -> dict[str, bytes]:
    """A file for each parameter and unit, with a line for each row and month. None leaves the cells blank."""
    whole_months = all(day_of(edge).day == 1 for edge in span)
    lines_by_column: dict[_ReadingsColumn, list[list[object]]] = defaultdict(list)
    for (row, parameter), amount in amounts.items():
        column = _ReadingsColumn(parameter, equipment.holder_of(row).unit(row, parameter))
        for month in months(span):
            if not overlap(month, row.service):
                continue
            dates = _date_cells(month, whole_months=whole_months)
            value = "" if amount is None else _amount_in_month(amount, month, span)
            lines_by_column[column].append([*dates, row.id, value])

    date_headers = ["month"] if whole_months else ["start", "end"]
    files: dict[str, bytes] = {}
    for column, lines in lines_by_column.items():
        file = f"readings/{column.parameter}.csv"
        if file in files:  # the same parameter in another unit
            file = f"readings/{column.parameter}-{len(files)}.csv"
        files[file] = _csv([*date_headers, "id", f"{column.parameter} [{column.unit}]"], lines)
    return files


def _date_cells(month: Span, *, whole_months: bool) -> list[str]:
    start, end = month
    if whole_months:
        return [f"{day_of(start):%Y-%m}"]
    last_second = end - 1
    return [str(day_of(start)), str(day_of(last_second))]


def _amount_in_month(amount: Decimal, month: Span, span: Span) -> Decimal:
    """In proportion to time. It is the running total that is rounded, so that the months add up to the amount."""
    span_start, span_end = span
    month_start, month_end = month

    def running_total(moment: int) -> Decimal:
        return fixed(amount * (moment - span_start) / (span_end - span_start), SAMPLE_DECIMALS)

    return running_total(month_end) - running_total(month_start)
