"""corrections.csv: readings to leave out or replace, so that a raw export is never edited."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from jcm_report.findings import Place, Refusal
from jcm_report.inputs.attachments import Attachment, Attachments
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.readings.series import Series, Source
from jcm_report.inputs.rows import Point, Row
from jcm_report.inputs.spans import TimeSpan
from jcm_report.inputs.table_rows import Columns, FilledCell, TableRow
from jcm_report.parsing.dates import DAY, moment, next_month
from jcm_report.parsing.text import fold_key, quote, some, suggest

COLUMNS: Columns = {
    "id": "id",
    "parameter": "text",
    "meter": "id",
    "time": "date",
    "until": "date",
    "file": "text",
    "line": "text",
    "action": "text",
    "value": "number",
    "reason": "text",
    "evidence": "text",
}
LEAVE_OUT = "leave out"
EXCLUDE = "exclude"
REPLACE = "replace"
NEW_REGISTER = "new register"
ACTIONS = (LEAVE_OUT, EXCLUDE, REPLACE, NEW_REGISTER)
_REMOVING = (LEAVE_OUT, EXCLUDE)
_MOST_DIGITS_IN_A_LINE = 9


class LineRange(NamedTuple):
    first: int
    last: int  # is included


@dataclass(frozen=True, eq=False, kw_only=True)
class Corrected:
    """The readings in one file that a correction met."""

    row: Row
    parameter: str
    source: Source
    lines: LineRange
    count: int
    span: TimeSpan
    was: Decimal | str  # their sum, or the cell's text where it is no number
    now: Decimal | None
    as_read: Series  # those of them that are possible readings


@dataclass(eq=False, kw_only=True)
class Correction:
    """One row of corrections.csv. Each of `point`, `meter`, `times`, `file` and `lines` that is given narrows it."""

    place: Place
    point: Point | None
    meter: str
    times: TimeSpan | None
    file: str
    lines: LineRange | None
    action: str
    value: FilledCell | None
    reason: str
    evidence: tuple[Attachment, ...]
    met: list[Corrected] = field(default_factory=list)
    dropped_lines: int = 0  # rows that were no readings at all

    @property
    def only_removes(self) -> bool:
        return self.action in _REMOVING


def _read_times(table_row: TableRow) -> TimeSpan | None:
    """From `time` to the end of the month, day or second that `until` names, or else that `time` itself does."""
    if "time" not in table_row.cells:
        return None
    first = table_row.cells["time"].stamp()
    last = table_row.cells["until"].stamp() if "until" in table_row.cells else first
    start = moment(first.day) + (first.seconds or 0)
    if last.monthly:
        end = moment(next_month(last.day))
    elif last.seconds is None:
        end = moment(last.day) + DAY
    else:
        end = moment(last.day) + last.seconds + 1
    return TimeSpan(start, end)


def _is_line_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= _MOST_DIGITS_IN_A_LINE


def _read_lines(table_row: TableRow) -> LineRange | None:
    if "line" not in table_row.cells:
        return None
    table_row.need("file")
    cell = table_row.cells["line"]
    first, dash, last = cell.text.replace("–", "-").replace(" ", "").partition("-")
    if not dash:
        last = first
    if not _is_line_number(first) or not _is_line_number(last):
        raise cell.refuse("is not a line such as 120, or lines such as 120-135")
    return LineRange(int(first), int(last))


def _read_action(text: str, place: Place) -> str:
    for action in ACTIONS:
        if fold_key(action) == fold_key(text):
            return action
    raise Refusal("bad-value", place, f"{quote(text)} is no action. {suggest(text, ACTIONS)}")


def _read_value(table_row: TableRow, action: str) -> FilledCell | None:
    cell = table_row.need("value") if action == REPLACE else table_row.cells.get("value")
    if cell is None:
        return None
    if action in _REMOVING:
        raise cell.refuse("has no use where a reading is left out")
    if cell.quantity().value < 0:
        raise cell.refuse("is below zero")
    return cell


def read_corrections(table_row: TableRow, equipment: Equipment, attachments: Attachments) -> list[Correction]:
    """One for each methodology that has the point which the row names."""
    owners = equipment.owners(table_row.text("id"), table_row.text("parameter"))
    corrections = [_read_correction(table_row, owner, attachments) for owner in owners]
    parameters = {correction.point.parameter: None for correction in corrections if correction.point}
    if len(parameters) > 1:
        message = f"Say which parameter of {table_row.text('id')} is meant: {some(list(parameters))}."
        raise Refusal("missing-input", table_row.place, message)
    return corrections


def _read_correction(table_row: TableRow, equipment: Equipment, attachments: Attachments) -> Correction:
    place = table_row.place
    times = _read_times(table_row)
    lines = _read_lines(table_row)
    action_text = table_row.need("action").text
    if times is None and lines is None:
        raise Refusal("missing-input", place, "Name the readings by `id` and `time`, or by `file` and `line`.")
    point = None
    if "id" in table_row.cells or lines is None:
        point = equipment.point(table_row.need("id").text, table_row.text("parameter"), place)
    action = _read_action(action_text, place)
    value = _read_value(table_row, action)
    evidence = attachments.cited(table_row.text("evidence"), place)
    return Correction(
        place=place,
        point=point,
        meter=table_row.text("meter"),
        times=times,
        file=table_row.text("file"),
        lines=lines,
        action=action,
        value=value,
        reason=table_row.need("reason").text,
        evidence=evidence,
    )
