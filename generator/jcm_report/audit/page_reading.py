"""Finds in a page's HTML the figures and formulas that a reader sees."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from html import unescape
from html.parser import HTMLParser
from itertools import chain
from typing import NamedTuple

# Text runs on through these, so what stands before one of them touches what stands inside.
_INLINE = {"a", "abbr", "b", "bdi", "bdo", "big", "code", "data", "del", "em", "font", "i", "ins", "mark", "s"}
_INLINE |= {"small", "span", "strong", "sub", "sup", "u", "wbr"}
_VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
_NEVER_SHOWN = {"script", "style", "template"}
_HIDING_STYLE = re.compile(r"(?i)display\s*:\s*none|visibility\s*:\s*hidden")

# A tag as the default theme writes it. Any other markup is left to the standard parser, which is several times slower.
_PLAIN_TAG = re.compile(r'(</[a-z][a-z0-9]*>|<[a-z][a-z0-9]*(?: [a-z][a-z-]*(?:="[^"<>]*")?)*>)')
_PLAIN_ATTRIBUTE = re.compile(r' ([a-z-]+)(="[^"]*")?')
_MAY_HOLD_RAW_TEXT = _NEVER_SHOWN | {
    "title",
    "textarea",
    "xmp",
    "iframe",
    "noembed",
    "noframes",
    "noscript",
    "plaintext",
}
_LONGEST_UNFINISHED = 10_000  # characters of a comment, a script or the like

Attributes = dict[str, str | None]


@dataclass(kw_only=True)
class ShownValue:
    """The text of an element that stands for one step's value."""

    step: str
    text: str = ""


@dataclass(kw_only=True)
class ShownFigure(ShownValue):
    """A marked figure, with the text on both sides of it in its line."""

    machine_value: str | None
    before: str
    after: str = ""


@dataclass
class PageContents:
    figures: list[ShownFigure] = field(default_factory=list)
    unrounded: list[ShownValue] = field(default_factory=list)  # what "Show every digit" reveals
    links: list[ShownValue] = field(default_factory=list)  # to a step, as the operands of a formula are
    formulas: list[ShownValue] = field(default_factory=list)


@dataclass(kw_only=True)
class _OpenElement:
    tag: str
    hidden: bool
    row: str  # the id of the table row that it lies in, or of the step that is unfolded around it
    breaks_line: bool
    shown: ShownValue | None


class _Tag(NamedTuple):
    name: str
    attributes: list[tuple[str, str | None]] | None  # None for an end tag


@lru_cache(maxsize=4096)
def _plain_tag(markup: str) -> _Tag:
    if markup.startswith("</"):
        return _Tag(markup[2:-1], attributes=None)
    found = _PLAIN_ATTRIBUTE.findall(markup)
    attributes = [(name, unescape(value[2:-1]) if value else None) for name, value in found]
    return _Tag(markup[1:-1].partition(" ")[0], attributes)


class _PageReader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.contents = PageContents()
        self._open = [_OpenElement(tag="", hidden=False, row="", breaks_line=True, shown=None)]
        self._line = ""
        self._figures_in_line: list[ShownFigure] = []

    def read(self, html: str) -> None:
        opening, *pieces = _PLAIN_TAG.split(html)
        self.feed(opening)
        tags_and_texts = zip(pieces[::2], pieces[1::2], strict=True)
        for markup, text in tags_and_texts:
            tag = _plain_tag(markup)
            if len(self.rawdata) > _LONGEST_UNFINISHED:  # fed in pieces, it would be searched again for each
                self.feed(markup + text + "".join(chain.from_iterable(tags_and_texts)))
            elif self.rawdata or self.cdata_elem or tag.name in _MAY_HOLD_RAW_TEXT or "<" in text:
                self.feed(markup + text)
            else:
                self._handle_plain(tag, text)
        self.close()

    def _handle_plain(self, tag: _Tag, text: str) -> None:
        if tag.attributes is None:
            self.handle_endtag(tag.name)
        else:
            self.handle_starttag(tag.name, tag.attributes)
        if text:
            self.handle_data(unescape(text))

    def _break_line(self) -> None:
        self._line = ""
        self._figures_in_line = []

    def _start_value(self, tag: str, attributes: Attributes, row: str) -> ShownValue | None:
        step = attributes.get("data-step")
        if tag == "data" and step:
            figure = ShownFigure(step=step, machine_value=attributes.get("value"), before=self._line)
            self.contents.figures.append(figure)
            return figure
        classes = (attributes.get("class") or "").split()
        target = attributes.get("href") or ""
        if "every-digit" in classes:
            values = self.contents.unrounded
        elif "math" in classes:
            values = self.contents.formulas
        elif tag == "a" and target.startswith("#") and "title" in attributes:
            self.contents.links.append(ShownValue(step=target[1:]))
            return self.contents.links[-1]
        else:
            return None
        values.append(ShownValue(step=row))
        return values[-1]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        around = self._open[-1]
        breaks_line = tag not in _INLINE or "every-digit" in (attributes.get("class") or "")
        if breaks_line:
            self._break_line()
        if tag in _VOID:
            return
        hidden = around.hidden or tag in _NEVER_SHOWN or "hidden" in attributes
        hidden = hidden or _HIDING_STYLE.search(attributes.get("style") or "") is not None
        row = (attributes.get("id") or "") if tag == "tr" else around.row
        row = attributes.get("data-working") or row
        shown = None if hidden else self._start_value(tag, attributes, row)
        self._open.append(_OpenElement(tag=tag, hidden=hidden, row=row, breaks_line=breaks_line, shown=shown))

    def handle_endtag(self, tag: str) -> None:
        if self._open[-1].tag != tag and not any(element.tag == tag for element in reversed(self._open)):
            return
        while True:
            element = self._open.pop()
            if isinstance(element.shown, ShownFigure):
                self._figures_in_line.append(element.shown)
            if element.breaks_line:
                self._break_line()
            if element.tag == tag:
                return

    def handle_data(self, data: str) -> None:
        if self._open[-1].hidden:
            return
        self._line += data
        for figure in self._figures_in_line:
            figure.after += data
        for element in self._open:
            if element.shown:
                element.shown.text += data


def read_page(html: bytes) -> PageContents:
    reader = _PageReader()
    reader.read(html.decode(errors="replace"))
    return reader.contents
