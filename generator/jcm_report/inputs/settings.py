"""The keys of site.yaml, project.yaml and period.yaml."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema, model_validator

from jcm_report.inputs.readings.stamped.description import Export, Zone
from jcm_report.methodology.model import Option, Version, normal_version, split_version
from jcm_report.parsing.schema import LISTED, Day, Format, Model, Percent, Text, Texts, Whole, YesNo, from_text
from jcm_report.parsing.tables.table import FileSettings

ENGLISH = "en"
BUNDLED_LANGUAGES = ("th", "ja")
_LEGAL_FORM_ALONE = re.compile(r"(?i)(?:Ltd|Limited|Inc|LLC|LLP|Plc|PCL|Corp|K\.K|S\.A)\.?(?: *[(（].*)?")


def _address(text: str) -> str:
    if not re.fullmatch(r"https?://[^\s\"<>?#]{1,300}", text):
        raise ValueError("is not a web address. Write it like https://example.org/jcm/")
    return text.rstrip("/") + "/"


def _whole_names(names: list[str]) -> list[str]:
    """Inside [ ], YAML cuts "Example Co., Ltd." in two at its comma."""
    whole: list[str] = []
    for name in names:
        if whole and _LEGAL_FORM_ALONE.fullmatch(name):
            whole[-1] += f", {name}"
        else:
            whole.append(name)
    return whole


def _colour(text: str) -> str:
    found = re.fullmatch(r"#?(?P<digits>[0-9a-fA-F]{6}|[0-9a-fA-F]{3})", text)
    if not found:
        raise ValueError('is not a colour. Write it like "#0b5a6b", in quotes')
    return "#" + found["digits"].lower()


def _languages(written: object) -> list[str]:
    """English is the record, so a site that has languages has it too."""
    codes = []
    for item in written if isinstance(written, list) else str(written).split(","):
        found = re.fullmatch(r"(?P<language>[A-Za-z]{2,3})(?P<variant>-[A-Za-z0-9]{2,8})?", str(item).strip())
        if not found:
            raise ValueError("is not a list of language codes. Write it like [en, th, ja]")
        codes.append(found["language"].lower() + (found["variant"] or ""))
    return list(dict.fromkeys([*codes, ENGLISH])) if codes else []


_STRING = WithJsonSchema({"type": "string"})


def _version_of(name: object) -> tuple[str, str]:
    if not isinstance(name, str):
        raise ValueError("is not a version. Write it like 01.0 or TH_AM002-01.0")
    with suppress(ValueError):
        return "", normal_version(name)
    code, version = split_version(name)
    return code, version or normal_version(name)  # which says what is wrong with it


def _versions(written: object) -> dict[str, str]:
    """By the methodology's code, or "" where none is named. It may be one name, a list, or a block of codes."""
    if isinstance(written, dict):
        return {code: _version_of(version)[1] for code, version in written.items()}
    return dict(map(_version_of, written if isinstance(written, list) else [written]))


_ANY_SHAPE = WithJsonSchema({"type": ["string", "number", "array", "object"]})


class SiteSettings(Model):
    """site.yaml"""

    format: Format = 1
    title: Text | None = None
    base_url: Annotated[str, from_text(_address), _STRING] | None = None
    """Where the site is published. Sealed PDFs print their link from it."""
    theme: Text | None = None
    """A folder within the content folder, whose files replace those of the default theme."""
    logo: Text | None = None
    """A PNG, JPEG or SVG file within the content folder."""
    colour: Annotated[str, from_text(_colour), _STRING] | None = None
    footer: Text | None = None
    languages: Annotated[list[str], BeforeValidator(_languages), WithJsonSchema({"type": ["array", "string"]})] = []
    """Such as [en, th, ja]. The first lies at the site's top, and each other in a folder of its code."""


class PlanEntry(Model):
    """The Monitoring Plan Sheet's columns for one parameter."""

    option: Option | None = None
    source: Text | None = None
    method: Text | None = None
    frequency: Text | None = None
    comments: Text | None = None
    estimate: Any = None
    """For each id, the amount in a year of 365 days."""


class Role(Model):
    role: Text
    duties: Text


class Statement(Model):
    met: YesNo | None = None
    """For a criterion that the methodology leaves to a declaration."""
    statement: Text | None = None
    evidence: Texts = []


class Answer(Model):
    """Answers the warnings with this code; id, parameter and month narrow it."""

    code: Text
    id: Text | None = None
    parameter: Text | None = None
    month: Text | None = None
    answer: Text
    evidence: Texts = []


class Invoice(Model):
    """A total from another source, which the meters are compared with."""

    parameter: Text
    id: Texts = []
    """By default, all rows that have the parameter."""
    start: Day | None = None
    end: Day | None = None
    total: Text
    """With its unit."""
    tolerance: Percent = Decimal(2)
    evidence: Texts = []


class CreditingPeriod(Model):
    start: Day
    end: Day
    """The last day, which is included."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end < self.start:
            raise ValueError("ends before it starts. Correct one of its dates")
        return self


class SharedMeterEntry(Model):
    """One meter for several units. Readings, calibrations, corrections, invoices and estimates use its id."""

    id: Text
    name: Text | None = None
    parameter: Text | None = None
    """Needed only where the units have several."""
    feeds: Annotated[Texts, Field(min_length=1)]
    first_day: Day | None = Field(default=None, alias="from")
    until: Day | None = None
    """The last day on which it feeds them."""


class ChangeEntry(Model):
    """Something that has changed since registration."""

    date: Day
    """The first day on which it holds."""
    id: Text | None = None
    table: Text | None = None
    """Needed only where the id stands in two tables."""
    set: Annotated[Any, WithJsonSchema({"type": "object"})] = None
    """The row's inputs that take a new value. Without it, the change is only listed."""
    reason: Text
    approval: Text | None = None
    """The reference of the decision that approved it."""
    evidence: Texts = []


class ProjectSettings(Model):
    """project.yaml"""

    format: Format = 1
    title: Text | None = None
    reference: Text | None = None
    """The JCM reference number."""
    location: Text | None = None
    example: YesNo = False
    """Marks every page as invented."""
    methodology: Text
    version: Version | None = None
    participants: Annotated[Texts, AfterValidator(_whole_names)] = []
    registered: Day | None = None
    operating_from: Day | None = None
    """No period may start before this day."""
    crediting_period: CreditingPeriod | None = None
    """Every period must lie within it."""
    changes: Annotated[list[ChangeEntry], LISTED] = []
    """Each cuts a period at its date. Earlier time is untouched."""
    timezone: Zone | None = None
    """The factory's clock, such as Asia/Bangkok. Stamps with a zone, and Unix times, are converted to it."""
    publish: Literal["full", "summary", "none"] = "full"
    meter_tolerance: Percent | None = None
    shared_meters: Annotated[list[SharedMeterEntry], LISTED] = []
    plan: dict[str, PlanEntry] = {}
    structure: Annotated[list[Role], LISTED] = []
    """Who does what in monitoring."""
    eligibility: dict[Whole, Statement] = {}
    """The participants' own statement and evidence for each criterion."""
    readings: Annotated[list[Export], LISTED] = []
    files: Annotated[list[FileSettings], LISTED] = []
    """Settings for equipment, calibration and correction tables."""
    answers: Annotated[list[Answer], LISTED] = []


class Signatory(Model):
    """Who prepared or approved a report, and when."""

    by: Text
    role: Text | None = None
    date: Day | None = None


class PeriodSettings(Model):
    """period.yaml"""

    format: Format = 1
    start: Day
    end: Day
    """The last day, which is included."""
    version: Annotated[dict[str, str], BeforeValidator(_versions), _ANY_SHAPE] = {}
    """Of the methodology, where this period is under another than the project: 01.0, or TH_AM002-01.0."""
    readings: Annotated[list[Export], LISTED] = []
    answers: Annotated[list[Answer], LISTED] = []
    invoices: Annotated[list[Invoice], LISTED] = []
    prepared: Signatory | None = None
    approved: Signatory | None = None
