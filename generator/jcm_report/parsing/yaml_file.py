"""YAML as text with line numbers. Nothing is typed here, so `0123`, `NO` and `02.0` stay as written."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import yaml

from jcm_report.editions import edition_in_force
from jcm_report.findings import NOWHERE, Findings, Place, Refusal, yaml_loader
from jcm_report.parsing import limits
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.text import clean, quote

_IN_CURLY_QUOTES = re.compile("[“”](?P<double>.*)[“”]|[‘’](?P<single>.*)[‘’]")  # as a word processor types them
_CURLY_DOUBLE_QUOTE = re.compile("[“”]")
_TEXT_TAKEN_FOR_COMMENT = re.compile(r" #(?:[0-9].*|[0-9a-fA-F]{6}$)")  # the end of "Line #2", or a colour
_LINE_END = re.compile(r"\r\n?")
_INDENTATION = re.compile(r"(?m)^[ \t\xa0\u3000]+")
# A key with a full-width colon, or with a tab or a full-width space after its colon.
_KEY_WITH_ODD_COLON = re.compile(r"(?m)^([ -]*\w+)(?:：[ \u3000]?|:[\t\u3000])")
_NULLS = ("", "~", "null", "Null", "NULL")
_MERGE_KEY = "<<"
_USUAL_TAB_WIDTH = 4
_TAB_WIDTHS_TRIED_FIRST = (2, 8)


class Map(dict[str, Any]):
    """Values are text, None, `Map` or `Seq`."""

    def __init__(self, place: Place = NOWHERE) -> None:
        super().__init__()
        self.place = place
        self.places: dict[str, Place] = {}

    def put(self, key: str, value: Any, place: Place) -> None:
        self[key] = value
        self.places[key] = place

    def at(self, key: str) -> Place:
        return self.places.get(key, self.place)


class Seq(list[Any]):
    """A list that knows the line of each item."""

    def __init__(self, place: Place = NOWHERE) -> None:
        super().__init__()
        self.place = place
        self.places: list[Place] = []


def copy(value: Any) -> Any:
    if isinstance(value, Map):
        twin = Map(value.place)
        for key, item in value.items():
            twin.put(key, copy(item), value.at(key))
        return twin
    if isinstance(value, Seq):
        items = Seq(value.place)
        items.extend(map(copy, value))
        items.places.extend(value.places)
        return items
    return value


def scalars(value: Any) -> Iterator[str]:
    """Every text in a value, however deep. Keys are left out."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from scalars(value.values())
    elif value is not None:
        for item in value:
            yield from scalars(item)


def _too_deep(place: Place) -> Refusal:
    cause = f"A YAML file may have {limits.YAML_DEPTH} levels, with its aliases written out"
    return Refusal("too-large", place, f"{cause}. Check the brackets and the indentation.")


def _too_many_values(place: Place) -> Refusal:
    cause = f"A YAML file may have {limits.YAML_VALUES:,} values, with its aliases written out"
    return Refusal("too-large", place, f"{cause}. Move long lists to CSV files.")


def _too_much_text(place: Place) -> Refusal:
    cause = f"A YAML file may have {limits.YAML_CHARACTERS:,} characters of text, with its aliases written out"
    return Refusal("too-large", place, f"{cause}. Give a long text once, and refer to it in a few words elsewhere.")


class _Anchored(NamedTuple):
    """What an alias stands for, with what it adds to the document each time that it is used."""

    value: Any
    value_count: int
    characters: int
    height: int


class _DocumentBuilder:
    """Makes values from the parser's events, and refuses a document that grows past the limits."""

    def __init__(self, text: str, file: str, findings: Findings) -> None:
        self.events: Iterator[Any] = yaml.parse(text, yaml_loader())
        self.file = file
        self.findings = findings
        self.lines = text.split("\n")
        self.anchors: dict[str, _Anchored] = {}
        self.value_count = 0
        self.characters = 0  # of keys and values
        self.deepest = 0  # within the value that is being built

    def document(self) -> Any:
        found = None
        for event in self.events:
            if not isinstance(event, yaml.NodeEvent):
                continue
            value = self._value(event, depth=0)
            if value is None:
                continue
            if found is not None:
                raise Refusal("bad-yaml", self._place(event), "A second document starts here. Remove the ---.")
            found = value
        return found

    def _place(self, event: Any) -> Place:
        return Place(self.file, event.start_mark.line + 1)

    def _events_until(self, end: type[yaml.Event]) -> Iterator[Any]:
        for event in self.events:
            if isinstance(event, end):
                return
            yield event

    def _grow(self, event: Any, *, values: int, depth: int) -> None:
        self.value_count += values
        self.deepest = max(self.deepest, depth)
        if depth > limits.YAML_DEPTH:
            raise _too_deep(self._place(event))
        if self.value_count > limits.YAML_VALUES:
            raise _too_many_values(self._place(event))

    def _value(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event, depth)
        count_before = self.value_count
        characters_before = self.characters
        deepest_before = self.deepest
        self.deepest = depth
        self._grow(event, values=1, depth=depth)
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event)
            self.characters += len(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(event, depth)
        else:
            value = self._mapping(event, depth)
        if event.anchor:
            self.anchors[event.anchor] = _Anchored(
                value,
                value_count=self.value_count - count_before,
                characters=self.characters - characters_before,
                height=self.deepest - depth,
            )
        self.deepest = max(deepest_before, self.deepest)
        return value

    def _alias(self, event: Any, depth: int) -> Any:
        if event.anchor not in self.anchors:
            message = f"*{event.anchor} names no earlier &{event.anchor}. If it is text, put it in quotes."
            raise Refusal("bad-yaml", self._place(event), message)
        anchored = self.anchors[event.anchor]
        self._grow(event, values=anchored.value_count, depth=depth + anchored.height)
        self.characters += anchored.characters
        if self.characters > limits.YAML_CHARACTERS and edition_in_force().counts_aliased_text:
            raise _too_much_text(self._place(event))
        return copy(anchored.value)

    def _scalar(self, event: Any) -> str | None:
        text = clean(event.value)
        if event.style:  # in quotes, or a block
            return text or None
        self._note_cut_text(event.end_mark)
        curly = _IN_CURLY_QUOTES.fullmatch(text)
        if curly and not _CURLY_DOUBLE_QUOTE.search(curly["double"] or ""):
            return curly["double"] or curly["single"]
        return None if text in _NULLS else text

    def _note_cut_text(self, end: Any) -> None:
        line = self.lines[min(end.line, len(self.lines) - 1)]
        if cut := _TEXT_TAKEN_FOR_COMMENT.match(line[end.column :]):
            self.findings.tell("text-cut", Place(self.file, end.line + 1), text=quote(cut[0]))

    def _sequence(self, start: Any, depth: int) -> Seq:
        items = Seq(self._place(start))
        for event in self._events_until(yaml.SequenceEndEvent):
            items.places.append(self._place(event))
            items.append(self._value(event, depth + 1))
        return items

    def _mapping(self, start: Any, depth: int) -> Map:
        result = Map(self._place(start))
        merged: list[Any] = []
        for event in self._events_until(yaml.MappingEndEvent):
            place = self._place(event)
            if not isinstance(event, yaml.ScalarEvent):
                raise Refusal("bad-yaml", place, "A key must be plain text. Put text with { or [ in quotes.")
            key = clean(event.value)
            self.characters += len(key)
            value = self._value(next(self.events), depth + 1)
            if key == _MERGE_KEY and isinstance(value, Seq):
                merged.extend(value)
            elif key == _MERGE_KEY and isinstance(value, Map):
                merged.append(value)
            elif key in result:
                first = f"{quote(key)} already stands on line {result.at(key).line}"
                self.findings.error("repeated", place, f"{first}. Keep one of the two.")
            elif start.flow_style and value is None and key[:1].isdigit():
                cause = f"Inside {{ }} a comma ends a value, so {quote(key)} was cut off from its number"
                self.findings.error("bad-yaml", place, f"{cause}. Put the whole number in quotes.")
            else:
                result.put(key, value, place)
        for other in merged:
            if isinstance(other, Map):
                _add_missing_keys(result, other)
        return result


def _add_missing_keys(target: Map, source: Map) -> None:
    for key, value in source.items():
        if key not in target:
            target.put(key, value, source.at(key))


def _spaced(text: str, tab_width: int) -> str:
    """Indentation as it looks: editors and keyboards put in tabs, no-break and full-width spaces."""
    text = text.rstrip("\x1a\x00")  # the end-of-file marks of old programs
    text = _LINE_END.sub("\n", text)
    text = _INDENTATION.sub(lambda found: found[0].replace("\u3000", "  ").expandtabs(tab_width), text)
    text = text.replace("\xa0", " ")
    return _KEY_WITH_ODD_COLON.sub(r"\1: ", text)


def _build(text: str, file: str, findings: Findings) -> Any:
    """Where tabs and spaces are mixed, a tab is as wide as makes the file valid."""
    if "\t" in text:
        for tab_width in _TAB_WIDTHS_TRIED_FIRST:
            on_trial = Findings()
            with suppress(yaml.YAMLError):
                document = _DocumentBuilder(_spaced(text, tab_width), file, on_trial).document()
                findings.extend(on_trial)
                return document
    return _DocumentBuilder(_spaced(text, _USUAL_TAB_WIDTH), file, findings).document()


def _invalid(error: yaml.YAMLError, file: str) -> Refusal:
    cause = "it holds a control character"
    place = Place(file)
    if isinstance(error, yaml.MarkedYAMLError):
        cause = error.problem or cause
        lacks_colon = "simple key" in (error.context or "")  # which the parser notices only on a later line
        mark = error.context_mark if lacks_colon else error.problem_mark
        if mark:
            place = Place(file, mark.line + 1)
    if "nesting" in cause:  # the parser's own limit, met while it looks ahead
        return _too_deep(place)
    cure = "Check the indentation, put a space after each key's colon, and quote text that holds : or #."
    return Refusal("bad-yaml", place, f"This is not valid YAML: {cause}. {cure}")


def read_yaml(data: bytes, file: str, findings: Findings) -> Map:
    text = decode(data, file, setting=None, findings=findings)
    try:
        document = _build(text, file, findings)
    except yaml.YAMLError as error:
        raise _invalid(error, file) from None
    if document is None:
        return Map(Place(file, 1))
    if not isinstance(document, Map):
        raise Refusal("bad-yaml", Place(file, 1), "This file must consist of `key: value` lines.")
    return document
