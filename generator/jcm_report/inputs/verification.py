"""verification.yaml: what the third-party entity concluded, and what the Joint Committee issued."""

import string
from dataclasses import dataclass
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator, BeforeValidator

from jcm_report.findings import Findings
from jcm_report.inputs.attachments import Attachment, Attachments
from jcm_report.inputs.project import Project, read_settings
from jcm_report.inputs.prose import Prose, read_prose
from jcm_report.parsing.dates import common_era
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import LISTED, Day, Format, Model, Number, Text, Texts, Whole, from_text, validate

_SHORTEST_DIGEST = 12  # characters


def _digest(text: str) -> str:
    digest = text.lower().removeprefix("sha256:").replace(" ", "")
    is_hexadecimal = all(character in string.hexdigits for character in digest)
    if len(digest) < _SHORTEST_DIGEST or not is_hexadecimal:
        cure = f"Copy the one printed on the report, or its first {_SHORTEST_DIGEST} characters or more"
        raise ValueError(f"is not a digest. {cure}")
    return digest


def _block_like(example: str) -> BeforeValidator:
    """For keys that invite a bare number of tonnes."""

    def refuse_text(value: Any) -> Any:
        if isinstance(value, str):
            raise ValueError(f"must be a block, such as {example}")
        return value

    return BeforeValidator(refuse_text)


class Member(Model):
    role: Text
    name: Text | None = None


class SiteVisit(Model):
    date: Day
    until: Day | None = None
    place: Text | None = None
    notes: Text | None = None


class Assessments(Model):
    """The entity's own words on each topic."""

    eligibility: Text | None = None
    implementation: Text | None = None
    calibration: Text | None = None
    data: Text | None = None
    """Data and calculation."""
    double_counting: Text | None = None
    changes: Text | None = None
    """Changes since registration."""


class Request(Model):
    id: Text
    type: Literal["CAR", "CL", "FAR"]
    request: Text
    response: Text | None = None
    status: Literal["open", "closed"]


class Issuance(Model):
    date: Day
    reference: Text | None = None
    tonnes: Number | None = None


class VerificationSettings(Model):
    """verification.yaml"""

    format: Format = 1
    entity: Text
    entity_reference: Text | None = None
    team: Annotated[list[Member], LISTED] = []
    started: Day | None = None
    date: Day | None = None
    """The date of the entity's report."""
    site_visit: SiteVisit | None = None
    assurance: Literal["reasonable", "limited"] | None = None
    opinion: Literal["positive", "qualified", "adverse", "disclaimer"] | None = None
    """Leave out while the verification is under way."""
    statement: Text | None = None
    """The opinion in the entity's own words."""
    inputs_digest: Annotated[str, from_text(_digest)] | None = None
    """The digest printed on the report that the entity verified."""
    assessments: Assessments | None = None
    requests: Annotated[list[Request], LISTED] = []
    documents: Texts = []
    """What the entity reviewed: titles, or files in the project."""
    verified: Annotated[dict[Annotated[Whole, AfterValidator(common_era)], Number], _block_like("{2025: 150}")] = {}
    """Tonnes for each calendar year."""
    allocation: dict[str, Number] = {}
    """Credits for each recipient."""
    issued: Annotated[Issuance, _block_like("{date: 2026-06-30, tonnes: 150}")] | None = None
    signed_report: Text | None = None
    """The entity's own PDF, which is published untouched."""

    @property
    def is_favourable(self) -> bool:
        return self.opinion in ("positive", "qualified")

    @property
    def is_unfavourable(self) -> bool:
        return self.opinion in ("adverse", "disclaimer")

    @property
    def confirms(self) -> bool:
        """Whether it stands for verified tonnes. An issuance does, even where the opinion is not filled in."""
        return self.is_favourable or (self.issued is not None and not self.is_unfavourable)


@dataclass(frozen=True, kw_only=True)
class Verification:
    settings: VerificationSettings
    documents: tuple[Attachment, ...]
    signed_report: Attachment | None
    prose: Prose | None


class EarlierRequest(NamedTuple):
    period: str  # whose verification raised it
    request: Request  # as the latest verification words it


def _read_verification_settings(folder: Folder, period: str, findings: Findings) -> VerificationSettings | None:
    file = f"periods/{period}/verification.yaml"
    with findings.catching():
        if folder.exists(file):
            return validate(VerificationSettings, read_settings(folder, file, findings), findings)
    return None


def read_verification(period: str, attachments: Attachments, findings: Findings) -> Verification | None:
    settings = _read_verification_settings(attachments.folder, period, findings)
    if settings is None:
        return None
    attachments.keep(f"periods/{period}/verification.yaml")
    documents: list[Attachment] = []
    for name in settings.documents:
        documents += attachments.cited(name, settings.at("documents"))
    signed_report = None
    if settings.signed_report:
        signed_report = attachments.one(settings.signed_report, settings.at("signed_report"))
    return Verification(
        settings=settings,
        documents=tuple(documents),
        signed_report=signed_report,
        prose=read_prose("verification.md", attachments, findings),
    )


def _forward_action_requests(folder: Folder, period: str) -> list[Request]:
    unheard = Findings()  # they are told with that period
    settings = _read_verification_settings(folder, period, unheard)
    if settings is None:
        return []
    return [request for request in settings.requests if request.type == "FAR"]


def requests_open_before(project: Project, period: str) -> list[EarlierRequest]:
    periods = list(project.periods)
    if period not in periods:
        return []
    return requests_left_open(project, periods[: periods.index(period)])


def requests_left_open(project: Project, periods: list[str]) -> list[EarlierRequest]:
    """A FAR stays open until a later verification lists it as closed."""
    by_id: dict[str, EarlierRequest] = {}
    for earlier in periods:
        for request in _forward_action_requests(project.folder, earlier):
            key = request.id
            is_new_request = key in by_id and request.status == "open" and by_id[key].request.request != request.request
            if is_new_request:  # that reuses a number
                key = f"{key} {earlier}"
            raised_in = by_id[key].period if key in by_id else earlier
            by_id[key] = EarlierRequest(raised_in, request)
    return [raised for raised in by_id.values() if raised.request.status == "open"]
