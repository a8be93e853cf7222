"""Holds the figures that a page shows against a calculation."""

import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from jcm_report.audit.page_reading import PageContents, ShownFigure
from jcm_report.parsing.numbers import fixed, plain

_NUMBER = re.compile(r"-?[0-9]{1,99}(\.[0-9]{1,99})?")
_LOOKS_LIKE_A_NUMBER = re.compile(r"−?[0-9][0-9,.]*")
_NARROW_OR_INVISIBLE = re.compile("[\xad\u2006-\u200f\u202a-\u202f\u2060-\u2064\ufeff]")
# What a reader would take for part of the figure: "9", "1," or a minus before it, or a line that opens "9 ".
_JOINS_BEFORE = re.compile(r"\d[.,'’]?$|(?<!\w)[-−.]$|^\s*\d{1,3}\s+$")
_JOINS_AFTER = re.compile(r"([.,'’]|[eE][+-]?)?\d[\d,.]*")  # "0", ",000", ".5" or "e3"
_LOOKED_AT = 40  # characters on each side


def _agrees(text: str, value: Decimal | None) -> bool:
    """Whether a printed number is this value, to the places that it shows."""
    shown = text.strip().replace(",", "").replace("−", "-")
    if value is None or not _NUMBER.fullmatch(shown):
        return False
    return Decimal(shown) == fixed(value, len(shown.partition(".")[2]))


def _as_seen(figure: ShownFigure) -> str:
    """With whatever stands so close that it reads as part of the number."""
    before = _JOINS_BEFORE.search(_NARROW_OR_INVISIBLE.sub("", figure.before)[-_LOOKED_AT:])
    after = _JOINS_AFTER.match(_NARROW_OR_INVISIBLE.sub("", figure.after)[:_LOOKED_AT])
    return f"{before[0].lstrip() if before else ''}{figure.text}{after[0] if after else ''}"


def figure_faults(page: str, contents: PageContents, values: Mapping[str, Decimal]) -> Iterator[str]:
    def fault(step: str, text: str | None) -> str:
        return f"{page} shows {text} for {step}, which is not what it comes to"

    for figure in contents.figures:
        value = values.get(figure.step)
        seen = _as_seen(figure)
        if value is None or seen != figure.text or not _agrees(seen, value):
            yield fault(figure.step, seen)
        elif figure.machine_value != plain(value):
            yield fault(figure.step, figure.machine_value)
    operands = [link for link in contents.links if _LOOKS_LIKE_A_NUMBER.fullmatch(link.text)]
    unrounded = [shown for shown in contents.unrounded if shown.step in values and shown.text]
    for shown in (*operands, *unrounded):
        if not _agrees(shown.text, values.get(shown.step)):
            yield fault(shown.step, shown.text)


def unshown_figures(page: str, contents: PageContents, needed: Iterable[str]) -> Iterator[str]:
    for step in sorted(set(needed) - {figure.step for figure in contents.figures}):
        yield f"{page} does not show {step} as a marked figure"
