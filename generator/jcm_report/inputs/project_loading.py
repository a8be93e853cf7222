"""Reads project.yaml and the project's tables into a Project for each methodology."""

from functools import partial
from itertools import combinations

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.attachments import Attachments
from jcm_report.inputs.changes import read_changes
from jcm_report.inputs.equipment import Equipment, read_equipment
from jcm_report.inputs.meters import (
    CALIBRATION_COLUMNS,
    CHECK_COLUMNS,
    read_calibration,
    read_check,
)
from jcm_report.inputs.named_methodologies import find_methodologies, settings_for
from jcm_report.inputs.project import PROJECT_FILE, Project, read_settings
from jcm_report.inputs.prose import read_prose
from jcm_report.inputs.readings.binding import EquipmentPoints
from jcm_report.inputs.rows import Point
from jcm_report.inputs.settings import PeriodSettings, PlanEntry, ProjectSettings
from jcm_report.inputs.shared_meters import read_shared_meters
from jcm_report.inputs.shared_tables import SharedTables, refuse_ambiguous_ids
from jcm_report.inputs.strays import warn_of_samples, warn_of_samples_in, warn_of_strays
from jcm_report.inputs.table_files import find_table, rows_from_file
from jcm_report.inputs.table_rows import Columns, TableRow
from jcm_report.inputs.values import read_amount
from jcm_report.inputs.yaml_tables import cell_from_yaml, rows_from_yaml
from jcm_report.methodology.library import Library
from jcm_report.methodology.loaded import Methodology
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import match_keys, validate
from jcm_report.parsing.tables.table import SUFFIXES
from jcm_report.parsing.text import fold, fold_key, quote, suggest
from jcm_report.parsing.yaml_file import Map


def _take_out_tables(document: Map, methodologies: list[Methodology], findings: Findings) -> Map:
    """Moves the tables that project.yaml lists into a block of their own, which leaves its settings."""
    setting_keys = ProjectSettings.known_keys()
    if methodologies:
        tables = [table for methodology in methodologies for table in methodology.tables]
        names = [*tables, "calibrations", "periodical_checks"]
        match_keys(document, [*setting_keys, *names], findings)
        setting_keys = [key for key in setting_keys if key not in tables]  # the methodology's own table comes first
    else:  # its tables cannot be told from slips
        names = [key for key, value in document.items() if isinstance(value, list)]
    listed = Map()
    for name in names:
        if name in document and name not in setting_keys:
            listed.put(name, document.pop(name), document.at(name))
    return listed


class _ProjectTables:
    """Finds each table where it stands: in project.yaml or in a file of its own."""

    def __init__(self, folder: Folder, listed: Map, settings: ProjectSettings, findings: Findings) -> None:
        self._folder = folder
        self._listed = listed
        self._file_settings = settings.files
        self._findings = findings
        self.files = [PROJECT_FILE]  # grows as tables are read

    def optional(self, name: str, columns: Columns) -> list[TableRow] | None:
        file = find_table(self._folder, name)
        is_listed = self._listed.get(name) is not None
        if is_listed and file:
            raise Refusal("repeated", self._listed.at(name), f"{name} stands both here and in {file}. Keep one.")
        if is_listed:
            return rows_from_yaml(self._listed[name], self._listed.at(name), columns, self._findings)
        if file:
            if file not in self.files:
                self.files.append(file)
            return rows_from_file(self._folder, file, columns, settings=self._file_settings, findings=self._findings)
        return None

    def required(self, name: str, columns: Columns) -> list[TableRow]:
        table_rows = self.optional(name, columns)
        if table_rows:
            return table_rows
        has_own_file = table_rows is not None and name not in self._listed
        place = Place(self.files[-1] if has_own_file else PROJECT_FILE)
        cure = f"Add {name}.csv beside project.yaml, or a list under `{name}:` in it."
        raise Refusal("missing-input", place, f"The table {name} is missing or has no rows. {cure}")


def _estimates_by_id(equipment: Equipment, parameter: str, planned: PlanEntry) -> Map:
    """Where only one row has the parameter, its estimate may be written without the id."""
    if isinstance(planned.estimate, Map) and "value" not in planned.estimate:
        return planned.estimate
    rows = equipment.rows_with(parameter)
    place = planned.at("estimate")
    if len(EquipmentPoints(equipment).ids(parameter)) != 1:
        example = f"{{{rows[0].id}: 900 {equipment.unit(rows[0], parameter)}, …}}" if rows else "a block"
        raise Refusal("bad-value", place, f"Give an estimate for each id, as in {example}.")
    by_id = Map()
    by_id.put(rows[0].id, planned.estimate, place)
    return by_id


def _read_estimates(project: Project, parameter: str, planned: PlanEntry, findings: Findings) -> None:
    equipment = project.equipment
    by_id = _estimates_by_id(equipment, parameter, planned)
    for id, value in by_id.items():
        if equipment.leaves_to_sibling(id, parameter):
            continue
        with findings.catching():
            row, _ = equipment.point(id, parameter, by_id.at(id))
            subject = f"The estimate of {id}"
            cell = cell_from_yaml(subject, value, by_id.at(id), findings)
            if cell is None:
                continue
            given = read_amount(cell, wanted=equipment.unit(row, parameter), subject=subject)
            if given.converted < 0:
                raise cell.refuse("is below zero")
            project.estimates[Point(row, parameter)] = given
    _refuse_double_estimates(project, parameter, findings)


def _refuse_double_estimates(project: Project, parameter: str, findings: Findings) -> None:
    """A unit needs an estimate beside its shared meter's only for time outside that meter's dates."""
    for meter in project.equipment.shared_meters:
        if Point(meter, parameter) not in project.estimates or meter.first_day or meter.last_day:
            continue
        for unit in meter.feeds:
            if given := project.estimates.get(Point(unit, parameter)):
                cause = f"{unit.id} has an estimate of its own, and so has {meter.id}, which feeds it"
                cure = f"Keep one, or give {meter.id} the `from` or `until` at which one takes over."
                findings.error("metered-twice", given.place, f"{cause}. {cure}")


def _read_plan(project: Project, findings: Findings) -> None:
    equipment = project.equipment
    for name, planned in project.settings.plan.items():
        if not equipment.monitors(name) and any(other.monitors(name) for other in equipment.siblings):
            continue
        with findings.catching():
            parameter = project.equipment.parameter(name, project.settings.at_item("plan", name))
            project.plan[parameter] = planned
            if planned.estimate is not None and project.whole:
                _read_estimates(project, parameter, planned, findings)


def _read_calibrations(project: Project, tables: _ProjectTables, findings: Findings) -> None:
    table_rows = tables.optional("calibrations", CALIBRATION_COLUMNS) or []
    for table_row in table_rows:
        if project.equipment.leaves_to_sibling(table_row.text("id"), table_row.text("parameter")):
            continue
        with findings.catching():
            project.calibrations.append(read_calibration(table_row, project.equipment, project.attachments))


def _has_checks_of(id: str, project: Project) -> bool:
    required = project.methodology.definition.periodical_checks
    return required is not None and project.equipment.get(required.table, id) is not None


def _read_periodical_checks(project: Project, tables: _ProjectTables, findings: Findings) -> None:
    required = project.methodology.definition.periodical_checks
    if not required:
        return
    table_rows = tables.optional("periodical_checks", CHECK_COLUMNS)
    if table_rows is None:
        return
    project.checks = []
    for table_row in table_rows:
        checked_under = [each for each in project.components if _has_checks_of(table_row.text("id"), each)]
        if checked_under and project not in checked_under:
            continue
        with findings.catching():
            project.checks.append(read_check(table_row, required.table, project.equipment, project.attachments))


def _read_statements(project: Project, findings: Findings) -> None:
    criteria = project.methodology.definition.criteria
    for number, statement in project.settings.eligibility.items():
        if number not in criteria:
            suggestion = suggest(str(number), map(str, criteria))
            findings.error("unknown-key", statement.at(), f"There is no criterion {number}. {suggestion}")
        elif statement.met is not None and criteria[number].conditions:
            cause = f"Criterion {number} is decided by the values in the project's tables, not by a declaration"
            findings.error("bad-value", statement.at("met"), f"{cause}. Remove `met`.")
        elif statement.met and not statement.evidence and not project.settings.example:
            findings.tell("declared-without-evidence", statement.at("met"), criterion=number)
        project.evidence[number] = project.attachments.all(statement.evidence, statement.at("evidence"))


def _check_file_settings(project: Project, findings: Findings) -> None:
    """Each item of `files:` must be about a file that is read."""
    corrections = [f"corrections{suffix}" for suffix in SUFFIXES]
    known = {fold(file) for file in project.inputs + corrections}
    table_files = [file for file in project.inputs if file != PROJECT_FILE]
    for setting in project.settings.files:
        name = setting.file.split("/")[-1]
        if fold(name) not in known:
            suggestion = suggest(setting.file, table_files)
            findings.error("missing-file", setting.at("file"), f"No table is in {quote(setting.file)}. {suggestion}")


def _check_files(project: Project, findings: Findings) -> None:
    files_read = [*project.inputs, *project.attachments.files]
    warn_of_strays(project.folder, directory="", tables=project.table_names, files_read=files_read, findings=findings)
    if not project.settings.example:
        warn_of_samples(project.folder, project.inputs, findings)
        for methodology in project.methodologies:
            warn_of_samples_in(methodology, findings)
    _check_file_settings(project, findings)


def _read_the_rest(project: Project, tables: _ProjectTables, findings: Findings) -> None:
    """All that comes after the equipment."""
    if project.whole:
        project.changes = read_changes(project.settings.changes, project.equipment, project.attachments, findings)
    _read_plan(project, findings)
    _read_statements(project, findings)
    project.answers = project.attachments.of_answers(project.settings.answers)
    project.description = read_prose("description.md", project.attachments, findings)
    if not project.whole:
        return  # what follows would only repeat the errors of the equipment
    with findings.catching():
        _read_calibrations(project, tables, findings)
    with findings.catching():
        _read_periodical_checks(project, tables, findings)


def _read_all_equipment(
    methodologies: list[Methodology], tables: _ProjectTables, findings: Findings
) -> tuple[list[Equipment], bool]:
    """Each methodology's, and whether every row of every table got in."""
    shared = SharedTables(methodologies, tables.required)
    read = [read_equipment(each, partial(shared.rows_for, each), findings) for each in methodologies]
    all_equipment = [each.equipment for each in read]
    for equipment in all_equipment:
        equipment.family = all_equipment
    for one, other in combinations(all_equipment, 2):
        refuse_ambiguous_ids(one, other, findings)
    return all_equipment, all(each.whole for each in read)


def _report_other_mistakes(document: Map, findings: Findings) -> None:
    """Where the methodologies cannot be had. What may stand under their codes cannot be judged without them."""
    if isinstance(document.get("methodology"), list) and findings.errors:
        return
    validate(ProjectSettings, document, findings)


def _refuse_blank_publish(document: Map, findings: Findings) -> None:
    """Any other blank key takes its default. This one's would publish everything."""
    for key, value in document.items():
        if fold_key(key) == "publish" and value is None:
            message = "`publish` is blank. Say how much the site shows: full, summary or none."
            findings.error("publish-blank", document.at(key), message)


def load_project(
    folder: Folder, name: str, library: Library, findings: Findings, *, period: PeriodSettings | None = None
) -> Project | None:
    """None where too little could be read to go on. Otherwise the caller must still look for errors.

    With a `period`, it is loaded under the version of the methodology that the period names.
    """
    with findings.catching():
        document = read_settings(folder, PROJECT_FILE, findings)
        _refuse_blank_publish(document, findings)
        methodologies = find_methodologies(document, library, period, findings)
        listed = _take_out_tables(document, methodologies, findings)
        if not methodologies:
            _report_other_mistakes(document, findings)
            return None
        settings = [
            validate(ProjectSettings, settings_for(methodology, document, methodologies), findings)
            for methodology in methodologies
        ]
        if settings[0] is None or not all(settings):
            return None
        tables = _ProjectTables(folder, listed, settings[0], findings)
        equipment, whole = _read_all_equipment(methodologies, tables, findings)
        if whole:
            read_shared_meters(settings[0].shared_meters, equipment[0], findings)
        attachments = Attachments(folder, directory="", findings=findings)
        components: list[Project] = []
        for own_settings, own_equipment in zip(filter(None, settings), equipment, strict=True):
            component = Project(
                name=name,
                folder=folder,
                settings=own_settings,
                methodology=own_equipment.methodology,
                equipment=own_equipment,
                whole=whole,
                attachments=attachments,
                inputs=tables.files,  # the same list, so that the tables read below are added to it
                components=components,
            )
            components.append(component)
        for component in components:
            _read_the_rest(component, tables, findings)
        if whole:
            _check_files(components[0], findings)
        return components[0]
    return None
