"""The fonts that ship with the product, and the characters of users' text that they lack."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import fontpkg_sarabun
import pylopdf_fonts_jp

from jcm_report.findings import Findings, Place
from jcm_report.parsing.text import some

_SARABUN = Path(fontpkg_sarabun.ROOT)


_NOTO = pylopdf_fonts_jp.sans_path()


JAPANESE, LICENCE = "japanese.otf", "LICENSE.txt"


FONTS = {
    "regular.ttf": _SARABUN / "files/Sarabun-Regular.ttf",
    "bold.ttf": _SARABUN / "files/Sarabun-SemiBold.ttf",
    "italic.ttf": _SARABUN / "files/Sarabun-Italic.ttf",
    JAPANESE: _NOTO,
    LICENCE: _SARABUN / "LICENSE",  # the SIL Open Font License, which covers both families
}


_UNUSUAL = re.compile("[^\t\n\r -~\xa0-\xff\u0e01-\u0e3a\u0e3f-\u0e5b–—‘’“”…−≤≥≠∑₂]")


@cache
def _characters(font: str) -> frozenset[int]:
    from fontTools.ttLib import TTFont

    with TTFont(FONTS[font], lazy=True) as opened:
        opened.setGlyphOrder([str(number) for number in range(opened["maxp"].numGlyphs)])  # spares reading the outlines
        return frozenset(opened.getBestCmap())


def beyond_sarabun(text: str) -> set[str]:
    return {letter for letter in set(_UNUSUAL.findall(text)) if ord(letter) not in _characters("regular.ttf")}


def unprintable(text: str) -> list[str]:
    return sorted(letter for letter in beyond_sarabun(text) if ord(letter) not in _characters(JAPANESE))


def is_blank(letter: str) -> bool:
    return unicodedata.category(letter) in ("Cf", "Cc", "Zs", "Zl", "Zp") or "\ufe00" <= letter <= "\ufe0f"


def check_glyphs(lines: Iterable[tuple[Place, str]], findings: Findings) -> None:
    """One warning for each file, at the first line that has such a character."""
    found: dict[str | None, tuple[Place, set[str]]] = {}
    for place, text in lines:
        if lacking := [letter for letter in unprintable(text) if not is_blank(letter)]:
            found.setdefault(place.file, (place, set()))[1].update(lacking)
    for place, letters in found.values():
        names = (f"U+{ord(letter):04X} {unicodedata.name(letter, '').lower()}".strip() for letter in sorted(letters))
        findings.tell("missing-glyph", place, characters=some(names))
