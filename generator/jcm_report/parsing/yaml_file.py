"""YAML as text with line numbers. Nothing is typed here, so `0123`, `NO` and `02.0` stay as written."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import yaml

from jcm_report.findings import NOWHERE, YAML_LOADER, Findings, Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.text import clean, quote

_CURLY = re.compile("[“”](.*)[“”]|[‘’](.*)[‘’]")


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
    if isinstance(value, str):
        yield value
    elif value is not None:
        for item in value.values() if isinstance(value, dict) else value:
            yield from scalars(item)


def _too_large(place: Place) -> Refusal:
    bounds = f"{limits.YAML_DEPTH} levels and {limits.YAML_VALUES:,} values, aliases written out"
    return Refusal("too-large", place, f"A YAML file may have {bounds}. Move long lists to CSV files.")


class _Builder:
    def __init__(self, text: str, file: str, findings: Findings) -> None:
        self.events: Iterator[Any] = yaml.parse(text, YAML_LOADER)
        self.file, self.findings, self.lines = file, findings, text.split("\n")
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.count = self.deepest = 0

    def place(self, event: Any) -> Place:
        return Place(self.file, event.start_mark.line + 1)

    def grow(self, event: Any, values: int, depth: int) -> None:
        self.count += values
        self.deepest = max(self.deepest, depth)
        if depth > limits.YAML_DEPTH or self.count > limits.YAML_VALUES:
            raise _too_large(self.place(event))

    def value(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                message = f"*{event.anchor} names no earlier &{event.anchor}. If it is text, put it in quotes."
                raise Refusal("bad-yaml", self.place(event), message)
            value, size, height = self.anchors[event.anchor]
            self.grow(event, size, depth + height)
            return copy(value)
        before, outer, self.deepest = self.count, self.deepest, depth
        self.grow(event, 1, depth)
        if isinstance(event, yaml.ScalarEvent):
            value = self.scalar(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = Seq(self.place(event))
            while not isinstance(item := next(self.events), yaml.SequenceEndEvent):
                value.places.append(self.place(item))
                value.append(self.value(item, depth + 1))
        else:
            value = self.mapping(event, depth)
        if event.anchor:
            self.anchors[event.anchor] = value, self.count - before, self.deepest - depth
        self.deepest = max(outer, self.deepest)
        return value

    def scalar(self, event: Any) -> str | None:
        text = clean(event.value)
        if event.style:
            return text or None
        rest = self.lines[min(event.end_mark.line, len(self.lines) - 1)][event.end_mark.column :]
        if cut := re.match(r" #(?:[0-9].*|[0-9a-fA-F]{6}$)", rest):
            self.findings.tell("text-cut", Place(self.file, event.end_mark.line + 1), text=quote(cut[0]))
        if (curly := _CURLY.fullmatch(text)) and not re.search("[“”]", curly[1] or ""):
            return curly[1] or curly[2]
        return None if text in ("", "~", "null", "Null", "NULL") else text

    def mapping(self, start: Any, depth: int) -> Map:
        result, merged = Map(self.place(start)), Seq()
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            place = self.place(event)
            if not isinstance(event, yaml.ScalarEvent):
                raise Refusal("bad-yaml", place, "A key must be plain text. Put text with { or [ in quotes.")
            key, value = clean(event.value), self.value(next(self.events), depth + 1)
            if key == "<<" and isinstance(value, Map | Seq):
                merged.extend(value if isinstance(value, Seq) else [value])
            elif key in result:
                first = f"{quote(key)} already stands on line {result.at(key).line}"
                self.findings.error("repeated", place, f"{first}. Keep one of the two.")
            elif start.flow_style and value is None and key[:1].isdigit():
                cause = f"Inside {{ }} a comma ends a value, so {quote(key)} was cut off from its number"
                self.findings.error("bad-yaml", place, f"{cause}. Put the whole number in quotes.")
            else:
                result.put(key, value, place)
        for other in merged:
            for key in [key for key in other if key not in result] if isinstance(other, Map) else ():
                result.put(key, other[key], other.at(key))
        return result

    def document(self) -> Any:
        found = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and (value := self.value(event, 0)) is not None:
                if found is not None:
                    raise Refusal("bad-yaml", self.place(event), "A second document starts here. Remove the ---.")
                found = value
        return found


def _spaced(text: str, tab: int) -> str:
    """Indentation as it looks: editors and keyboards put in tabs, no-break and full-width spaces."""
    text = re.sub(r"\r\n?", "\n", text.rstrip("\x1a\x00"))
    text = re.sub(r"(?m)^[ \t\xa0\u3000]+", lambda m: m[0].replace("\u3000", "  ").expandtabs(tab), text)
    return re.sub(r"(?m)^([ -]*\w+)(?:：[ \u3000]?|:[\t\u3000])", r"\1: ", text.replace("\xa0", " "))


def _build(text: str, file: str, findings: Findings) -> Any:
    """Where tabs and spaces are mixed, a tab is as wide as makes the file valid."""
    for tab in (2, 8) if "\t" in text else ():
        with suppress(yaml.YAMLError):
            document = _Builder(_spaced(text, tab), file, found := Findings()).document()
            findings.extend(found)
            return document
    return _Builder(_spaced(text, 4), file, findings).document()


def read_yaml(data: bytes, file: str, findings: Findings) -> Map:
    try:
        document = _build(decode(data, file, None, findings), file, findings)
    except yaml.YAMLError as problem:
        mark = getattr(problem, "problem_mark", None)
        if "simple key" in (getattr(problem, "context", None) or ""):
            mark = getattr(problem, "context_mark", mark)
        cause = getattr(problem, "problem", None) or "it holds a control character"
        place = Place(file, mark.line + 1 if mark else None)
        if "nesting" in cause:  # the parser's own limit, met while it looks ahead
            raise _too_large(place) from None
        cure = "Check the indentation, put a space after each key's colon, and quote text that holds : or #."
        raise Refusal("bad-yaml", place, f"This is not valid YAML: {cause}. {cure}") from None
    if document is None:
        return Map(Place(file, 1))
    if not isinstance(document, Map):
        raise Refusal("bad-yaml", Place(file, 1), "This file must consist of `key: value` lines.")
    return document
