"""Words and numbers for a terminal."""

import json
import re
from decimal import Decimal

from jcm_report.parsing.numbers import brief
from jcm_report.parsing.units import is_calendar_year

# All control characters but tab and line feed, and those that turn the direction of text or break a line.
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]")
_BEYOND_ASCII = re.compile(r"[^\x00-\x7e]")
_NUMBER = re.compile(r"-?[0-9]{1,99}(\.[0-9]+)?")  # an archive may hold any text, so the length is bounded
_SIGNIFICANT_DIGITS = 10


def harmless(text: str) -> str:
    """Without the characters by which a file could take over a terminal."""
    return _CONTROL_CHARACTERS.sub("", text)


def harmless_json(text: str, *, only_ascii: bool) -> str:
    """The same data, with those characters escaped."""
    unwanted = _BEYOND_ASCII if only_ascii else _CONTROL_CHARACTERS
    return unwanted.sub(lambda found: json.dumps(found[0]).strip('"'), text)


def with_noun(number: int, noun: str) -> str:
    """Such as "1 page" or "1,200 pages"."""
    ending = "" if number == 1 else "s"
    return f"{number:,} {noun}{ending}"


def names_a_year(text: str | None, unit: str) -> bool:
    """Of a value from results.json."""
    return bool(text and _NUMBER.fullmatch(text) and is_calendar_year(Decimal(text), unit))


def with_unit(text: str | None, unit: str) -> str:
    if text and names_a_year(text, unit):
        return text
    return f"{shown_value(text)} {unit}".rstrip()


def shown_value(text: str | None) -> str:
    """A value from results.json, with a long number cut short."""
    if not text:
        return "none"
    if _NUMBER.fullmatch(text):
        return brief(Decimal(text), _SIGNIFICANT_DIGITS)
    return text
