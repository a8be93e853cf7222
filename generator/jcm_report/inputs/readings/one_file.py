"""Takes one readings file all the way: table → layout → stamped values → series."""

from functools import partial

import numpy as np

from jcm_report.findings import Findings, Place
from jcm_report.inputs.project import Project
from jcm_report.inputs.readings.binding import EquipmentPoints, SeriesBinder
from jcm_report.inputs.readings.correcting import apply_corrections, drop_line
from jcm_report.inputs.readings.corrections import Correction
from jcm_report.inputs.readings.reach import is_beyond, is_beyond_register, note_faults_beyond
from jcm_report.inputs.readings.serials import serial_changes, serial_column
from jcm_report.inputs.readings.series import Series
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.stamped.detection import find_layout
from jcm_report.inputs.readings.stamped.headers import Headers
from jcm_report.inputs.readings.stamped.reader import StampedTable
from jcm_report.inputs.readings.stamped.shaping import open_table
from jcm_report.inputs.readings.stamped.values import StampedValues
from jcm_report.inputs.spans import TimeSpan

_BAD_CELLS_REPORTED = 120  # for one meter


def _sound_readings(
    series: Series,
    values: StampedValues,
    *,
    corrections: list[Correction],
    export: Export,
    period: TimeSpan,
    findings: Findings,
) -> list[Series]:
    """The readings that corrections put in, then those of the file that stand. Each bad cell left is an error."""
    filled = values.filled
    bad = values.faulty | (values.value < 0)
    added: list[Series] = []
    if corrections:
        effect = apply_corrections(corrections, series, values)
        filled = filled & ~effect.removed
        bad &= ~effect.removed
        added = effect.added

    sound = filled & ~bad
    if bad.any():
        beyond = is_beyond(series, period)
        if series.is_register:
            beyond = is_beyond_register(series.start, read_at=series.start[sound], period=period)
        note_faults_beyond(series, np.flatnonzero(bad & beyond), findings)
        cure = " For a raw export, use corrections.csv." if export.columns else ""
        for at in np.flatnonzero(bad & ~beyond)[:_BAD_CELLS_REPORTED].tolist():
            findings.error("bad-value", series.place(at), f"{series.label} {values.explain_fault(at)}{cure}")
    if not sound.all():
        series = series.take(sound)
    return [*added, series]


def read_file(
    file: str, export: Export, *, project: Project, period: TimeSpan, corrections: list[Correction], findings: Findings
) -> list[Series]:
    """A piece of series for each meter in the file, and one for each reading that a correction puts in."""
    points = EquipmentPoints(project.equipment)
    headers = Headers(points, export)
    table = open_table(project.folder, file, headers, findings)
    if not table.headers:
        findings.tell("file-empty", Place(file))
        return []

    layout = find_layout(table, headers, findings)
    stamped = StampedTable(
        table, layout, export=export, points=points, timezone=project.settings.timezone, period=period
    )
    stamped.check_stray_rows(findings, excuse=partial(drop_line, corrections))

    binder = SeriesBinder(project.equipment, table, export)
    serials = serial_column(table) if export.kind == "register" else None
    pieces = []
    for column in layout.values:
        with findings.catching():
            for values in stamped.values_in(column):
                for series in binder.bind(values):
                    if serials:
                        series.serial_changes.update(serial_changes(serials, values))
                    pieces += _sound_readings(
                        series, values, corrections=corrections, export=export, period=period, findings=findings
                    )
    stamped.tell_doubts(findings)
    return pieces
