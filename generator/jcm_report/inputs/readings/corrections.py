"""corrections.csv: readings to leave out or replace, so that a raw export is never edited."""

from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.attachments import Attachment, Attachments
from jcm_report.inputs.equipment import Equipment, Row
from jcm_report.inputs.readings.series import Series, Source, single
from jcm_report.inputs.table_rows import Columns, FilledCell, TableRow
from jcm_report.inputs.values import read_amount
from jcm_report.parsing.dates import DAY, moment, next_month
from jcm_report.parsing.tables.columns import Ints, Mask
from jcm_report.parsing.tables.numeric import roomy, unscaled
from jcm_report.parsing.text import fold, fold_key, quote, suggest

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
LEAVE_OUT, EXCLUDE, REPLACE, NEW_REGISTER = ACTIONS = ("leave out", "exclude", "replace", "new register")
_REMOVING = (LEAVE_OUT, EXCLUDE)


@dataclass(frozen=True)
class Corrected:
    """The readings in one file that a correction met."""

    row: Row
    parameter: str
    source: Source
    lines: tuple[int, int]
    count: int
    span: tuple[int, int]
    was: Decimal | str  # their sum, or the cell's text where it is no number
    now: Decimal | None


@dataclass(eq=False)
class Correction:
    place: Place
    point: tuple[Row, str] | None
    meter: str
    times: tuple[int, int] | None
    file: str
    lines: tuple[int, int] | None
    action: str
    value: FilledCell | None
    reason: str
    evidence: tuple[Attachment, ...]
    met: list[Corrected] = field(default_factory=list)
    dropped_lines: int = 0  # rows that were no readings at all

    def in_file(self, file: str) -> bool:
        return not self.file or fold(self.file.split("/")[-1]) == fold(file.split("/")[-1])

    def drops(self, place: Place) -> bool:
        whole_line = self.action in _REMOVING and self.lines and self.in_file(place.file or "")
        return bool(whole_line and self.lines and self.lines[0] <= (place.line or 0) <= self.lines[1])

    def rows(self, series: Series, stamps: Ints) -> Mask:
        fits = self.point in (None, (series.row, series.parameter)) and self.in_file(series.sources[0].file)
        rows = np.full(len(series), fits and fold(self.meter) in ("", fold(series.meter)))
        if self.times:
            rows &= (stamps >= self.times[0]) & (stamps < self.times[1])
        if self.lines:
            rows &= (series.line >= self.lines[0]) & (series.line <= self.lines[1])
        return rows


def _times(record: TableRow) -> tuple[int, int] | None:
    if "time" not in record.entries:
        return None
    first, last = record.entries["time"].stamp(), record.entries.get("until", record.entries["time"]).stamp()
    length = DAY if last.seconds is None else last.seconds + 1
    return moment(first.day) + (first.seconds or 0), moment(next_month(last.day)) if last.monthly else moment(
        last.day
    ) + length


def _lines(record: TableRow) -> tuple[int, int] | None:
    if "line" not in record.entries:
        return None
    record.need("file")
    ends = record.text("line").replace("–", "-").replace(" ", "").split("-")
    if len(ends) > 2 or not all(end.isascii() and end.isdigit() and len(end) < 10 for end in ends):
        raise record.entries["line"].refuse("is not a line such as 120, or lines such as 120-135")
    return int(ends[0]), int(ends[-1])


def read_correction(record: TableRow, equipment: Equipment, attachments: Attachments) -> Correction:
    times, lines, written = _times(record), _lines(record), record.need("action")
    if not times and not lines:
        raise Refusal("missing-input", record.place, "Name the readings by `id` and `time`, or by `file` and `line`.")
    named = "id" in record.entries or not lines
    point = equipment.point(record.need("id").text, record.text("parameter"), record.place) if named else None
    if (action := next((each for each in ACTIONS if fold_key(each) == fold_key(written.text)), None)) is None:
        raise Refusal(
            "bad-value", record.place, f"{quote(written.text)} is no action. {suggest(written.text, ACTIONS)}"
        )
    value = record.need("value") if action == REPLACE else record.entries.get("value")
    if value and (action in _REMOVING or value.quantity()[0] < 0):
        raise value.refuse("is below zero" if action not in _REMOVING else "has no use where a reading is left out")
    evidence, reason = attachments.cited(record.text("evidence"), record.place), record.need("reason").text
    return Correction(
        record.place, point, record.text("meter"), times, record.text("file"), lines, action, value, reason, evidence
    )


def _meet(correction: Correction, series: Series, rows: Ints, text: str | None) -> Decimal | None:
    """Record what a correction does to these rows, and give its value in their unit."""
    source = series.sources[0]
    if correction.action not in _REMOVING and len(rows) > 1:
        cause = f"This names {len(rows):,} readings of {series.label}, but can replace only one"
        raise Refusal("bad-correction", correction.place, f"{cause}. Give its exact time, or its file and line.")
    if correction.action == NEW_REGISTER and source.kind != "register":
        raise Refusal("bad-correction", correction.place, f"{series.label} is no register. Use `replace`.")
    now = read_amount(correction.value, source.unit, "value").converted if correction.value else None
    values = roomy(series.value[rows])
    was = text or unscaled(values[0] if source.kind == "register" else values.sum(), series.scale)
    lines, span = series.line[rows], (int(series.start[rows].min()), int(series.end[rows].max()))
    met = Corrected(series.row, series.parameter, source, (int(lines[0]), int(lines[-1])), len(rows), span, was, now)
    correction.met.append(met)
    return now


def correct(
    series: Series, stamps: Ints, unreadable: dict[int, str], corrections: list[Correction]
) -> tuple[Mask, list[Series]]:
    """Which rows the corrections take away, and the readings that they put in. `unreadable` holds cells by row."""
    removed, added = np.zeros(len(series), dtype=bool), []
    for correction in corrections:
        if not len(rows := np.flatnonzero(correction.rows(series, stamps))):
            continue
        if removed[rows].any():
            raise Refusal("bad-correction", correction.place, "An earlier row corrects this reading too. Keep one.")
        first, line = int(rows[0]), correction.place.line or 0
        now = _meet(correction, series, rows, unreadable.get(first) if len(rows) == 1 else None)
        source = replace(series.sources[0], file=correction.place.file or "", column="value", sheet=None)
        span = int(series.start[first]), int(series.end[first])
        if correction.action == NEW_REGISTER:
            series.restarts[span[0]] = now, replace(source, kind="amount"), line
            continue
        removed[rows] = True
        if correction.action == EXCLUDE and source.kind == "register":
            opening = int(rows[series.start[rows].argmin()])  # it still closes the time before
            removed[opening] = opening in unreadable
            series.excluded.append(correction.met[-1].span)
        if now is not None and source.kind == "register":  # stays in the run of its file's readings
            added.append(single(series, series.sources[0], span, now, int(series.line[first])))
        elif now is not None:
            added.append(single(series, source, span, now, line))
    return removed, added


def check_corrections(corrections: list[Correction], findings: Findings) -> None:
    for correction in corrections:
        points = {(met.row, met.parameter, met.source.column) for met in correction.met}
        for met in correction.met:
            if correction.action == LEAVE_OUT and met.source.kind == "register" and met.count > 1:
                findings.tell("register-bridged", correction.place, id=met.row.id, parameter=met.parameter)
        if not correction.met and not correction.dropped_lines:
            cure = "Name whole readings, by their id and their time as the file writes it, or by file and line."
            findings.error("bad-correction", correction.place, f"This correction names no reading. {cure}")
        elif correction.action not in _REMOVING and len(points) > 1:
            message = "This names readings of several meters, but can replace only one. Add its `id` and `meter`."
            findings.error("bad-correction", correction.place, message)
