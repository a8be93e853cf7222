"""Fits text to the bundled fonts, and the fonts to a text."""

import io
import re
from importlib.metadata import distribution
from pathlib import Path

import fontpkg_sarabun

from jcm_report.inputs.glyphs import FONTS, JAPANESE, beyond_sarabun, is_blank, unprintable

_COPYRIGHT = 0  # the number of that entry among a font's names

BOX = "□"
_NO_BREAK_SPACE = "\xa0"

# The Thai vowel sara am is drawn with the glyphs of two other characters, and a tone mark goes between them.
_NIKHAHIT = "\u0e4d"
_SARA_AA = "\u0e32"
_TONE_MARK_AND_SARA_AM = re.compile("([\u0e48-\u0e4b]?)\u0e33")


def printable(text: str) -> str:
    """With a box for what the fonts lack, so that no font of the build machine gets into a PDF."""
    stand_ins = {ord(letter): _stand_in(letter) for letter in unprintable(text)}
    if stand_ins:
        text = text.translate(stand_ins)
    # Unless sara am is written as its two parts, text copied from a PDF loses one of them.
    return _TONE_MARK_AND_SARA_AM.sub(rf"{_NIKHAHIT}\1{_SARA_AA}", text)


def _stand_in(letter: str) -> str:
    if not is_blank(letter):
        return BOX
    return " " if letter.isspace() else ""


def fonts_for(text: str) -> dict[str, bytes]:
    """Just as much of each font as this text needs. The Japanese one alone has 4.5 MB."""
    letters = "".join(sorted(set(text)))  # a page with images built in has many millions
    return {name: font_subset(name, letters) for name in FONTS} | _licences()


def whole_fonts() -> dict[str, bytes]:
    return {name: path.read_bytes() for name, path in FONTS.items()} | _licences()


def _licences() -> dict[str, bytes]:
    """Each family's own. The Japanese font's lacks the notice of copyright, which stands in the font itself."""
    from fontTools.ttLib import TTFont

    with TTFont(FONTS[JAPANESE], lazy=True) as font:
        notice = font["name"].getDebugName(_COPYRIGHT)
    terms = distribution("pylopdf-fonts-jp").read_text("licenses/LICENSE")
    return {
        "LICENSE.txt": Path(fontpkg_sarabun.ROOT, "LICENSE").read_bytes(),
        "LICENSE-japanese.txt": f"{notice}\n\n{terms}".encode(),
    }


def font_subset(name: str, text: str) -> bytes:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    options = subset.Options(name_IDs=["*"])
    if name == JAPANESE:
        options.layout_features = []
        needed = "".join(beyond_sarabun(text)) + BOX
    else:
        needed = text + _NO_BREAK_SPACE + _NIKHAHIT + _SARA_AA
    subsetter = subset.Subsetter(options)
    subsetter.populate(text=needed)
    output = io.BytesIO()
    with TTFont(FONTS[name], recalcTimestamp=False, recalcBBoxes=False) as font:
        subsetter.subset(font)
        font.save(output)
    return output.getvalue()
