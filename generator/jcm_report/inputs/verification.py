"""verification.yaml: what the third-party entity concluded, and what the Joint Committee issued."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import AfterValidator

from jcm_report.findings import Findings
from jcm_report.inputs.attachments import Attachment, Attachments
from jcm_report.inputs.project import read_settings
from jcm_report.inputs.prose import Prose, read_prose
from jcm_report.parsing.dates import common_era
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import LISTED, Day, Format, Model, Number, Text, Texts, Whole, from_text, validate


def _digest(text: str) -> str:
    digest = text.lower().removeprefix("sha256:").replace(" ", "")
    if len(digest) < 12 or digest.strip("0123456789abcdef"):
        raise ValueError("is not a digest. Copy the one printed on the report, or its first 12 characters or more")
    return digest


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
    verified: dict[Annotated[Whole, AfterValidator(common_era)], Number] = {}
    """Tonnes for each calendar year."""
    allocation: dict[str, Number] = {}
    """Credits for each recipient."""
    issued: Issuance | None = None
    signed_report: Text | None = None
    """The entity's own PDF, which is published untouched."""


@dataclass(frozen=True)
class Verification:
    settings: VerificationSettings
    documents: tuple[Attachment, ...]
    signed_report: Attachment | None
    prose: Prose | None


def read_verification_settings(folder: Folder, period: str, findings: Findings) -> VerificationSettings | None:
    file = f"periods/{period}/verification.yaml"
    with findings.catching():
        if folder.exists(file):
            return validate(VerificationSettings, read_settings(folder, file, findings), findings)
    return None


def read_verification(period: str, attachments: Attachments, findings: Findings) -> Verification | None:
    if (settings := read_verification_settings(attachments.folder, period, findings)) is None:
        return None
    attachments.files.add(f"periods/{period}/verification.yaml")
    documents = [each for name in settings.documents for each in attachments.cited(name, settings.at("documents"))]
    signed = attachments.one(settings.signed_report, settings.at("signed_report")) if settings.signed_report else None
    return Verification(settings, tuple(documents), signed, read_prose("verification.md", attachments, findings))
