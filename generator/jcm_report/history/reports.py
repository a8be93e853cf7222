"""From a project folder to its plan and its periods' reports: load, calculate, set in history, apply the answers."""

from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from jcm_report.engine.checks.answers import apply_answers
from jcm_report.engine.combined import WholePlan, WholeResult, calculate_whole_period, calculate_whole_plan
from jcm_report.engine.examples import run_examples
from jcm_report.findings import NOWHERE, Findings, Refusal, from_project
from jcm_report.history.archives import ProjectArchives
from jcm_report.history.claimed_days import check_days
from jcm_report.history.deficits import check_deficits
from jcm_report.history.fixed_values import check_fixed_values
from jcm_report.history.printable import check_period_text, check_project_text
from jcm_report.history.report import Report
from jcm_report.history.standing import Standing
from jcm_report.history.verification import check_verification
from jcm_report.inputs.period import load_period
from jcm_report.inputs.project import Project, content_of, peek_at_period
from jcm_report.inputs.project_loading import load_project
from jcm_report.inputs.settings import PeriodSettings
from jcm_report.methodology.library import Library, library_of
from jcm_report.parsing.disk import as_typed, verbatim
from jcm_report.parsing.folder import Folder, absolute, known_name
from jcm_report.parsing.text import some

Made = TypeVar("Made")


class WithFindings(NamedTuple, Generic[Made]):
    made: Made | None
    findings: Findings


def _versions_key(period: PeriodSettings | None) -> str:
    return str(period.version if period else {})


class ProjectReports:
    """One project folder. Nothing is read until it is asked for, and whatever has an error comes back as None."""

    def __init__(self, folder: Folder, name: str, library: Library) -> None:
        self.folder = folder
        self.name = name
        self.library = library
        self.archives = ProjectArchives(folder)
        self._projects: dict[str, WithFindings[Project]] = {}
        self._plans: dict[str, WithFindings[WholePlan]] = {}

    def _load(self, period: PeriodSettings | None) -> WithFindings[Project]:
        findings = Findings()
        project = load_project(self.folder, self.name, self.library, findings, period=period)
        if project is None:
            findings.extend(from_project(finding) for finding in self.library.findings)
            return WithFindings(None, findings)
        for methodology in project.methodologies:
            if methodology.own:
                failures = Findings()
                run_examples(methodology, failures)
                findings.extend(from_project(finding) for finding in failures)
        if not findings.errors:
            check_project_text(project, findings)
        return WithFindings(project, findings)

    def loaded(self, period: PeriodSettings | None) -> WithFindings[Project]:
        """Once for each version of the methodology that a period names."""
        version = _versions_key(period)
        if version not in self._projects:
            self._projects[version] = self._load(period)
        return self._projects[version]

    @property
    def project(self) -> Project | None:
        """It may have errors."""
        return self.loaded(None).made

    @property
    def period_names(self) -> list[str]:
        return [name for name in self.folder.names("periods") if self.folder.is_directory(f"periods/{name}")]

    def _calculate_plan(self, period: PeriodSettings | None) -> WithFindings[WholePlan]:
        project, found = self.loaded(period)
        findings = Findings(found)
        if project is None:
            return WithFindings(None, findings)
        plan = calculate_whole_plan(project, findings) if project.whole else None
        findings = apply_answers(findings, project.answers, must_match=False)
        return WithFindings(None if findings.errors else plan, findings)

    def plan_for(self, period: PeriodSettings | None) -> WithFindings[WholePlan]:
        """Under this period's version of the methodology, with the findings about the project as a whole."""
        version = _versions_key(period)
        if version not in self._plans:
            self._plans[version] = self._calculate_plan(period)
        return self._plans[version]

    @property
    def plan(self) -> WithFindings[WholePlan]:
        return self.plan_for(None)

    def calculate(self, name: str) -> WithFindings[WholeResult]:
        project, found = self.loaded(peek_at_period(self.folder, name))
        findings = Findings(found)
        period = None
        with findings.catching():
            period = load_period(project, name, findings) if project else None
            if period and period.project.whole:
                check_days(period, self.archives, findings)
                result = calculate_whole_period(period, findings)
                if not findings.errors:
                    return WithFindings(result, findings)
        # There will be no report, but no answer must seem lost.
        if period:
            findings = apply_answers(findings, period.answers, must_match=False)
        if project:
            findings = apply_answers(findings, project.answers, must_match=False)
        return WithFindings(None, findings)

    def standing(self, result: WholeResult) -> Standing:
        return Standing(result, self.archives, self.archives.revisions(result.period.name))

    def report(self, name: str) -> WithFindings[Report]:
        result, findings = self.calculate(name)
        if result:
            with findings.catching():
                return conclude_report(self.standing(result), findings)
        return WithFindings(None, findings)


def conclude_report(standing: Standing, calculation_findings: Findings) -> WithFindings[Report]:
    period = standing.period
    findings = Findings(calculation_findings)
    check_period_text(standing.result, findings)
    check_verification(standing, findings)
    standing.tell_of_changes(findings)
    check_deficits(standing, findings)
    check_fixed_values(standing.result, standing.archives, findings)
    findings = apply_answers(findings, period.answers, must_match=True)
    findings = apply_answers(findings, period.project.answers, must_match=False)
    return WithFindings(None if findings.errors else standing.report(list(findings)), findings)


def project_folder(period: Path) -> Path:
    return absolute(period).parent.parent


def open_project(path: Path) -> ProjectReports:
    root = absolute(path)
    return ProjectReports(Folder(root), known_name(root), library_of(content_of(root)))


def open_period(path: Path) -> tuple[ProjectReports, str]:
    """The project and the name of the period in this folder."""
    path = absolute(path)
    if path.parent.name.lower() == "periods" and verbatim(path).is_dir():
        return open_project(project_folder(path)), known_name(path)
    cure = "Name a folder such as my-project/periods/2025."
    if path.is_dir() and (inside := sorted(file.parent for file in path.glob("periods/*/period.yaml"))):
        cure = f"Name one of its periods: {some(inside)}."
    elif path.parent.name == "periods" and path.parent.is_dir():
        cure = f"Check its name, or start the next period: jcm-report new --period {as_typed(project_folder(path))}"
    raise Refusal("missing-file", NOWHERE, f"{path} is not a period's folder. {cure}")
