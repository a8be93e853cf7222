"""Loads one monitoring period."""

from dataclasses import dataclass

from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.attachments import Answered, Attachment, Attachments
from jcm_report.inputs.portable_names import check_file_names
from jcm_report.inputs.project import Project, read_settings
from jcm_report.inputs.prose import Prose, read_prose
from jcm_report.inputs.readings.files import Readings, read_readings
from jcm_report.inputs.rows import Row
from jcm_report.inputs.settings import Invoice, PeriodSettings
from jcm_report.inputs.spans import TimeSpan, span_of
from jcm_report.inputs.strays import warn_of_strays
from jcm_report.inputs.table_rows import FilledCell
from jcm_report.inputs.values import Given, read_amount
from jcm_report.inputs.verification import EarlierRequest, Verification, read_verification, requests_open_before
from jcm_report.methodology.library import DIRECTORY
from jcm_report.parsing import limits
from jcm_report.parsing.folder import sha256
from jcm_report.parsing.schema import validate

_DAYS_IN_A_LEAP_YEAR = 366


@dataclass(frozen=True, kw_only=True)
class CrossCheck:
    """An invoice, and the readings that it is compared with."""

    invoice: Invoice
    rows: list[Row]
    parameter: str
    span: TimeSpan
    total: Given
    evidence: tuple[Attachment, ...]


@dataclass(eq=False, kw_only=True)
class Period:
    """A period as one of its project's methodologies sees it."""

    project: Project
    name: str
    settings: PeriodSettings
    readings: Readings
    attachments: Attachments
    cross_checks: list[CrossCheck]
    answers: list[Answered]
    notes: Prose | None
    verification: Verification | None
    earlier_requests: list[EarlierRequest]  # FARs that are still open
    components: list["Period"]  # one for each methodology, this one among them

    @property
    def span(self) -> TimeSpan:
        return span_of(self.settings.start, self.settings.end)

    @property
    def inputs(self) -> list[str]:
        """The files that the figures depend on."""
        return [*self.project.inputs, f"periods/{self.name}/period.yaml", *self.readings.files]

    def digests(self, files: list[str]) -> dict[str, str]:
        """Of these files, and of the methodology's if it is the user's own."""
        digests: dict[str, str] = {}
        for methodology in self.project.methodologies:
            digests |= {f"../../{DIRECTORY}/{name}": sha256(methodology.files[name]) for name in methodology.own}
        for file in files:
            digests[file] = self.project.folder.digest(file)
        return dict(sorted(digests.items()))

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
        return _digest_of_all(self.digests(self.inputs) | others)

    @property
    def digest_as_on_disk(self) -> str:
        """As `inputs_digest`, with each name spelt as this disk has it."""
        folder = self.project.folder
        return _digest_of_all({folder.on_disk(file): digest for file, digest in self.digests(self.inputs).items()})


def _digest_of_all(digests: dict[str, str]) -> str:
    lines = [f"{digest}  {file}\n" for file, digest in sorted(digests.items())]
    return sha256("".join(lines).encode())


def _invoiced_rows(invoice: Invoice, project: Project, parameter: str) -> list[Row]:
    """One invoice may cover the equipment of several methodologies."""
    monitoring = [each.equipment for each in project.components if parameter in each.methodology.monitored]
    rows: dict[str, Row] = {}
    for id in invoice.id:
        owner = next((equipment for equipment in monitoring if equipment.has_point(id, parameter)), project.equipment)
        rows[id] = owner.point(id, parameter, invoice.at("id")).row
    if not invoice.id:
        for equipment in monitoring:
            rows |= {row.id: row for row in equipment.metered(parameter) if row.id not in rows}
    return list(rows.values())


def _checker_of(invoice: Invoice, project: Project) -> Project:
    """The first component that monitors the invoice's parameter compares it, once for all."""
    equipment = project.equipment.family[0].first_to_monitor(invoice.parameter)
    return next(each for each in project.components if each.equipment is equipment)


def _cross_check(invoice: Invoice, project: Project, period: PeriodSettings, attachments: Attachments) -> CrossCheck:
    equipment = project.equipment
    parameter = equipment.parameter(invoice.parameter, invoice.at("parameter"))
    rows = _invoiced_rows(invoice, project, parameter)
    cell = FilledCell("total", invoice.total, invoice.at("total"))
    total = read_amount(cell, wanted=equipment.unit(rows[0], parameter), subject="The invoice's total")
    span = span_of(invoice.start or period.start, invoice.end or period.end)
    if total.converted <= 0 or span.start >= span.end:
        raise Refusal("bad-value", invoice.at(), "An invoice needs a total above zero, and an end after its start.")
    return CrossCheck(
        invoice=invoice,
        rows=rows,
        parameter=parameter,
        span=span,
        total=total,
        evidence=attachments.all(invoice.evidence, invoice.at("evidence")),
    )


def _read_cross_checks(
    project: Project, period: PeriodSettings, attachments: Attachments, findings: Findings
) -> list[CrossCheck]:
    if not project.whole:
        return []  # an invoice may be for a row that could not be read
    cross_checks = []
    for invoice in period.invoices:
        if _checker_of(invoice, project) is not project:
            continue
        with findings.catching():
            cross_checks.append(_cross_check(invoice, project, period, attachments))
    return cross_checks


def _refuse_bad_dates(settings: PeriodSettings) -> None:
    days = (settings.end - settings.start).days
    if not 0 <= days <= limits.PERIOD_YEARS * _DAYS_IN_A_LEAP_YEAR:
        cause = f"The end must lie on or after the start, and within {limits.PERIOD_YEARS} years of it"
        raise Refusal("bad-value", settings.at("end"), f"{cause}. Correct one of them.")


def load_period(project: Project, name: str, findings: Findings) -> Period | None:
    """None where too little could be read to go on. Otherwise the caller must still look for errors."""
    directory = f"periods/{name}"
    with findings.catching():
        document = read_settings(project.folder, f"{directory}/period.yaml", findings)
        settings = validate(PeriodSettings, document, findings)
        if settings is None:
            return None
        _refuse_bad_dates(settings)
        project = project.during(span_of(settings.start, settings.end))
        attachments = Attachments(project.folder, directory, findings)
        readings = read_readings(project, settings, attachments, findings)
        cross_checks = [_read_cross_checks(each, settings, attachments, findings) for each in project.components]
        notes = read_prose("notes.md", attachments, findings)
        verification = read_verification(name, attachments, findings)
        answers = attachments.of_answers(settings.answers)
        earlier_requests = requests_open_before(project, name)
        components: list[Period] = []
        for own_project, own_checks in zip(project.components, cross_checks, strict=True):
            component = Period(
                project=own_project,
                name=name,
                settings=settings,
                attachments=attachments,
                readings=readings.share_of(own_project.equipment),
                cross_checks=own_checks,
                notes=notes,
                verification=verification,
                answers=answers,
                earlier_requests=earlier_requests,
                components=components,
            )
            components.append(component)
        period = components[0]
        warn_of_strays(
            project.folder, directory, tables=project.table_names, files_read=period.files, findings=findings
        )
        check_file_names(project.folder, period.files, findings)
        return period
    return None
