"""The public Python API: the command line's verbs. Bad input comes back as findings, never as an exception.

Each function imports what it needs when it is called, so that a quick command stays quick.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jcm_report.findings import Finding, Findings
from jcm_report.system.failures import reporting_failures

if TYPE_CHECKING:
    from datetime import date
    from threading import Event

    import pandas as pd

    from jcm_report.archive.revision import Difference
    from jcm_report.audit.verify import Verified
    from jcm_report.authoring.add.adding import AddedFile
    from jcm_report.authoring.add.questions import Asker
    from jcm_report.engine.combined import WholeResult
    from jcm_report.product import Printer
    from jcm_report.publish.deploy.deploying import Deployed
    from jcm_report.publish.seal import Sealed
    from jcm_report.publish.share import Shared
    from jcm_report.publish.site import Built, Progress

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Calculated:
    """`results` is what results.json holds. With an error it has only `format` and `findings`."""

    findings: list[Finding]
    results: dict[str, Any]


@dataclass(frozen=True)
class Created:
    findings: list[Finding]
    folder: Path | None
    methodology_file: Path | None = None  # the participants' own, where the project follows a pattern


@dataclass(frozen=True)
class Added:
    """`files` is empty if nothing was changed."""

    findings: list[Finding]
    files: list[AddedFile]


@dataclass(frozen=True)
class Compared:
    findings: list[Finding]
    difference: Difference | None


def _optional(path: PathLike | None) -> Path | None:
    return None if path is None else Path(path)


def build(
    content: PathLike = "content",
    site: PathLike = "site",
    *,
    pdf: bool = True,
    strict: bool = False,
    jobs: int | None = None,
    cache: bool = True,
    progress: Progress | None = None,
    printer: Printer | None = None,
) -> Built:
    """Write the site. With an error, or with `strict` an open warning, the old site stays as it was."""
    from jcm_report.publish.early_printers import early_printers

    with early_printers(printer, jobs=jobs, wanted=pdf) as early:
        from jcm_report.publish.site import build_site

        return build_site(
            Path(content),
            Path(site),
            pdf=pdf,
            strict=strict,
            jobs=jobs,
            cached=cache,
            progress=progress,
            printer=printer,
            early=early,
        )


def deploy(
    content: PathLike = "content",
    *,
    remote: str = "origin",
    branch: str = "gh-pages",
    alter_revisions: bool = False,
    withdraw_shared: bool = False,
    republish: bool = False,
    pdf: bool = True,
    strict: bool = False,
    jobs: int | None = None,
    cache: bool = True,
    progress: Progress | None = None,
    printer: Printer | None = None,
) -> Deployed:
    """Build the site, and push it to a branch of a remote of the repository that holds the content."""
    from jcm_report.publish.deploy.deploying import DeployRequest, deploy_site

    def build_in(site: Path) -> Built:
        return build(content, site, pdf=pdf, strict=strict, jobs=jobs, cache=cache, progress=progress, printer=printer)

    request = DeployRequest(
        content=Path(content),
        remote=remote,
        branch=branch,
        alter_revisions=alter_revisions,
        withdraw_shared=withdraw_shared,
        republish=republish,
    )
    return deploy_site(request, build_in)


def check(content: PathLike = "content", *, jobs: int | None = None) -> list[Finding]:
    """Every finding of a content folder. Nothing is written."""
    from jcm_report.content.run import check_content

    return check_content(Path(content), jobs)


def calc(period: PathLike) -> Calculated:
    """One period's results."""
    from jcm_report.history.json_text import findings_only
    from jcm_report.history.reports import open_period
    from jcm_report.history.results import results_of

    findings = Findings()
    with reporting_failures(findings):
        reports, name = open_period(Path(period))
        report, found = reports.report(name)
        findings.extend(found)
        if report:
            return Calculated(findings=list(findings), results=results_of(report))
    return Calculated(findings=list(findings), results=findings_only(findings))


def _table_of(period: PathLike, make: Callable[[WholeResult | None], pd.DataFrame]) -> pd.DataFrame:
    from jcm_report.history.reports import open_period

    findings = Findings()
    result = None
    with reporting_failures(findings):
        reports, name = open_period(Path(period))
        report, found = reports.report(name)
        findings.extend(found)
        result = report.result if report else None
    if result is None:  # an empty table adds up to zero, which must not pass unseen
        warnings.warn(f"The table is empty, since there is an error: {next(iter(findings)).message}", stacklevel=3)
    table = make(result)
    table.attrs["findings"] = list(findings)
    return table


def readings(period: PathLike) -> pd.DataFrame:
    """Every reading as it was understood. With an error there is no row; `attrs["findings"]` has the findings."""
    from jcm_report.history.tables import readings_frame

    return _table_of(period, readings_frame)


def steps(period: PathLike) -> pd.DataFrame:
    """Every step of the calculation. With an error there is no row; `attrs["findings"]` has the findings."""
    from jcm_report.history.tables import steps_frame

    return _table_of(period, steps_frame)


def new(methodology: str, folder: PathLike) -> Created:
    """A commented project folder with sample values. `methodology` may also be the pattern solar or chiller."""
    from jcm_report.authoring.new.project import new_project

    findings = Findings()
    with reporting_failures(findings):
        if made := new_project(methodology, Path(folder), findings):
            return Created(findings=list(findings), folder=made.folder, methodology_file=made.methodology_file)
    return Created(findings=list(findings), folder=None)


def new_period(project: PathLike, *, name: str | None = None) -> Created:
    """A project's next period, with blank readings."""
    from jcm_report.authoring.new import period

    findings = Findings()
    folder = None
    with reporting_failures(findings):
        folder = period.new_period(Path(project), name, findings)
    return Created(findings=list(findings), folder=folder)


def add(
    period: PathLike,
    *files: PathLike,
    id: str | None = None,
    columns: Sequence[str] = (),
    unit: str | None = None,
    where: Mapping[str, str | Sequence[str]] | None = None,
    settings: Mapping[str, str] | None = None,
    ask: Asker | None = None,
) -> Added:
    """Copy exports into a period's readings/, and describe them. Without `ask`, an open question is an error."""
    from jcm_report.authoring.add.adding import add_exports
    from jcm_report.authoring.add.questions import Request

    request = Request(
        id=id,
        columns=[columns] if isinstance(columns, str) else list(columns),
        unit=unit,
        where={name: [texts] if isinstance(texts, str) else list(texts) for name, texts in (where or {}).items()},
        settings={key: str(value) for key, value in (settings or {}).items()},
    )
    findings = Findings()
    added = []
    with reporting_failures(findings):
        added = add_exports(Path(period), [Path(file) for file in files], request, asker=ask, findings=findings)
    return Added(findings=list(findings), files=added)


def serve(
    content: PathLike = "content",
    *,
    port: int = 8000,
    pdf: bool = False,
    announce: Callable[[str, Built], None] = lambda address, built: None,
    stop: Event | None = None,
) -> list[Finding]:
    """Preview until interrupted or `stop` is set. `announce` gets the address and the outcome of each build."""
    from jcm_report.authoring.preview import serve_content

    findings = Findings()
    with reporting_failures(findings):
        serve_content(Path(content), port, pdf, announce, stop)
    return list(findings)


def seal(
    period: PathLike, *, reason: str | None = None, key: PathLike | None = None, printer: Printer | None = None
) -> Sealed:
    """Write the period's next archive revision."""
    from jcm_report.publish.early_printers import early_printers

    with early_printers(printer) as early:
        from jcm_report.publish.seal import seal_period

        return seal_period(Path(period), reason=reason, key=_optional(key), printer=printer, early=early)


def verify(archive: PathLike, *, signers: PathLike | None = None, signed_on: date | None = None) -> Verified:
    """Check an archive's checksums and signature, and calculate it again."""
    from jcm_report.audit.verify import verify_archive

    return verify_archive(Path(archive), signers=_optional(signers), signed_on=signed_on)


def diff(before: PathLike, after: PathLike) -> Compared:
    """What changed between two archives, or between one and a period's folder."""
    from jcm_report.history.compare import compare_paths

    findings = Findings()
    difference = None
    with reporting_failures(findings):
        difference = compare_paths(Path(before), Path(after), findings)
    return Compared(findings=list(findings), difference=difference)


def share(period: PathLike, output: PathLike | None = None, *, printer: Printer | None = None) -> Shared:
    """Write one encrypted page, and give its link."""
    from jcm_report.publish.early_printers import early_printers

    with early_printers(printer) as early:
        from jcm_report.publish.share import share_period

        return share_period(Path(period), _optional(output), printer=printer, early=early)
