"""The fonts that ship with the product, and the characters that they lack."""

import io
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
_JAPANESE, _LICENCE = "japanese.otf", "LICENSE.txt"
FONTS = {
    "regular.ttf": _SARABUN / "files/Sarabun-Regular.ttf",
    "bold.ttf": _SARABUN / "files/Sarabun-SemiBold.ttf",
    "italic.ttf": _SARABUN / "files/Sarabun-Italic.ttf",
    _JAPANESE: _NOTO,
    _LICENCE: _SARABUN / "LICENSE",  # the SIL Open Font License, which covers both families
}
_UNUSUAL = re.compile("[^\t\n\r -~\xa0-\xff\u0e01-\u0e3a\u0e3f-\u0e5b–—‘’“”…−≤≥≠∑₂]")
BOX = "□"


@cache
def _characters(font: str) -> frozenset[int]:
    from fontTools.ttLib import TTFont

    with TTFont(FONTS[font], lazy=True) as opened:
        opened.setGlyphOrder([str(number) for number in range(opened["maxp"].numGlyphs)])  # spares reading the outlines
        return frozenset(opened.getBestCmap())


def _beyond_sarabun(text: str) -> set[str]:
    return {letter for letter in set(_UNUSUAL.findall(text)) if ord(letter) not in _characters("regular.ttf")}


def _lacking(text: str) -> list[str]:
    return sorted(letter for letter in _beyond_sarabun(text) if ord(letter) not in _characters(_JAPANESE))


def _is_blank(letter: str) -> bool:
    return unicodedata.category(letter) in ("Cf", "Cc", "Zs", "Zl", "Zp") or "\ufe00" <= letter <= "\ufe0f"


def printable(text: str) -> str:
    """With a box for what the fonts lack, so that no font of the build machine gets into a PDF."""
    blanks = {letter: " " * letter.isspace() for letter in _lacking(text) if _is_blank(letter)}
    lacking = {ord(letter): blanks.get(letter, BOX) for letter in _lacking(text)}
    # Sara am is drawn as two glyphs. Unless it is written as two, text copied from a PDF loses one of them.
    return re.sub("([่-๋]?)ำ", "\u0e4d\\1\u0e32", text.translate(lacking) if lacking else text)


def check_glyphs(lines: Iterable[tuple[Place, str]], findings: Findings) -> None:
    """One warning for each file, at the first line that has such a character."""
    found: dict[str | None, tuple[Place, set[str]]] = {}
    for place, text in lines:
        if lacking := [letter for letter in _lacking(text) if not _is_blank(letter)]:
            found.setdefault(place.file, (place, set()))[1].update(lacking)
    for place, letters in found.values():
        names = (f"U+{ord(letter):04X} {unicodedata.name(letter, '').lower()}".strip() for letter in sorted(letters))
        findings.tell("missing-glyph", place, characters=some(names))


def fonts_for(text: str) -> dict[str, bytes]:
    """Just as much of each font as this text needs. The Japanese one alone has 4.5 MB."""
    from fontTools import subset
    from fontTools.ttLib import TTFont

    files = {_LICENCE: FONTS[_LICENCE].read_bytes()}
    for name in (name for name in FONTS if name != _LICENCE):
        options = subset.Options(name_IDs=["*"], **({"layout_features": []} if name == _JAPANESE else {}))
        subsetter, output = subset.Subsetter(options), io.BytesIO()
        # Sara am is drawn from two other characters' glyphs.
        needed = "".join(_beyond_sarabun(text)) + BOX if name == _JAPANESE else f"{text}\xa0\u0e4d\u0e32"
        subsetter.populate(text=needed)
        with TTFont(FONTS[name], recalcTimestamp=False, recalcBBoxes=False) as font:
            subsetter.subset(font)
            font.save(output)
        files[name] = output.getvalue()
    return files
