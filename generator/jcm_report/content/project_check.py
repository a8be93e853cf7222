"""The findings of one project: those of each period, of its archives, and of the whole."""

from dataclasses import dataclass, field, replace

from jcm_report.audit.revisions import SoundRevision, audit_archives
from jcm_report.engine.checks.answers import apply_answers, must_fit_here, tell_unmatched
from jcm_report.findings import Finding, Findings, Place, fails
from jcm_report.history.claimed_days import check_records_apart
from jcm_report.history.report import Report
from jcm_report.history.reports import ProjectReports
from jcm_report.history.same_readings import PeriodRuns, across_periods, runs_of_period
from jcm_report.system.cache import Cache

# A period's pages would take the place of these in the project's part of the site.
_SITE_NAMES = ("files", "index.html", "eligibility.html", "eligibility.pdf", "plan.html", "plan.pdf", "sources.html")


@dataclass(kw_only=True)
class CheckedPeriod:
    findings: list[Finding]
    report: Report | None

    @property
    def runs(self) -> list[PeriodRuns]:
        return [runs_of_period(self.report.result)] if self.report else []


@dataclass(kw_only=True)
class CheckedArchives:
    findings: list[Finding]
    sound: list[SoundRevision]


@dataclass(kw_only=True)
class CheckedProject:
    findings: list[Finding] = field(default_factory=list)
    runs: list[PeriodRuns] = field(default_factory=list)  # to compare its readings with other projects'
    texts: set[str] | None = None  # that a translation could be for; None where they are not known


def what_it_says(finding: Finding) -> tuple[str, Place, str]:
    """The same for a finding that several periods share."""
    return finding.code, finding.place, finding.message


def check_period(reports: ProjectReports, name: str) -> CheckedPeriod:
    report, findings = reports.report(name)
    if report and report.result.period.settings.version:  # the plan under that version is not otherwise checked
        of_its_plan = reports.plan_for(report.result.period.settings).findings
        findings.extend(finding for finding in of_its_plan if finding.severity == "error")
    if name.lower() in _SITE_NAMES:
        findings.error("bad-value", Place(f"periods/{name}"), "The site uses this name itself. Rename the folder.")
    return CheckedPeriod(findings=[replace(finding, period=name) for finding in findings], report=report)


def check_archives(reports: ProjectReports, cache: Cache) -> CheckedArchives:
    findings = Findings()
    sound = audit_archives(reports.archives.directory, cache, findings)
    return CheckedArchives(findings=list(findings), sound=sound)


def _tell_of_unused_answers(reports: ProjectReports, everything: list[Finding], findings: Findings) -> None:
    """An answer in project.yaml need only fit a warning of one period."""
    if reports.project is None or fails(everything):
        return
    used = {finding.answer for finding in everything}
    for answer, _ in reports.project.answers:
        if answer.answer not in used and must_fit_here(answer):
            tell_unmatched(answer, everything, findings)


def check_whole(
    reports: ProjectReports, *, in_periods: list[Finding], in_archives: list[Finding], runs: list[PeriodRuns]
) -> list[Finding]:
    """What the periods have said already is not said again."""
    own = Findings([*reports.plan.findings, *in_archives])
    if not fails(in_archives):
        check_records_apart(reports.archives, own)
    if reports.project:
        own = apply_answers(own, reports.project.answers, must_match=False)
    own.extend(across_periods(runs))
    said = {what_it_says(finding) for finding in in_periods}
    findings = Findings(finding for finding in own if what_it_says(finding) not in said)
    _tell_of_unused_answers(reports, [*own, *in_periods], findings)
    return list(findings)


def check_project(reports: ProjectReports, audit_cache: Cache) -> CheckedProject:
    refused = Findings()
    findings: list[Finding] = []
    runs: list[PeriodRuns] = []
    with refused.catching():
        for name in reports.period_names:
            period = check_period(reports, name)
            findings += period.findings
            runs += period.runs
            del period  # so that only one period's readings are held at a time
        archives = check_archives(reports, audit_cache)
        findings += check_whole(reports, in_periods=findings, in_archives=archives.findings, runs=runs)
    findings = [replace(finding, project=reports.name) for finding in (*findings, *refused)]
    return CheckedProject(findings=findings, runs=runs)
