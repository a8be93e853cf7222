"""Translates what reaches a page as data: the texts of methodologies and users, and the facts of findings.

The engine works in English, once for all languages. Its texts are looked up by their English as they are shown.
"""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from jcm_report.engine.checks.gaps import GAP_CURES
from jcm_report.findings import PLACEHOLDER, fill
from jcm_report.history.fixed_values import CURES
from jcm_report.inputs.attachments import Attachment
from jcm_report.inputs.prose import Prose
from jcm_report.inputs.rows import Row
from jcm_report.inputs.translations import on_one_line
from jcm_report.methodology.model import LookupTable
from jcm_report.render.calendar import Calendar

# What a template reads under one of these names is wording, and never an id or a key.
TEXT_ATTRIBUTES = frozenset(
    {
        "about",
        "answer",
        "approval",
        "approved",
        "assessment",
        "by",
        "comments",
        "duties",
        "entity",
        "footer",
        "frequency",
        "interpretations",
        "location",
        "method",
        "noun",
        "participants",
        "reason",
        "remark",
        "request",
        "response",
        "role",
        "source",
        "statement",
        "summary",
        "title",
    }
)
_TEXTS_OF_ONE_CLASS = {(Row, "name"), (LookupTable, "key"), (Attachment, "label")}

# The English that the checks put into a fact, by the fact's name.
FACT_PHRASES = {
    "advice": ["Check the values and units of {names}."],
    "conditions": ["the declaration `met` under `eligibility`"],
    "cure": [*CURES, *GAP_CURES],
    "files": ["no file, but this release corrects the calculation"],
    "first": ["{value} at {date}", "{value} for {dates}"],
    "id": ["the project"],
    "new": ["no such row"],
    "old": ["no such row"],
    "subject": ["{parameter} of {id}"],
    "under": [" under {code}"],
}
_FACTS_FROM_TEXTS = ("about", "advice")
_FACTS_AS_TYPED = ("id", "period", "sheet", "others", "column", "columns", "meter", "meters", "old", "new")

_DATE = re.compile(r"(?P<year>\d{4})-(?P<month>0[1-9]|1[0-2])(?:-(?P<day>\d\d))?")
_ONLY_DATES = re.compile(rf"(?:{_DATE.pattern}| \d\d:\d\d| – |, |… \(\+\d+\))+")
_CONDITION = re.compile(r"(?P<comma>, )?(?P<about>.+?)(?P<row> \([^()]*\)(?=, |$))")  # Oil-free (C1)


class _Form(NamedTuple):
    """A sentence with placeholders, such as the message of a methodology's check."""

    english: re.Pattern[str]
    translation: str


def _form(english: str, translation: str) -> _Form:
    pattern = ""
    for position, part in enumerate(PLACEHOLDER.split(english)):
        is_placeholder = position % 2 == 1
        if not is_placeholder:
            pattern += re.escape(part)
        elif not part.isidentifier() or f"(?P<{part}>" in pattern:
            pattern += ".*?"
        else:
            pattern += f"(?P<{part}>.*?)"
    return _Form(re.compile(pattern), translation)


class Texts:
    """Leaves all as it is, as English does."""

    def text(self, english: str) -> str:
        return english

    def prose(self, english: Prose) -> Prose:
        return english

    def sentence(self, english: str) -> str:
        """One whose placeholders have been filled already."""
        return english

    def fact(self, name: str, english: str) -> str:
        return english

    def facts(self, english: Mapping[str, str]) -> Mapping[str, str]:
        return {name: self.fact(name, text) for name, text in english.items()}


AS_WRITTEN = Texts()


class TranslatedTexts(Texts):
    """Whatever has no translation stays in English."""

    def __init__(
        self, *, calendar: Calendar, texts: Mapping[str, str], phrases: Mapping[str, str], prose: Mapping[str, Prose]
    ) -> None:
        self._calendar = calendar
        self._texts = texts
        self._phrases = phrases
        self._prose = prose

    def text(self, english: str) -> str:
        return self._texts.get(on_one_line(english), english)

    def prose(self, english: Prose) -> Prose:
        return self._prose.get(english.file, english)

    def attribute(self, owner: object, name: str, value: Any) -> Any:
        """What a template gets where it asks an object for an attribute."""
        if isinstance(value, Prose):
            return self.prose(value)
        is_text = name in TEXT_ATTRIBUTES or (type(owner), name) in _TEXTS_OF_ONE_CLASS
        if name == "terms" and isinstance(value, dict):
            return {self.text(term): self.text(meaning) for term, meaning in value.items()}
        return self._throughout(value) if is_text else value

    def _throughout(self, value: Any) -> Any:
        if type(value) is str:  # Markup has been translated by its view
            return self.text(value)
        if type(value) is list:
            return [self._throughout(item) for item in value]
        if type(value) is dict:
            return {key: self._throughout(item) for key, item in value.items()}
        return value

    @cached_property
    def _forms(self) -> list[_Form]:
        """The longest first, since a short one may fit more than it is meant for."""
        with_placeholders = [english for english in self._texts if PLACEHOLDER.search(english)]
        return [_form(english, self._texts[english]) for english in sorted(with_placeholders, key=len, reverse=True)]

    def _by_form(self, english: str, forms: Iterable[_Form]) -> str | None:
        for form in forms:
            if found := form.english.fullmatch(english):
                return fill(form.translation, self.facts(found.groupdict()))
        return None

    def sentence(self, english: str) -> str:
        line = on_one_line(english)
        before_empty_fact = f"{line} "
        return self._by_form(line, self._forms) or self._by_form(before_empty_fact, self._forms) or self.text(english)

    def fact(self, name: str, english: str) -> str:
        phrases = [phrase for phrase in FACT_PHRASES.get(name, ()) if phrase in self._phrases]
        if translation := self._by_form(english, (_form(phrase, self._phrases[phrase]) for phrase in phrases)):
            return translation
        if name in _FACTS_FROM_TEXTS:
            return self.text(english)
        if name == "conditions":
            return _CONDITION.sub(self._condition, english)
        if name == "year" and english.isdecimal():
            return self._calendar.year(int(english))
        if name not in _FACTS_AS_TYPED and _ONLY_DATES.fullmatch(english):
            return _DATE.sub(self._date, english)
        return english

    def _condition(self, found: re.Match[str]) -> str:
        return (found["comma"] or "") + self.text(found["about"]) + found["row"]

    def _date(self, found: re.Match[str]) -> str:
        try:
            day = date(int(found["year"]), int(found["month"]), int(found["day"] or 1))
        except ValueError:  # a name that only looks like a date
            return found[0]
        return self._calendar.day(day, "day" if found["day"] else "month")
