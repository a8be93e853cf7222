"""A project's folder, with sample values and one sample period."""

from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from jcm_report.authoring.new.csv_files import calibrations_csv, equipment_csv
from jcm_report.authoring.new.folder import refuse_unless_new, write_new_folder
from jcm_report.authoring.new.patterns import file_for, pattern_names
from jcm_report.authoring.new.period import PeriodDays, period_files
from jcm_report.authoring.new.project_yaml import project_yaml
from jcm_report.authoring.new.samples import example_amounts
from jcm_report.content.folder import methodologies_of
from jcm_report.engine.examples import example_equipment
from jcm_report.findings import NOWHERE, Findings
from jcm_report.inputs.project import content_of
from jcm_report.inputs.site import Site
from jcm_report.methodology.library import DIRECTORY, Library, library_of
from jcm_report.methodology.loaded import Methodology
from jcm_report.parsing.folder import absolute
from jcm_report.render.theme import Theme
from jcm_report.system.failures import writing
from jcm_report.system.files import making_way, write_new
from jcm_report.system.scratch import remove

_GIT_ATTRIBUTES = b"# Git must not change line endings here: a sealed period would no longer match.\n* -text\n"


class NewProject(NamedTuple):
    folder: Path
    methodology_file: Path | None = None  # the participants' own, where the project follows a pattern


def new_project(name: str, folder: Path, findings: Findings) -> NewProject | None:
    """`name` is a methodology's, or else a pattern's."""
    library = library_of(content_of(absolute(folder)))
    if name.lower() in pattern_names() and not library.versions_of(name):
        return _new_from_pattern(name.lower(), folder, library, findings)
    methodology = _find_methodology(name, library, findings)
    files = _project_files(methodology, findings) if methodology else None
    if files is None:
        return None
    write_new_folder(folder, files)
    return NewProject(folder)


def _new_from_pattern(pattern: str, folder: Path, library: Library, findings: Findings) -> NewProject | None:
    """Only a content folder has room for a methodology, so a folder that lies in none becomes one."""
    refuse_unless_new(folder)
    if content_of(absolute(folder)) is None:
        folder = folder / "projects" / absolute(folder).name
    own = file_for(pattern, library, findings)
    files = _project_files(own.methodology, findings) if own else None
    if own is None or files is None:
        return None
    content = folder.parent.parent if folder.parent.name == "projects" else absolute(folder).parent.parent
    methodology_file = content / DIRECTORY / own.name
    with writing(methodology_file), making_way(methodology_file.parent), ExitStack() as undoing:
        if own.data:
            write_new(methodology_file, own.data)
            undoing.callback(remove, methodology_file)
        write_new_folder(folder, files)
        undoing.pop_all()
    return NewProject(folder, methodology_file)


def _project_files(methodology: Methodology, findings: Findings) -> dict[str, bytes] | None:
    example = next(iter(methodology.definition.examples.values()))
    equipment = example_equipment(methodology, example, findings)
    amounts = example_amounts(equipment, example)
    if findings.errors:
        return None

    theme = Theme(Site(), findings)
    days = PeriodDays(first=example.start, last=example.end)
    # The first table is short, and reads better in project.yaml, with a comment on each key.
    yaml_table, *csv_tables = methodology.tables
    files = {f"{table}.csv": equipment_csv(equipment, table) for table in csv_tables}
    files["project.yaml"] = project_yaml(theme, equipment, yaml_table=yaml_table, amounts=amounts, span=days.span)
    files["calibrations.csv"] = calibrations_csv(methodology, example, amounts)
    files[".gitattributes"] = _GIT_ATTRIBUTES
    for path, data in period_files(theme, equipment, days, amounts).items():
        files[f"periods/{days.folder_name}/{path}"] = data
    return files


def _find_methodology(name: str, library: Library, findings: Findings) -> Methodology | None:
    """The latest version, unless the name carries one, as TH_AM002-01.0 does."""
    latest_first = sorted(methodologies_of(library), key=lambda methodology: methodology.name, reverse=True)
    for methodology in latest_first:
        if name.upper() in (methodology.name.upper(), methodology.definition.code.upper()):
            return methodology
    # The library's own search cannot find it either, and words the error with a suggestion.
    findings.extend(library.findings)
    findings.extend(library.find(name, None, NOWHERE, NOWHERE).findings)
    return None
