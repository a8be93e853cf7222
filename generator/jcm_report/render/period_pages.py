"""Renders one period's pages, with its results and its workbook."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from urllib.parse import quote

from jcm_report.engine.combined import CombinedResult, WholePlan
from jcm_report.engine.period import PeriodResult
from jcm_report.engine.steps.origins import ReadingsOrigin
from jcm_report.history.json_text import dump
from jcm_report.history.report import Report
from jcm_report.history.results import results_of
from jcm_report.history.verification import tonnes_side_by_side
from jcm_report.inputs.excerpts import Excerpt, excerpts
from jcm_report.render.anchors import anchored
from jcm_report.render.links import Links
from jcm_report.render.pages import Context, Pages
from jcm_report.render.pdf import Printout
from jcm_report.render.readings_csv import readings_file_name, write_readings
from jcm_report.render.sheets import MonitoringTables
from jcm_report.render.theme import Theme
from jcm_report.render.views.breakdown import BreakdownView
from jcm_report.render.views.changes import ChangesView
from jcm_report.render.views.diagram import DiagramView
from jcm_report.render.views.history import HistoryView
from jcm_report.render.views.hours import HoursView
from jcm_report.render.views.quality import QualityView
from jcm_report.render.views.record import record_view
from jcm_report.render.views.result import ResultView
from jcm_report.render.views.sheets import SheetsView
from jcm_report.render.views.trace import TraceView
from jcm_report.render.views.unfolding import UnfoldingView
from jcm_report.render.views.verification import VerificationView

StartPrinting = Callable[[Iterable[Printout]], None]


def _cited_lines(report: Report) -> dict[str | None, set[int]]:
    """By file."""
    cited = defaultdict[str | None, set[int]](set)
    for step in report.result.calculation.steps:
        if step.place.line:
            cited[step.place.file].add(step.place.line)
        if isinstance(step.origin, ReadingsOrigin):
            cited[step.place.file].add(step.origin.last_line)
    for finding in report.findings:
        if finding.line:
            cited[finding.file].add(finding.line)
    return cited


def _period_excerpts(report: Report) -> dict[str, list[Excerpt]]:
    """Only a readings file is cut down to the lines that are cited."""
    period = report.result.period
    cited = _cited_lines(report)
    return {
        file: excerpts(period.project.folder, file, cited[file] if "/readings/" in file else None)
        for file in period.inputs
    }


def _permalink(theme: Theme, report: Report) -> Context:
    """The address of a sealed revision that the site publishes, and its QR code."""
    period = report.result.period
    base_url = theme.site.settings.base_url
    if not (base_url and report.revision and period.project.settings.publish == "full"):
        return {}
    import segno

    address = f"{base_url}projects/{quote(period.project.name)}/{quote(period.name)}/r{report.revision.number}/"
    code = segno.make(address, error="m", micro=False)
    return {"permalink": address, "qr": code.svg_data_uri(border=2, scale=4)}


def _result_context(theme: Theme, result: PeriodResult) -> Context:
    """What belongs to one methodology."""
    return {
        "project": result.period.project,
        "period": result.period,
        "result": result,
        "calculation": result.calculation,
        "breakdown_view": BreakdownView(theme.wording, result),
    }


def _period_context(theme: Theme, report: Report) -> Context:
    """What all of a period's pages share."""
    result = report.result
    period = result.period
    names = list(period.project.periods)
    position = names.index(period.name)
    return {
        "project": period.project,
        "report": report,
        "result": result,
        "period": period,
        "calculation": result.calculation,
        "digest": report.inputs_digest,
        "changed": report.verification_is_stale,
        "findings": anchored(report.findings),
        "earlier": names[position - 1] if position > 0 else None,
        "later": names[position + 1] if position + 1 < len(names) else None,
        "result_view": ResultView(theme.wording, report),
        "record_view": record_view(report),
        "readings_file": readings_file_name(result),
        **(_result_context(theme, result) if isinstance(result, PeriodResult) else {}),
        "history_view": HistoryView(theme.wording),
        "changes_view": ChangesView(wording=theme.wording, project=period.project, until=period.settings.end),
        **_permalink(theme, report),
    }


def _report_context(theme: Theme, result: PeriodResult, sheets: MonitoringTables) -> Context:
    quality = QualityView(theme.wording, result)
    return {
        **_result_context(theme, result),
        "sheets": sheets,
        "sheets_view": SheetsView(wording=theme.wording, calculation=result.calculation, is_plan=False),
        "diagram_view": DiagramView(wording=theme.wording, sheets=sheets, points=result.points),
        "hours_view": HoursView(theme.wording, result),
        "quality_view": quality,
        "months": quality.months,
        "coverage": quality.coverage,
    }


def _report_page(theme: Theme, report: Report, sheets: list[MonitoringTables]) -> Context:
    components = [
        _report_context(theme, result, own_sheets)
        for result, own_sheets in zip(report.result.components, sheets, strict=True)
    ]
    return components[0] if len(components) == 1 else {"components": components}


def _trace_page(theme: Theme, report: Report) -> Context:
    results = report.result.components
    views = [TraceView(theme.wording, result.calculation, whole=report.result.calculation) for result in results]
    context: Context = {"trace_view": views[0], "used_by": views[0].used_by, "unfolding_view": UnfoldingView(views[0])}
    if isinstance(report.result, CombinedResult):
        context["trace_views"] = views
        context["components"] = [
            {**_result_context(theme, result), "trace_view": view} for result, view in zip(results, views, strict=True)
        ]
    return context


def _verification_page(theme: Theme, report: Report) -> Context | None:
    verification = report.result.period.verification
    if verification is None:
        return None
    view = VerificationView(
        wording=theme.wording,
        result=report.result,
        is_stale=report.verification_is_stale,
        settings=verification.settings,
        all_findings=anchored(report.findings),
    )
    tonnes = tonnes_side_by_side(report.result, verification.settings)
    return {"verification_view": view, "tonnes": tonnes}


def period_pages(
    theme: Theme,
    links: Links,
    report: Report,
    plan: WholePlan,
    *,
    sealed_documents: dict[str, bytes] | None = None,
    start_printing: StartPrinting | None = None,
) -> Pages:
    """`sealed_documents` are a revision's own workbook and PDFs, which are then not made again.

    The printouts come first and go to `start_printing`, since printing takes far longer than all else.
    """
    pages = Pages(theme, replace(links, excerpts=_period_excerpts(report)), **_period_context(theme, report))
    pages.has_own_pdfs = bool(sealed_documents) and not theme.is_translation
    of_trace = _trace_page(theme, report)
    pages.add_pdf("trace", **of_trace)
    if start_printing:  # as a rule, it is the longest
        start_printing(pages.output.printouts.values())

    sheets = [MonitoringTables(result.period.project, result.calculation) for result in report.result.components]
    results = dump(results_of(report)).encode()
    of_report = _report_page(theme, report, sheets)
    of_verification = _verification_page(theme, report)
    pages.add_pdf("report", (("results.json", results),), **of_report)
    if of_verification:
        pages.add_pdf("verification", **of_verification)
    if start_printing:
        start_printing(pages.output.printouts.values())

    pages.add("report", "index.html", **of_report)
    pages.add("trace", **of_trace)
    pages.add("sources")
    if of_verification:
        pages.add("verification", **of_verification)
    if theme.is_translation:
        return pages
    pages.output.files["results.json"] = results
    pages.output.files[readings_file_name(report.result)] = write_readings(report.result)
    if sealed_documents:
        pages.output.files |= sealed_documents
    else:
        from jcm_report.render.workbook.book import write_workbook

        pages.output.files["workbook.xlsx"] = write_workbook(theme, report, sheets, plan)
    return pages
