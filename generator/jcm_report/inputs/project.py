"""What all periods of a project share."""

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from pathlib import Path

from jcm_report.findings import Findings
from jcm_report.inputs.attachments import Answered, Attachment, Attachments
from jcm_report.inputs.changes import RecordedChange
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.meters import (
    Calibration,
    PeriodicalCheck,
)
from jcm_report.inputs.prose import Prose
from jcm_report.inputs.rows import Point
from jcm_report.inputs.settings import PeriodSettings, PlanEntry, ProjectSettings
from jcm_report.inputs.spans import TimeSpan
from jcm_report.inputs.values import Given
from jcm_report.methodology.library import DIRECTORY
from jcm_report.methodology.loaded import Methodology
from jcm_report.methodology.model import Option
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import validate
from jcm_report.parsing.yaml_file import Map, read_yaml

PROJECT_FILE = "project.yaml"


def read_settings(folder: Folder, file: str, findings: Findings) -> Map:
    return read_yaml(folder.read(file, limits.YAML_BYTES), file, findings)


def content_of(project: Path) -> Folder | None:
    """The content folder around a project, if it lies in one."""
    if project.parent.name.lower() != "projects":
        return None
    around = Folder(project.parent.parent)
    # Many people keep all their work in a folder named Projects, so that spelling needs a further sign.
    is_content = project.parent.name == "projects" or around.exists("site.yaml") or around.exists(DIRECTORY)
    return around if is_content else None


@dataclass(eq=False, kw_only=True)
class Project:
    """A project as one of its methodologies sees it. Most projects have only one."""

    name: str
    folder: Folder
    settings: ProjectSettings
    methodology: Methodology
    equipment: Equipment
    whole: bool  # every row of every table could be read
    attachments: Attachments
    inputs: list[str]  # the files that the figures depend on
    components: list["Project"]  # one for each methodology, this one among them; they share `inputs` and `attachments`
    changes: list[RecordedChange] = field(default_factory=list)  # in order of time
    plan: dict[str, PlanEntry] = field(default_factory=dict)
    estimates: dict[Point, Given] = field(default_factory=dict)
    calibrations: list[Calibration] = field(default_factory=list)
    checks: list[PeriodicalCheck] | None = None  # None where the project keeps no such table
    evidence: dict[int, tuple[Attachment, ...]] = field(default_factory=dict)  # by criterion
    answers: list[Answered] = field(default_factory=list)
    description: Prose | None = None

    @property
    def title(self) -> str:
        return self.settings.title or self.name

    @property
    def methodologies(self) -> list[Methodology]:
        return [component.methodology for component in self.components]

    @property
    def table_names(self) -> list[str]:
        return [table for methodology in self.methodologies for table in methodology.tables]

    def during(self, span: TimeSpan) -> "Project":
        """As a period sees it, since a change can give readings another unit."""
        if not any(component.changes for component in self.components):
            return self
        family = [component.equipment.during(span) for component in self.components]
        components: list[Project] = []
        for component, equipment in zip(self.components, family, strict=True):
            equipment.family = family
            components.append(replace(component, equipment=equipment, components=components))
        return components[self.components.index(self)]

    def option(self, parameter: str) -> Option:
        planned = self.plan.get(parameter)
        if planned and planned.option:
            return planned.option
        return self.equipment.definition_of(parameter).option

    @cached_property
    def periods(self) -> dict[str, PeriodSettings | None]:
        """Each period's settings by name, in order of time. Those that cannot be read are None, and come first."""
        names = [name for name in self.folder.names("periods") if self.folder.is_directory(f"periods/{name}")]
        by_name = {name: peek_at_period(self.folder, name) for name in names}

        def start_of(name: str) -> date:
            settings = by_name[name]
            return settings.start if settings else date.min

        return {name: by_name[name] for name in sorted(names, key=start_of)}


def peek_at_period(folder: Folder, name: str) -> PeriodSettings | None:
    unheard = Findings()  # they are told when the period is loaded
    with unheard.catching():
        document = read_settings(folder, f"periods/{name}/period.yaml", unheard)
        return validate(PeriodSettings, document, unheard)
    return None
