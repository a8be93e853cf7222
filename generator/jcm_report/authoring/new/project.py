"""A project's folder, with sample values and one sample period."""

from pathlib import Path

from jcm_report.authoring.new.csv_files import calibrations_csv, equipment_csv
from jcm_report.authoring.new.folder import write_new_folder
from jcm_report.authoring.new.period import PeriodDays, period_files
from jcm_report.authoring.new.project_yaml import project_yaml
from jcm_report.authoring.new.samples import example_amounts
from jcm_report.content.folder import methodologies_of
from jcm_report.engine.examples import example_equipment
from jcm_report.findings import NOWHERE, Findings
from jcm_report.inputs.project import content_of
from jcm_report.inputs.site import Site
from jcm_report.methodology.library import library_of
from jcm_report.methodology.model import Methodology
from jcm_report.parsing.folder import absolute
from jcm_report.render.theme import Theme


def new_project(name: str, folder: Path, findings: Findings) -> Path | None:
    """`name` is the methodology's."""
    methodology = _find_methodology(name, folder, findings)
    if methodology is None:
        return None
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
    for path, data in period_files(theme, equipment, days, amounts).items():
        files[f"periods/{days.folder_name}/{path}"] = data
    write_new_folder(folder, files)
    return folder


def _find_methodology(name: str, folder: Path, findings: Findings) -> Methodology | None:
    """The latest version, unless the name carries one, as TH_AM002-01.0 does."""
    library = library_of(content_of(absolute(folder)))
    latest_first = sorted(methodologies_of(library), key=lambda methodology: methodology.name, reverse=True)
    for methodology in latest_first:
        if name.upper() in (methodology.name.upper(), methodology.definition.code.upper()):
            return methodology
    # The library's own search cannot find it either, and words the error with a suggestion.
    findings.extend(library.findings)
    findings.extend(library.find(name, None, NOWHERE, NOWHERE).findings)
    return None
