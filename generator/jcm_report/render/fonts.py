"""Fits text to the bundled fonts, and the fonts to a text."""

import io
import re

from jcm_report.inputs.glyphs import FONTS, JAPANESE, LICENCE, beyond_sarabun, is_blank, unprintable

BOX = "□"


def printable(text: str) -> str:
    """With a box for what the fonts lack, so that no font of the build machine gets into a PDF."""
    blanks = {letter: " " * letter.isspace() for letter in unprintable(text) if is_blank(letter)}
    lacking = {ord(letter): blanks.get(letter, BOX) for letter in unprintable(text)}
    # Sara am is drawn as two glyphs. Unless it is written as two, text copied from a PDF loses one of them.
    return re.sub("([่-๋]?)ำ", "\u0e4d\\1\u0e32", text.translate(lacking) if lacking else text)


def fonts_for(text: str) -> dict[str, bytes]:
    """Just as much of each font as this text needs. The Japanese one alone has 4.5 MB."""
    from fontTools import subset
    from fontTools.ttLib import TTFont

    files = {LICENCE: FONTS[LICENCE].read_bytes()}
    for name in (name for name in FONTS if name != LICENCE):
        options = subset.Options(name_IDs=["*"], **({"layout_features": []} if name == JAPANESE else {}))
        subsetter, output = subset.Subsetter(options), io.BytesIO()
        # Sara am is drawn from two other characters' glyphs.
        needed = "".join(beyond_sarabun(text)) + BOX if name == JAPANESE else f"{text}\xa0\u0e4d\u0e32"
        subsetter.populate(text=needed)
        with TTFont(FONTS[name], recalcTimestamp=False, recalcBBoxes=False) as font:
            subsetter.subset(font)
            font.save(output)
        files[name] = output.getvalue()
    return files
