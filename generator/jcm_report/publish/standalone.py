"""A period's documents in one folder that needs nothing else: the content of an archive and of a shared page."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from jcm_report.audit.revisions import SoundRevision, audit_archives
from jcm_report.engine.combined import WholePlan
from jcm_report.findings import Finding, Findings, from_project
from jcm_report.history.report import Report
from jcm_report.history.reports import ProjectReports, conclude_report, open_period, project_folder
from jcm_report.history.standing import Standing
from jcm_report.inputs.glyphs import JAPANESE
from jcm_report.inputs.project import content_of
from jcm_report.inputs.site import load_site
from jcm_report.product import Printer
from jcm_report.publish.early_printers import EarlyPrinters
from jcm_report.publish.printing import PeriodPrinting
from jcm_report.render.compiled_templates import CompiledTemplates
from jcm_report.render.fonts import fonts_for, licences, without_japanese_face
from jcm_report.render.links import STANDALONE
from jcm_report.render.pages import Output, add_methodology, add_plan
from jcm_report.render.period_pages import period_pages
from jcm_report.render.theme import Theme
from jcm_report.system.cache import open_common_cache


@dataclass(frozen=True, kw_only=True)
class ReadyPeriod:
    """A period that has no error, in a project whose archives have none."""

    reports: ProjectReports
    theme: Theme
    standing: Standing
    calculation_findings: Findings
    report: Report
    plan: WholePlan
    plan_findings: list[Finding]
    sound_revisions: list[SoundRevision]  # of all periods


class Standalone(NamedTuple):
    files: dict[str, bytes]  # by name: all but the PDFs
    printing: PeriodPrinting


def _errors(findings: Findings) -> list[Finding]:
    return [finding for finding in findings if finding.severity == "error"]


def _theme_around(period: Path, findings: Findings) -> Theme:
    """The theme of the content folder that a period lies in, if it lies in one."""
    found = Findings()
    theme = Theme(load_site(content_of(project_folder(period)), found), found)
    findings.extend(from_project(error) for error in _errors(found))
    theme.environment.bytecode_cache = CompiledTemplates(open_common_cache())
    return theme


def get_ready(path: Path, findings: Findings) -> ReadyPeriod | None:
    reports, name = open_period(path)
    theme = _theme_around(path, findings)
    in_archives = Findings()
    sound_revisions = audit_archives(reports.archives.directory, open_common_cache(), in_archives)
    findings.extend(_errors(in_archives))
    result, calculation_findings = reports.calculate(name)
    if result is None or findings.errors:
        findings.extend([*calculation_findings, *_errors(reports.plan.findings)])
        return None
    standing = reports.standing(result)
    report, found = conclude_report(standing, calculation_findings)
    plan, plan_findings = reports.plan_for(result.period.settings)
    findings.extend([*found, *_errors(plan_findings)])
    if report is None or plan is None:
        return None
    return ReadyPeriod(
        reports=reports,
        theme=theme,
        standing=standing,
        calculation_findings=calculation_findings,
        report=report,
        plan=plan,
        plan_findings=list(plan_findings),
        sound_revisions=sound_revisions,
    )


def _render_pages(ready: ReadyPeriod, report: Report, early: EarlyPrinters) -> Output:
    pages = period_pages(ready.theme, STANDALONE, report, ready.plan, start_printing=early.start_on).without_report()
    add_plan(pages, ready.plan, ready.plan_findings)
    methodologies = ready.plan.project.methodologies
    for methodology in methodologies:
        page = STANDALONE.methodology if len(methodologies) == 1 else STANDALONE.page_of(methodology.name)
        add_methodology(pages, methodology, page, users=[])
    return pages.output


def _add_fonts(files: dict[str, bytes]) -> None:
    text = "".join(data.decode(errors="replace") for name, data in files.items() if name.endswith((".html", ".css")))
    fonts = fonts_for(text)
    if JAPANESE not in fonts:
        files |= {name: without_japanese_face(data) for name, data in files.items() if name.endswith(".css")}
    files |= {f"assets/fonts/{name}": data for name, data in (fonts | licences()).items()}


def render_standalone(ready: ReadyPeriod, report: Report, *, asked: Printer | None, early: EarlyPrinters) -> Standalone:
    output = _render_pages(ready, report, early)
    files = output.files | ready.theme.assets
    _add_fonts(files)
    return Standalone(files, PeriodPrinting(output.printouts, asked=asked, early=early))
