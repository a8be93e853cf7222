"""Loads one monitoring period."""

from dataclasses import dataclass
from datetime import date

from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.attachments import Answered, Attachment, Attachments
from jcm_report.inputs.equipment import Row
from jcm_report.inputs.project import Project, read_settings
from jcm_report.inputs.prose import Prose, read_prose
from jcm_report.inputs.readings.files import Readings, read_readings
from jcm_report.inputs.settings import Invoice, PeriodSettings
from jcm_report.inputs.strays import warn_of_strays
from jcm_report.inputs.table_rows import FilledCell
from jcm_report.inputs.values import Given, read_amount
from jcm_report.inputs.verification import Request, Verification, read_verification, read_verification_settings
from jcm_report.methodology.library import DIRECTORY
from jcm_report.parsing import limits
from jcm_report.parsing.dates import DAY, moment
from jcm_report.parsing.folder import sha256
from jcm_report.parsing.schema import validate


@dataclass(frozen=True)
class CrossCheck:
    invoice: Invoice
    rows: list[Row]
    parameter: str
    span: tuple[int, int]
    total: Given
    evidence: tuple[Attachment, ...]


@dataclass(eq=False)
class Period:
    project: Project
    name: str
    settings: PeriodSettings
    readings: Readings
    attachments: Attachments
    cross_checks: list[CrossCheck]
    answers: list[Answered]
    notes: Prose | None
    verification: Verification | None
    earlier_requests: list[tuple[str, Request]]  # open FARs, each with the period that raised it

    @property
    def span(self) -> tuple[int, int]:
        return span_of(self.settings.start, self.settings.end)

    @property
    def inputs(self) -> list[str]:
        """The files that the figures depend on."""
        return [*self.project.inputs, f"periods/{self.name}/period.yaml", *self.readings.files]

    def digests(self, files: list[str]) -> dict[str, str]:
        """Of these files, and of the methodology's if it is the user's own."""
        methodology = self.project.methodology
        own = {f"../../{DIRECTORY}/{name}": sha256(methodology.files[name]) for name in methodology.own}
        return dict(sorted((own | {file: self.project.folder.digest(file) for file in files}).items()))

    @property
    def files(self) -> list[str]:
        """The inputs, with the notes and evidence."""
        return sorted({*self.inputs, *self.project.attachments.files, *self.attachments.files})

    @property
    def inputs_digest(self) -> str:
        """The SHA-256 of the lines that `sha256sum` prints for the inputs."""
        return self.digest_with({})

    def digest_with(self, others: dict[str, str]) -> str:
        """As `inputs_digest`, with the digests of methodology files that are not in the library as the user's own."""
        lines = (f"{digest}  {file}\n" for file, digest in sorted((self.digests(self.inputs) | others).items()))
        return sha256("".join(lines).encode())


def span_of(first: date, last: date) -> tuple[int, int]:
    return moment(first), moment(last) + DAY


def _cross_check(invoice: Invoice, project: Project, period: PeriodSettings, attachments: Attachments) -> CrossCheck:
    equipment = project.equipment
    parameter = equipment.parameter(invoice.parameter, invoice.at("parameter"))
    table = project.methodology.monitored[parameter][0]
    rows = [equipment.find(table, id, invoice.at("id")) for id in invoice.id] or equipment.rows[table]
    entry = FilledCell("total", invoice.total, invoice.at("total"))
    total = read_amount(entry, equipment.unit(rows[0], parameter), "The invoice's total")
    span = span_of(invoice.start or period.start, invoice.end or period.end)
    if total.converted <= 0 or span[0] >= span[1]:
        raise Refusal("bad-value", invoice.at(), "An invoice needs a total above zero, and an end after its start.")
    return CrossCheck(invoice, rows, parameter, span, total, attachments.all(invoice.evidence, invoice.at("evidence")))


def _open_requests(project: Project, name: str) -> list[tuple[str, Request]]:
    """A FAR stays open until a later verification lists it as closed."""
    found: dict[str, tuple[str, Request]] = {}
    names = list(project.periods)
    for earlier in names[: names.index(name)] if name in names else ():
        settings = read_verification_settings(project.folder, earlier, Findings())
        for request in (each for each in (settings.requests if settings else ()) if each.type == "FAR"):
            key = request.id
            if key in found and request.status == "open" and found[key][1].request != request.request:
                key = f"{key} {earlier}"  # a new request that reuses a number
            found[key] = found.get(key, (earlier,))[0], request
    return [(period, request) for period, request in found.values() if request.status == "open"]


def load_period(project: Project, name: str, findings: Findings) -> Period | None:
    directory = f"periods/{name}"
    with findings.catching():
        document = read_settings(project.folder, f"{directory}/period.yaml", findings)
        if (settings := validate(PeriodSettings, document, findings)) is None:
            return None
        if not 0 <= (settings.end - settings.start).days <= 366 * limits.PERIOD_YEARS:
            cause = f"The end must lie on or after the start, and within {limits.PERIOD_YEARS} years of it"
            raise Refusal("bad-value", settings.at("end"), f"{cause}. Correct one of them.")
        attachments, cross_checks = Attachments(project.folder, directory, findings), []
        readings = read_readings(project, directory, settings, attachments, findings)
        for invoice in settings.invoices if project.whole else ():
            with findings.catching():
                cross_checks.append(_cross_check(invoice, project, settings, attachments))
        notes, verification = (
            read_prose("notes.md", attachments, findings),
            read_verification(name, attachments, findings),
        )
        answers, requests = attachments.of_answers(settings.answers), _open_requests(project, name)
        period = Period(
            project, name, settings, readings, attachments, cross_checks, answers, notes, verification, requests
        )
        warn_of_strays(project.folder, directory, project.methodology, period.files, findings)
        return period
    return None
