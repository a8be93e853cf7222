"""The fonts that ship with the product, and the characters of users' text that they lack."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import fontpkg_sarabun
import pylopdf_fonts_jp

from jcm_report.findings import Findings, Place
from jcm_report.parsing.text import some

_SARABUN = Path(fontpkg_sarabun.ROOT)
_REGULAR = "regular.ttf"
JAPANESE = "japanese.otf"
FONTS = {
    _REGULAR: _SARABUN / "files/Sarabun-Regular.ttf",
    "bold.ttf": _SARABUN / "files/Sarabun-SemiBold.ttf",
    "italic.ttf": _SARABUN / "files/Sarabun-Italic.ttf",
    JAPANESE: pylopdf_fonts_jp.sans_path(),
}

# All but Latin-1, Thai and a few signs, which Sarabun is known to have. Most texts then need no font opened.
_UNUSUAL = re.compile("[^\t\n\r -~\xa0-\xff\u0e01-\u0e3a\u0e3f-\u0e5b–—‘’“”…−≤≥≠∑₂]")
_BLANK_CATEGORIES = ("Cf", "Cc", "Zs", "Zl", "Zp")  # Unicode's formats, controls and separators


@cache
def _characters(font: str) -> frozenset[int]:
    from fontTools.ttLib import TTFont

    with TTFont(FONTS[font], lazy=True) as opened:
        made_up_names = [str(number) for number in range(opened["maxp"].numGlyphs)]
        opened.setGlyphOrder(made_up_names)  # spares reading the outlines
        return frozenset(opened.getBestCmap())


def beyond_sarabun(text: str) -> set[str]:
    return {letter for letter in set(_UNUSUAL.findall(text)) if ord(letter) not in _characters(_REGULAR)}


def unprintable(text: str) -> list[str]:
    return sorted(letter for letter in beyond_sarabun(text) if ord(letter) not in _characters(JAPANESE))


def is_blank(letter: str) -> bool:
    is_variation_selector = "\ufe00" <= letter <= "\ufe0f" or "\U000e0100" <= letter <= "\U000e01ef"
    return is_variation_selector or unicodedata.category(letter) in _BLANK_CATEGORIES


def _unicode_name(letter: str) -> str:
    name = unicodedata.name(letter, "").lower()
    return f"U+{ord(letter):04X} {name}".strip()


def check_glyphs(lines: Iterable[tuple[Place, str]], findings: Findings) -> None:
    """One warning for each file, at the first line that has such a character."""
    first_places: dict[str | None, Place] = {}
    lacking_by_file: dict[str | None, set[str]] = defaultdict(set)
    for place, text in lines:
        lacking = [letter for letter in unprintable(text) if not is_blank(letter)]
        if lacking:
            first_places.setdefault(place.file, place)
            lacking_by_file[place.file].update(lacking)
    for file, place in first_places.items():
        names = [_unicode_name(letter) for letter in sorted(lacking_by_file[file])]
        findings.tell("missing-glyph", place, characters=some(names))
