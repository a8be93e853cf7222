"""Fits text to the bundled fonts, and the fonts to a text."""

import io
import re
from importlib.metadata import distribution
from pathlib import Path

import fontpkg_sarabun

from jcm_report.inputs.glyphs import FONTS, JAPANESE, beyond_sarabun, is_blank, unprintable

# The Japanese font's licence file lacks this notice. It stands in the font itself, which is slow to open.
_JAPANESE_COPYRIGHT = "© 2014-2021 Adobe (http://www.adobe.com/)."

BOX = "□"
_FIRST_EAST_ASIAN = "\u2e80"  # what lies below, such as Greek letters and arrows, every computer can show
_JAPANESE_FACE = re.compile(rb'@font-face\s*\{[^{}]*"fonts/japanese\.otf"[^{}]*\}\n?')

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
    """For the screen. The Japanese font has 4.5 MB, so it is cut down to this text, or left out."""
    fonts = {name: path.read_bytes() for name, path in FONTS.items() if name != JAPANESE}
    letters = "".join(set(text))  # a page with images built in has many millions
    if max(letters, default="") >= _FIRST_EAST_ASIAN:
        fonts[JAPANESE] = _japanese_subset("".join(beyond_sarabun(letters)) + BOX)
    return fonts


def without_japanese_face(css: bytes) -> bytes:
    return _JAPANESE_FACE.sub(b"", css)


def whole_fonts() -> dict[str, bytes]:
    return {name: path.read_bytes() for name, path in FONTS.items()} | licences()


def licences() -> dict[str, bytes]:
    """Each family's own."""
    terms = distribution("pylopdf-fonts-jp").read_text("licenses/LICENSE")
    return {
        "LICENSE.txt": Path(fontpkg_sarabun.ROOT, "LICENSE").read_bytes(),
        "LICENSE-japanese.txt": f"{_JAPANESE_COPYRIGHT}\n\n{terms}".encode(),
    }


def _japanese_subset(letters: str) -> bytes:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    options = subset.Options(name_IDs=["*"], layout_features=[])
    options.drop_tables += ["GPOS", "GSUB"]  # of the layout features, and slow to read
    subsetter = subset.Subsetter(options)
    subsetter.populate(text=letters)
    output = io.BytesIO()
    with TTFont(FONTS[JAPANESE], recalcTimestamp=False, recalcBBoxes=False) as font:
        subsetter.subset(font)
        font.save(output)
    return output.getvalue()
