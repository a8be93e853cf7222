"""Loads what all periods of a project share."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from jcm_report.findings import Findings, Place, Refusal, from_project
from jcm_report.inputs.attachments import Answered, Attachment, Attachments
from jcm_report.inputs.equipment import Equipment, Row, read_equipment
from jcm_report.inputs.meters import (
    CALIBRATION_COLUMNS,
    CHECK_COLUMNS,
    Calibration,
    PeriodicalCheck,
    read_calibration,
    read_check,
)
from jcm_report.inputs.prose import Prose, read_prose
from jcm_report.inputs.settings import PeriodSettings, PlanEntry, ProjectSettings
from jcm_report.inputs.strays import warn_of_samples, warn_of_strays
from jcm_report.inputs.table_rows import Columns, TableRow, cell_from_yaml, find_table, rows_from_file, rows_from_yaml
from jcm_report.inputs.values import Given, read_amount
from jcm_report.methodology.library import Library
from jcm_report.methodology.model import Methodology, Option, normal_version
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import match_keys, validate
from jcm_report.parsing.tables.table import SUFFIXES
from jcm_report.parsing.text import fold, fold_key, quote, suggest
from jcm_report.parsing.yaml_file import Map, read_yaml

Point = tuple[Row, str]  # a monitoring point: a row and one of its monitored parameters
PROJECT_FILE = "project.yaml"


def read_settings(folder: Folder, file: str, findings: Findings) -> Map:
    return read_yaml(folder.read(file, limits.YAML_BYTES), file, findings)


def content_of(project: Path) -> Folder | None:
    """The content folder around a project, if it lies in one."""
    return Folder(project.parent.parent) if project.parent.name == "projects" else None


@dataclass(eq=False)
class Project:
    name: str
    folder: Folder
    settings: ProjectSettings
    methodology: Methodology
    equipment: Equipment
    whole: bool  # every row of every table could be read
    attachments: Attachments
    inputs: list[str]  # the files that the figures depend on
    plan: dict[str, PlanEntry] = field(default_factory=dict)
    estimates: dict[Point, Given] = field(default_factory=dict)
    calibrations: list[Calibration] = field(default_factory=list)
    checks: list[PeriodicalCheck] | None = None  # None where the project keeps no such record
    evidence: dict[int, tuple[Attachment, ...]] = field(default_factory=dict)  # by criterion
    answers: list[Answered] = field(default_factory=list)
    description: Prose | None = None

    @property
    def title(self) -> str:
        return self.settings.title or self.name

    def option(self, parameter: str) -> Option:
        planned = self.plan.get(parameter)
        return (planned and planned.option) or self.methodology.monitored[parameter][1].option

    @cached_property
    def periods(self) -> dict[str, PeriodSettings | None]:
        """Each period's settings by name, in order of time; None where they cannot be read."""
        found: dict[str, PeriodSettings | None] = {}
        for name in self.folder.names("periods"):
            if self.folder.is_directory(f"periods/{name}"):
                found[name], unheard = None, Findings()
                with unheard.catching():
                    document = read_settings(self.folder, f"periods/{name}/period.yaml", unheard)
                    found[name] = validate(PeriodSettings, document, unheard)
        return dict(sorted(found.items(), key=lambda item: str(item[1].start) if item[1] else ""))


def _find_methodology(document: Map, library: Library, findings: Findings) -> Methodology | None:
    keys = {fold_key(key): key for key in document}
    code, version = (document.get(keys.get(key, key)) for key in ("methodology", "version"))
    try:
        version = normal_version(version) if version else None
    except (ValueError, AttributeError):
        return None  # reported with the other keys
    if not isinstance(code, str):
        return None
    at = document.at(keys["methodology"])
    entry = library.find(code, version, at, document.places.get(keys.get("version", ""), at))
    findings.extend(map(from_project, entry.findings))
    return entry.methodology


class _Tables:
    """Finds each table where it stands: in project.yaml or in a file of its own."""

    def __init__(self, folder: Folder, listed: Map, settings: ProjectSettings, findings: Findings) -> None:
        self.folder, self.listed, self.settings, self.findings = folder, listed, settings, findings
        self.files = [PROJECT_FILE]

    def optional(self, name: str, columns: Columns) -> list[TableRow] | None:
        file = find_table(self.folder, name)
        if self.listed.get(name) is None:
            self.files += [file] if file else []
            return rows_from_file(self.folder, file, columns, self.settings.files, self.findings) if file else None
        if file:
            raise Refusal("repeated", self.listed.at(name), f"{name} stands both here and in {file}. Keep one.")
        return rows_from_yaml(self.listed[name], self.listed.at(name), columns, self.findings)

    def required(self, name: str, columns: Columns) -> list[TableRow]:
        if records := self.optional(name, columns):
            return records
        place = Place(PROJECT_FILE) if records is None or name in self.listed else Place(self.files[-1])
        cure = f"Add {name}.csv beside project.yaml, or a list under `{name}:` in it."
        raise Refusal("missing-input", place, f"The table {name} is missing or has no rows. {cure}")


def _read_estimates(project: Project, parameter: str, entry: PlanEntry, findings: Findings) -> None:
    table = project.methodology.monitored[parameter][0]
    rows, written = project.equipment.rows[table], entry.estimate
    if not isinstance(written, Map) or "value" in written:
        if len(rows) != 1:
            example = f"{{{rows[0].id}: 900 {project.equipment.unit(rows[0], parameter)}, …}}" if rows else "a block"
            raise Refusal("bad-value", entry.at("estimate"), f"Give an estimate for each id, as in {example}.")
        written = Map()
        written.put(rows[0].id, entry.estimate, entry.at("estimate"))
    for id, value in written.items():
        with findings.catching():
            row, subject = project.equipment.find(table, id, written.at(id)), f"The estimate of {id}"
            if cell := cell_from_yaml(subject, value, written.at(id), findings):
                given = read_amount(cell, project.equipment.unit(row, parameter), subject)
                if given.converted < 0:
                    raise cell.refuse("is below zero")
                project.estimates[row, parameter] = given


def _read_plan(project: Project, findings: Findings) -> None:
    for name, entry in project.settings.plan.items():
        with findings.catching():
            parameter = project.equipment.parameter(name, project.settings.at_item("plan", name))
            project.plan[parameter] = entry
            if entry.estimate is not None and project.whole:
                _read_estimates(project, parameter, entry, findings)


def _read_upkeep(project: Project, tables: _Tables, findings: Findings) -> None:
    equipment, planned = project.equipment, project.methodology.definition.periodical_checks
    with findings.catching():
        for record in tables.optional("calibrations", CALIBRATION_COLUMNS) or ():
            with findings.catching():
                project.calibrations.append(read_calibration(record, equipment, project.attachments))
    with findings.catching():
        if planned and (records := tables.optional("periodical_checks", CHECK_COLUMNS)) is not None:
            project.checks = []
            for record in records:
                with findings.catching():
                    project.checks.append(read_check(record, planned.table, equipment, project.attachments))


def _read_statements(project: Project, findings: Findings) -> None:
    criteria = project.methodology.definition.criteria
    for number, statement in project.settings.eligibility.items():
        if number not in criteria:
            others = suggest(str(number), map(str, criteria))
            findings.error("unknown-key", statement.at(), f"There is no criterion {number}. {others}")
        project.evidence[number] = project.attachments.all(statement.evidence, statement.at("evidence"))


def _check_files(project: Project, findings: Findings) -> None:
    read = [*project.inputs, *project.attachments.files]
    warn_of_strays(project.folder, "", project.methodology, read, findings)
    if not project.settings.example:
        warn_of_samples(project.folder, project.inputs, findings)
    known = [*project.inputs, *(f"corrections{suffix}" for suffix in SUFFIXES)]
    for setting in project.settings.files:
        if fold(setting.file.split("/")[-1]) not in map(fold, known):
            others = suggest(setting.file, project.inputs[1:])
            findings.error("missing-file", setting.at("file"), f"No table is in {quote(setting.file)}. {others}")


def load_project(folder: Folder, name: str, library: Library, findings: Findings) -> Project | None:
    """None where too little could be read to go on. Otherwise the caller must still look for errors."""
    with findings.catching():
        document, listed = read_settings(folder, PROJECT_FILE, findings), Map()
        methodology = _find_methodology(document, library, findings)
        if methodology:
            names = [*methodology.tables, "calibrations", "periodical_checks"]
            match_keys(document, [*ProjectSettings.known_keys(), *names], findings)
        else:  # its tables cannot be told from slips
            names = [key for key, value in document.items() if isinstance(value, list)]
        for key in [key for key in names if key in document and key not in ProjectSettings.known_keys()]:
            listed.put(key, document.pop(key), document.at(key))
        settings = validate(ProjectSettings, document, findings)
        if settings and methodology:
            tables = _Tables(folder, listed, settings, findings)
            equipment, whole = read_equipment(methodology, tables.required, findings)
            attachments = Attachments(folder, "", findings)
            project = Project(name, folder, settings, methodology, equipment, whole, attachments, tables.files)
            _read_plan(project, findings)
            _read_statements(project, findings)
            project.answers = attachments.of_answers(settings.answers)
            project.description = read_prose("description.md", attachments, findings)
            if whole:
                _read_upkeep(project, tables, findings)
                _check_files(project, findings)
            return project
    return None
