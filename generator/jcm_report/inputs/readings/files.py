"""Reads a period's readings folder, each file under the settings that name it."""

from dataclasses import dataclass, field
from fnmatch import fnmatchcase

from jcm_report.findings import Findings, Place
from jcm_report.inputs.attachments import Attachments
from jcm_report.inputs.project import Point, Project
from jcm_report.inputs.readings.corrections import COLUMNS, Correction, check_corrections, read_correction
from jcm_report.inputs.readings.file_reader import read_file
from jcm_report.inputs.readings.merging import merge
from jcm_report.inputs.readings.series import Series
from jcm_report.inputs.settings import Export, PeriodSettings
from jcm_report.inputs.table_rows import find_table, rows_from_file
from jcm_report.parsing.tables.table import SUFFIXES
from jcm_report.parsing.text import fold, quote


@dataclass
class Readings:
    points: dict[Point, list[Series]] = field(default_factory=dict)
    corrections: list[Correction] = field(default_factory=list)
    files: list[str] = field(default_factory=list)
    whole: bool = False  # no error came up, so that a gap is a real one


def _matching(name: str, exports: list[Export]) -> list[Export]:
    """The entries for a file. One that gives its exact name outranks patterns."""
    patterns = [(fold(export.file.replace("\\", "/").removeprefix("readings/")), export) for export in exports]
    exact = [export for pattern, export in patterns if pattern == fold(name)]
    return exact or [export for pattern, export in patterns if fnmatchcase(fold(name), pattern)]


def _settings_for(name: str, project: Project, period: PeriodSettings) -> list[Export]:
    """A period's entry that only settles a date order or the like builds on the project's description."""
    own, shared = _matching(name, period.readings), _matching(name, project.settings.readings)
    if len(own) == 1 and shared and not own[0].columns:
        changes = {key: getattr(own[0], key) for key in own[0].model_fields_set - {"origin"}}
        return [export.model_copy(update=changes) for export in shared]
    return own or shared or [Export.model_construct(file=name)]


def read_readings(
    project: Project, directory: str, period: PeriodSettings, attachments: Attachments, findings: Findings
) -> Readings:
    readings, pieces, before = Readings(), list[Series](), findings.errors
    if not all(project.equipment.rows[table] for table, _ in project.methodology.monitored.values()):
        return readings  # every id would be unknown
    with findings.catching():
        if file := find_table(project.folder, "corrections", directory):
            readings.files.append(file)
            for record in rows_from_file(project.folder, file, COLUMNS, project.settings.files, findings):
                with findings.catching():
                    readings.corrections.append(read_correction(record, project.equipment, attachments))
    names = project.folder.names(f"{directory}/readings")
    for name in names:
        file = f"{directory}/readings/{name}"
        if not name.lower().endswith(SUFFIXES) or project.folder.is_directory(file):
            findings.tell("file-ignored", Place(file))
            continue
        readings.files.append(file)
        for export in _settings_for(name, project, period):
            with findings.catching():
                pieces += read_file(file, export, project, readings.corrections, findings)
    for export in period.readings:
        if not any(_matching(name, [export]) for name in names):
            findings.tell("export-unmatched", export.at("file"), pattern=quote(export.file))
    if findings.errors == before:
        check_corrections(readings.corrections, findings)
    readings.points = merge(pieces, findings)
    readings.whole = findings.errors == before
    return readings
