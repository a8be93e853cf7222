"""What a methodology file holds. docs/own-methodologies.md explains each key."""

import re
from decimal import Decimal
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator, WithJsonSchema

from jcm_report.methodology.expression import Node, Value, parse_formula
from jcm_report.parsing.numbers import brief, parse_number
from jcm_report.parsing.schema import Day, Format, Model, Number, Text, Texts, Whole, YesNo, from_text
from jcm_report.parsing.text import fold_key
from jcm_report.parsing.units import NO_UNIT

DAYS = "days"  # the built-in name for the length of a part of the period, or a row's days in service in it
RESULTS = ("RE", "PE", "ER")

_CODE = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}")  # TH_AM002
_VERSION = re.compile(r"(?:v|ver\.?|version)? ?(?P<major>[0-9]{1,3})(?:[.,](?P<minor>[0-9]{1,3}))?")  # 2, ver. 02.0


def _formula(text: object) -> Node:
    if not isinstance(text, str):
        raise ValueError("must be one line of text. Put it in quotes")
    return parse_formula(text)


def _code(text: str) -> str:
    if not _CODE.fullmatch(text):
        raise ValueError("may hold only letters, digits, _ and -")
    return text


def split_version(name: str) -> tuple[str, str | None]:
    """The code and the version in a name such as TH_AM002-02.0."""
    found = re.fullmatch(r"(?i)(?P<code>.+?)[- ](?P<version>v?[0-9]{1,3}\.[0-9]{1,3})", name)
    return (found["code"], normal_version(found["version"])) if found else (name, None)


def normal_version(text: str) -> str:
    found = _VERSION.fullmatch(text.lower())
    if not found:
        raise ValueError("is not a version. Write it like 02.0")
    major = int(found["major"])
    minor = int(found["minor"] or 0)
    return f"{major:02}.{minor}"


def _option_letter(text: str) -> str:
    """`Option c` gives C."""
    return text.upper().removeprefix("OPTION").strip()


Formula = Annotated[Node, PlainValidator(_formula), WithJsonSchema({"type": ["string", "number"]})]
Code = Annotated[str, from_text(_code)]
Version = Annotated[str, from_text(normal_version), WithJsonSchema({"type": ["string", "number"]})]
Range = Annotated[list[Number], Field(min_length=2, max_length=2)]
Option = Annotated[Literal["A", "B", "C"], from_text(_option_letter)]


class UsualRange(Model):
    """A value outside it gets a warning. One end may be left open."""

    low: Number | None = None
    high: Number | None = None
    when: Formula | None = None
    unit: Text | None = None
    """One of the input's `other_units`, where the range is for values given in that."""
    source: Text | None = None
    """Where the range comes from, or whose judgement it is."""
    if_low: Text | None = None
    """The likely cause of a value below the range."""
    if_high: Text | None = None
    code: Code | None = None
    """Of the warning, in place of the general one."""

    def holds(self, value: Decimal) -> bool:
        return (self.low is None or self.low <= value) and (self.high is None or value <= self.high)

    def advice_for(self, value: Decimal) -> str | None:
        return self.if_low if self.low is not None and value < self.low else self.if_high

    @property
    def bounds(self) -> str:
        if self.low is not None and self.high is not None:
            return f"{brief(self.low)}–{brief(self.high)}"
        if self.low is not None:
            return f"≥ {brief(self.low)}"
        return "" if self.high is None else f"≤ {brief(self.high)}"


def _as_ranges(written: object) -> object:
    """One range needs no list around it, and may be written as `plausible` is."""
    match written:
        case [str(low), str(high)]:
            return [{"low": low, "high": high}]
        case list():
            return written
    return [written]


UsualRanges = Annotated[list[UsualRange], BeforeValidator(_as_ranges), WithJsonSchema({"type": ["array", "object"]})]


class Quantity(Model):
    about: Text
    symbol: Text | None = None
    """As it is typeset, such as T_{s,PJ,i}. By default it is made from the name."""
    unit: Text | None = None
    """Write - for a plain number."""
    section: Text | None = None
    """The section of the methodology document."""
    source: Text | None = None
    """The source that the methodology asks for, or from which it takes a default. Never the participants' word."""
    remark: Text | None = None
    """What else the methodology lays down about it."""

    @property
    def shown_unit(self) -> str:
        return "" if self.unit in (None, NO_UNIT) else str(self.unit)


class Constant(Quantity):
    value: Number


class Input(Quantity):
    type: Literal["number", "whole number", "yes/no", "choice", "text"] = "number"
    choices: Texts = []
    """For a choice, all that is allowed; for text, the usual spellings."""
    plausible: Range | None = None
    usual: UsualRanges = []
    mistaken_units: Texts = []
    """Units in which the value is often found, and then typed without saying so."""
    other_units: dict[str, Range] = {}
    """Units of another kind that are kept as they are, each with its plausible range."""
    pressure: Literal["gauge", "absolute"] | None = None
    prefixes: Texts = []
    """Words that may stand before the number, such as ISO."""
    default: Number | None = None
    otherwise: Formula | None = None
    """The formula that applies where the input is left blank."""
    otherwise_note: Text | None = None
    """Printed among the findings when `otherwise` applies."""
    optional: YesNo = False
    """Rows that leave it blank are passed over by sum(), min() and their kin."""
    needs_source: YesNo = False
    preference: Texts = []
    """The sources that are allowed, the best first. `otherwise` stands for the last."""

    @property
    def is_number(self) -> bool:
        return self.type in ("number", "whole number")


class Monitored(Quantity):
    option: Option = "C"
    method: Text | None = None
    frequency: Text | None = None
    whole_period: YesNo = False
    """Summed over the whole period, not over each of its parts."""
    gapless: YesNo = False
    """Any gap is an error."""
    certified: YesNo = False
    """Its meters need a calibration certificate."""
    capacity: Text | None = None
    """The input that holds the rated power, which readings are checked against."""
    made_from: Text | None = None
    """Another monitored parameter of the table, which is used up only while this one is being made."""
    most_hours_a_day: Number | None = None
    """For what the sun gives: the most hours at its `capacity` that a day can amount to."""
    dark_hours: Range | None = None
    """For what the sun gives: the hours of the clock from which and until which there is none."""
    unit_per: Text | None = None
    """An input; readings are taken in the unit that this input is stated per."""


class Rule(Quantity):
    formula: Formula
    plausible: Range | None = None
    usual: UsualRanges = []
    for_checks: YesNo = False
    """It serves only warnings, so it stands neither in the trace nor among the equations."""
    working: YesNo = False
    """A step on the way to a parameter. It stands in the trace, but not in Table 2."""


class Check(Model):
    test: Formula
    when: Formula | None = None
    severity: Literal["error", "warning", "note"] = "error"
    message: Text
    """{id} and the names that the test uses are filled in."""
    on: Text | None = None
    """The input whose line is reported; by default, the row's."""


class PeriodicalChecks(Model):
    table: Text
    per_year: Text
    """The input that says how many checks are planned each year."""
    maker_only: YesNo = False
    """Only checks by the maker or its agent count."""


class TableDefinition(Model):
    title: Text
    row: Text
    """What one row is called. Child tables name their parent in a column of this name."""
    parent: Text | None = None
    index: Text | None = None
    """The letter under a sum sign."""
    ids: YesNo = True
    dated: YesNo = False
    """Its rows count only on their days in service, so a period is cut at their from and until."""
    fixed_in_advance: YesNo = False
    """Its rows give values that are fixed in advance, so they still count after their until."""
    inputs: dict[str, Input] = {}
    monitored: dict[str, Monitored] = {}
    rules: dict[str, Rule] = {}
    checks: dict[str, Check] = {}

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        return {**self.inputs, **self.monitored, **self.rules}

    @property
    def noun(self) -> str:
        return self.row.replace("_", " ")


def lookup_key(key: Value) -> Value:
    """The form in which keys are compared, so that 55 is 55.0 and Diesel is diesel."""
    if not isinstance(key, str):
        return key
    try:
        return parse_number(key)
    except ValueError:
        return fold_key(key)


class LookupTable(Quantity):
    key: Text
    """The heading over the keys."""
    values: dict[str, Number]

    @cached_property
    def by_key(self) -> dict[Value, Decimal]:
        return {lookup_key(key): value for key, value in self.values.items()}


class Condition(Model):
    table: Text
    about: Text
    test: Formula


class Criterion(Model):
    about: Text
    conditions: Annotated[list[Condition], Field(min_length=1)] = []
    """With none, each project declares whether it meets the criterion."""


class EmissionSource(Model):
    about: Text
    case: Literal["reference", "project"]
    gas: Text = "CO2"
    counted: YesNo = True


class Example(Model):
    start: Day
    end: Day
    constants: dict[str, Number] = {}
    """Values that hold in this example in place of the file's own."""
    tables: dict[str, Any]
    """Each table as a list of rows, as in project.yaml."""
    readings: dict[str, dict[str, Text]]
    """For each monitored parameter and id, the amount over the whole period."""
    expect: dict[str, Text]
    """RE, PE, ER, claimable, eligibility, or id.name."""
    tolerance: Number = Decimal("0.000001")


class Definition(Model):
    """A methodology file for jcm-report."""

    format: Format = 1
    code: Code
    version: Version
    title: Text
    official_title: Text | None = None
    """Word for word as the document has it, where `title` is a short one."""
    summary: Text | None = None
    approved: Text | None = None
    invented: YesNo = False
    pattern: Text | None = None
    """Set by a bundled pattern. Pages then say that the participants entered the code, values and criteria."""
    include: Texts = []
    """Files whose content this one builds on. A key set to null is removed."""
    emission_sources: list[EmissionSource] = []
    terms: dict[str, Text] = {}
    """Each term that the document defines, with its meaning."""
    interpretations: dict[str, Text] = {}
    """How points that the document leaves open were read."""
    constants: dict[str, Constant] = {}
    lookups: dict[str, LookupTable] = {}
    tables: dict[str, TableDefinition]
    totals: dict[str, Rule]
    criteria: dict[Whole, Criterion] = {}
    periodical_checks: PeriodicalChecks | None = None
    examples: dict[str, Example] = {}


def is_for_checks(quantity: Quantity) -> bool:
    return isinstance(quantity, Rule) and quantity.for_checks


def symbol_of(name: str, quantity: Quantity | None = None) -> str:
    """`SP_PJ_sc` is typeset as SP_{PJ,sc}; a name in plain words stays as it is."""
    if quantity and quantity.symbol:
        return quantity.symbol
    base, *subscripts = name.split("_")
    if subscripts and base[0].isupper():
        return base + "_{" + ",".join(subscripts) + "}"
    return name.replace("_", " ")
