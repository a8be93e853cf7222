"""The keys of site.yaml, project.yaml and period.yaml."""

import re
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field, WithJsonSchema

from jcm_report.methodology.model import Option, Version
from jcm_report.parsing.dates import DAY
from jcm_report.parsing.schema import LISTED, Day, Format, Model, Number, Percent, Text, Texts, Whole, YesNo, from_text
from jcm_report.parsing.tables.table import FileSettings

MONTH = -1  # as an interval: a calendar month
_SECONDS = {"s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60, "h": 3600, "hr": 3600, "hour": 3600}
_SECONDS |= {"d": DAY, "day": DAY, "week": 7 * DAY}


def _interval(text: str) -> int:
    if found := re.fullmatch(r"([1-9][0-9]{0,4})? ?([a-z]+?)s?", text.lower()):
        if found[2] == "month" and found[1] in (None, "1"):
            return MONTH
        if found[2] in _SECONDS and (seconds := int(found[1] or 1) * _SECONDS[found[2]]) <= 366 * DAY:
            return seconds
    raise ValueError("is not an interval. Write it like 15 min, 1 h, 1 day or 1 month")


def _address(text: str) -> str:
    if not re.fullmatch(r"https?://[^\s\"<>?#]{1,300}", text):
        raise ValueError("is not a web address. Write it like https://example.org/jcm/")
    return text.rstrip("/") + "/"


def _colour(text: str) -> str:
    if not (found := re.fullmatch(r"#?([0-9a-fA-F]{6}|[0-9a-fA-F]{3})", text)):
        raise ValueError('is not a colour. Write it like "#0b5a6b", in quotes')
    return f"#{found[1].lower()}"


_STRING = WithJsonSchema({"type": "string"})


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


class ColumnSettings(Model):
    id: Text | None = None
    """Leave out where the file has an id column."""
    parameter: Text | None = None
    unit: Text | None = None
    meter: Text | None = None
    """Tells apart several meters that feed one unit."""
    multiplier: Annotated[Number, Field(gt=0)] = Decimal(1)
    """Such as a current transformer's ratio."""


class Export(FileSettings):
    """Describes a logger's or utility's export."""

    time: Annotated[Texts, Field(min_length=1, max_length=2)] | None = None
    """The column with the time, or the two with the date and the time."""
    stamp: Literal["start", "end"] | None = None
    """Whether a time is the start or the end of its interval."""
    kind: Literal["amount", "register", "power"] = "amount"
    columns: dict[str, ColumnSettings] = {}
    interval: Annotated[int, from_text(_interval), _STRING] | None = None
    midnight: Literal["same-day", "next-day"] = "next-day"
    """With same-day, the 00:00 that follows 23:45 carries the old date."""
    rollover: Annotated[Number, Field(gt=0)] | None = None
    """The value at which a register returns to zero."""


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
    participants: Texts = []
    publish: Literal["full", "summary", "none"] = "full"
    meter_tolerance: Percent | None = None
    plan: dict[str, PlanEntry] = {}
    structure: Annotated[list[Role], LISTED] = []
    """Who does what in monitoring."""
    eligibility: dict[Whole, Statement] = {}
    """The participants' own statement and evidence for each criterion."""
    readings: Annotated[list[Export], LISTED] = []
    files: Annotated[list[FileSettings], LISTED] = []
    """Settings for equipment, calibration and correction tables."""
    answers: Annotated[list[Answer], LISTED] = []


class PeriodSettings(Model):
    """period.yaml"""

    format: Format = 1
    start: Day
    end: Day
    """The last day, which is included."""
    readings: Annotated[list[Export], LISTED] = []
    answers: Annotated[list[Answer], LISTED] = []
    invoices: Annotated[list[Invoice], LISTED] = []
