"""Reads a period's readings folder, each file under the descriptions that name it."""

from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase

from jcm_report.editions import edition_in_force
from jcm_report.findings import Findings, Place
from jcm_report.inputs.attachments import Attachments
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.project import Project
from jcm_report.inputs.readings.correcting import check_corrections
from jcm_report.inputs.readings.corrections import COLUMNS, Corrected, Correction, read_corrections
from jcm_report.inputs.readings.merging import merge
from jcm_report.inputs.readings.one_file import read_file
from jcm_report.inputs.readings.reread import check_read_once
from jcm_report.inputs.readings.series import Series
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.uncorrected import Uncorrected, without_each
from jcm_report.inputs.rows import Point
from jcm_report.inputs.settings import PeriodSettings
from jcm_report.inputs.spans import span_of
from jcm_report.inputs.table_files import find_table, rows_from_file
from jcm_report.parsing.tables.table import SUFFIXES
from jcm_report.parsing.text import fold, quote


@dataclass(kw_only=True)
class Readings:
    points: dict[Point, list[Series]] = field(default_factory=dict)
    corrections: list[Correction] = field(default_factory=list)
    uncorrected: dict[Corrected, Uncorrected] = field(default_factory=dict)
    files: list[str] = field(default_factory=list)
    whole: bool = False  # no error came up, so that a gap is a real one

    def share_of(self, equipment: Equipment) -> "Readings":
        """What belongs to one of a project's methodologies. The first takes the lines that were no readings."""
        if not equipment.siblings:
            return self
        corrections = []
        for correction in self.corrections:
            met = [met for met in correction.met if equipment.holds(met.row)]
            dropped_lines = correction.dropped_lines if equipment is equipment.family[0] else 0
            if met or dropped_lines:
                corrections.append(replace(correction, met=met, dropped_lines=dropped_lines))
        points = {point: series for point, series in self.points.items() if equipment.holds(point.row)}
        uncorrected = {met: each for met, each in self.uncorrected.items() if equipment.holds(met.row)}
        return replace(self, points=points, corrections=corrections, uncorrected=uncorrected)


def _pattern(written: str) -> str:
    return fold(written.replace("\\", "/").removeprefix("readings/"))


def is_named_by(pattern: str, name: str) -> bool:
    return _pattern(pattern) == fold(name) or fnmatchcase(fold(name), _pattern(pattern))


def _naming_exactly(name: str, exports: list[Export]) -> list[Export]:
    return [export for export in exports if _pattern(export.file) == fold(name)]


def _matching(name: str, exports: list[Export]) -> list[Export]:
    """The descriptions of a file. One that gives its exact name outranks patterns."""
    return _naming_exactly(name, exports) or [export for export in exports if is_named_by(export.file, name)]


def _is_table(name: str, period: PeriodSettings) -> bool:
    """By its ending, or since the period describes it by name."""
    is_described = edition_in_force().reads_any_described_file and bool(_naming_exactly(name, period.readings))
    return name.lower().endswith(SUFFIXES) or is_described


def descriptions_of(name: str, project: Project, period: PeriodSettings) -> list[Export]:
    """A period's description that only settles a date order or the like builds on the project's."""
    in_period = _matching(name, period.readings)
    in_project = _matching(name, project.settings.readings)
    if len(in_period) == 1 and in_project and not in_period[0].columns:
        addition = in_period[0]
        stated = addition.model_fields_set - {"origin"}
        overrides = {key: value for key, value in addition if key in stated}
        return [export.model_copy(update=overrides) for export in in_project]
    return in_period or in_project or [Export.model_construct(file=name)]


def _read_corrections(readings: Readings, project: Project, attachments: Attachments, findings: Findings) -> None:
    file = find_table(project.folder, "corrections", attachments.directory)
    if file is None:
        return
    readings.files.append(file)
    for table_row in rows_from_file(project.folder, file, COLUMNS, settings=project.settings.files, findings=findings):
        with findings.catching():
            readings.corrections += read_corrections(table_row, project.equipment, attachments)


def _warn_of_unmatched(exports: list[Export], names: list[str], findings: Findings) -> None:
    for export in exports:
        if not any(_matching(name, [export]) for name in names):
            findings.tell("export-unmatched", export.at("file"), pattern=quote(export.file))


def read_readings(project: Project, period: PeriodSettings, attachments: Attachments, findings: Findings) -> Readings:
    """Those of the period in whose directory `attachments` looks."""
    readings = Readings()
    family = project.equipment.family
    if not all(each.rows_with(parameter) for each in family for parameter in each.methodology.monitored):
        return readings  # every id would be unknown
    errors_before = findings.errors
    with findings.catching():
        _read_corrections(readings, project, attachments, findings)

    directory = f"{attachments.directory}/readings"
    names = project.folder.names(directory)
    span = span_of(period.start, period.end)
    pieces: list[Series] = []
    for name in names:
        file = f"{directory}/{name}"
        if not _is_table(name, period) or project.folder.is_directory(file):
            findings.tell("file-ignored", Place(file))
            continue
        readings.files.append(file)
        in_file: list[Series] = []
        exports = descriptions_of(name, project, period)
        for export in exports:
            with findings.catching():
                in_file += read_file(
                    file, export, project=project, period=span, corrections=readings.corrections, findings=findings
                )
        if len(exports) > 1 or len(exports[0].columns) > 1:
            check_read_once(in_file, span, findings)
        pieces += in_file
    _warn_of_unmatched(period.readings, names, findings)

    if findings.errors == errors_before:
        check_corrections(readings.corrections, findings)
    readings.uncorrected = without_each(readings.corrections, pieces)
    readings.points = merge(pieces, span, findings)
    readings.whole = findings.errors == errors_before
    return readings
