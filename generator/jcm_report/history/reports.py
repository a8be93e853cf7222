"""From a project folder to a period's report: load, calculate, compare with the archives, apply the answers."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from jcm_report.archive.seal import archive_name, archives_of, open_revision
from jcm_report.engine.checks.answers import apply_answers
from jcm_report.engine.examples import run_examples
from jcm_report.engine.period import calculate_period
from jcm_report.engine.plan import Plan, calculate_plan
from jcm_report.findings import Findings, Place, Refusal, from_project
from jcm_report.history import difference
from jcm_report.history.report import Report
from jcm_report.history.verification import check_verification, state_of
from jcm_report.inputs.excerpts import excerpts
from jcm_report.inputs.glyphs import check_glyphs
from jcm_report.inputs.period import load_period
from jcm_report.inputs.project import PROJECT_FILE, Project, content_of, load_project
from jcm_report.methodology.library import Library, library_of
from jcm_report.parsing.folder import Folder, absolute
from jcm_report.parsing.numbers import plain
from jcm_report.parsing.text import some

_PRINTED = (".yaml", ".md")


def _printed_lines(folder: Folder, files: list[str]) -> Iterator[tuple[Place, str]]:
    """The users' text that can reach a PDF. Of a readings file, that is only its name."""
    for file in files:
        yield Place(file), file
        wanted = (
            "/readings/" not in file and "evidence/" not in file and (file in folder.tables or file.endswith(_PRINTED))
        )
        for excerpt in excerpts(folder, file) if wanted and not folder.read(file).isascii() else ():
            yield from (
                (Place(file, line), text) for line, text in excerpt.lines.items() if not text.lstrip().startswith("#")
            )


class ProjectReports:
    """One project folder. Nothing is read until it is asked for."""

    def __init__(self, folder: Folder, name: str, library: Library) -> None:
        self.folder, self.name, self.library = folder, name, library

    @cached_property
    def _loaded(self) -> tuple[Project | None, Findings]:
        findings = Findings()
        project = load_project(self.folder, self.name, self.library, findings)
        if project is None:
            findings.extend(map(from_project, self.library.findings))
        elif project.methodology.own:
            failures = Findings()
            run_examples(project.methodology, failures)
            findings.extend(map(from_project, failures))
        if project and not findings.errors:
            files = sorted({*project.inputs, *project.attachments.files})
            with findings.catching():
                check_glyphs([(Place(PROJECT_FILE), self.name), *_printed_lines(self.folder, files)], findings)
        return project, findings

    @property
    def project(self) -> Project | None:
        return self._loaded[0]

    @cached_property
    def plan(self) -> tuple[Plan | None, Findings]:
        """With the findings about the project as a whole."""
        project, findings = self._loaded[0], Findings(self._loaded[1])
        if project is None:
            return None, findings
        plan = calculate_plan(project, findings) if project.whole else None
        findings = apply_answers(findings, project.answers, must_match=False)
        return None if findings.errors else plan, findings

    def report(self, name: str) -> tuple[Report | None, Findings]:
        project, findings = self._loaded[0], Findings(self._loaded[1])
        with findings.catching():
            period = load_period(project, name, findings) if project else None
            if project and period and project.whole:
                result = calculate_period(period, findings)
                if not findings.errors:
                    return self._complete(Report(result, [], "draft"), findings)
        return None, findings

    def _complete(self, report: Report, findings: Findings) -> tuple[Report | None, Findings]:
        period, project = report.result.period, report.result.period.project
        own = [file for file in period.files if file.startswith("periods/")]
        meters = (
            (meter.readings.series.place(0), meter.name) for point in report.result.points for meter in point.meters
        )
        check_glyphs([*_printed_lines(self.folder, own), *meters], findings)
        check_verification(report.result, findings)
        report = self._with_history(report, findings)
        findings = apply_answers(findings, period.answers, must_match=True)
        findings = apply_answers(findings, project.answers, must_match=False)
        return None if findings.errors else replace(report, findings=list(findings)), findings

    def _with_history(self, report: Report, findings: Findings) -> Report:
        period, calculation, history = report.result.period, report.result.calculation, []
        numbers, unsealed = archives_of(self.folder).get(period.name, []), None
        for number in numbers:
            with open_revision(self.folder, period.name, number) as (bag, record):
                history.append(record.revision)
                same_figure = record.figures.get("ER") == (calculation.totals and plain(calculation.totals.ER.amount))
                if number == numbers[-1] and not (same_figure and record.files == period.digests(period.files)):
                    unsealed = difference.compare(difference.of_bag(bag), difference.of_report(report))
        if unsealed:
            facts = {"files": some(unsealed.files) or "ER", "then": history[-1].claimable, "now": calculation.claimable}
            findings.tell(
                "changed-since-seal", Place(archive_name(period.name, numbers[-1])), revision=numbers[-1], **facts
            )
        state = state_of(report.result, sealed=bool(history), moved_on=unsealed is not None)
        revision = history[-1] if history and not unsealed else None
        return replace(report, state=state, history=history, revision=revision, unsealed=unsealed)


def project_folder(period: Path) -> Path:
    return absolute(period).parent.parent


def open_project(path: Path) -> ProjectReports:
    root = absolute(path)
    return ProjectReports(Folder(root), root.name, library_of(content_of(root)))


def open_period(path: Path) -> tuple[ProjectReports, str]:
    """The project and the name of the period in this folder."""
    path = absolute(path)
    if path.parent.name != "periods" or not path.is_dir():
        inside = sorted(each.parent for each in path.glob("periods/*/period.yaml")) if path.is_dir() else []
        hint = (
            f"Name one of its periods: {some(inside)}." if inside else "Name a folder such as my-project/periods/2025."
        )
        raise Refusal("missing-file", Place(), f"{path} is not a period's folder. {hint}")
    return open_project(project_folder(path)), path.name
