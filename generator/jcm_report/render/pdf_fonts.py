"""Makes the Japanese font fit for PDFs: numbered as WeasyPrint expects, and with a bold."""

import struct
from functools import cache
from typing import Any

from jcm_report.inputs.glyphs import FONTS, JAPANESE

# Of the Japanese font, whose version is pinned. Its reader in fontTools is slow to import.
_CHARSET_OFFSET = 140_631  # bytes into the file
_GLYPHS = 17_936

_CHARSET_OF_RANGES = 2  # a format of the CFF specification, section 13

# Only a face of its own tells bold text from the rest.
BOLD_JAPANESE_FACE = '@font-face { font-family: "Report Japanese"; font-weight: bold; src: url("fonts/japanese.otf") }'
_BOLD_JAPANESE = b"+Report-Japanese-Bold"
_BOLD_STROKE = 0.03  # of the font's size

# Operators of ISO 32000-1, sections 8.4, 8.6.8 and 9.3.
_SAVE_STATE = b"q"
_RESTORE_STATE = b"Q"
_BEGIN_TEXT = b"BT"
_END_TEXT = b"ET"
_SET_FONT = b" Tf"
_SET_FILL = (b" rg", b" cs", b" scn")  # in capitals, each sets the stroke
_FILL_ONLY = b"0 Tr"
_FILL_AND_STROKE = b"2 Tr"
_ROUND_JOINS = b"1 j"


@cache
def font_for_pdf(name: str) -> bytes:
    data = FONTS[name].read_bytes()
    return _renumbered(data) if name == JAPANESE else data


def _renumbered(data: bytes) -> bytes:
    """Give each glyph its own number as its CID.

    WeasyPrint writes glyph numbers where a PDF wants CIDs, and in this font they differ. The new charset is a single
    range, and is written over the start of the old one, which spares compiling 18,000 outlines again. The checksums
    stay as they were: nothing reads them, and only a subset gets into a PDF.
    """
    first_cid = 1  # glyph 0 is not listed
    further_glyphs = _GLYPHS - first_cid - 1
    renumbered = bytearray(data)
    struct.pack_into(">BHH", renumbered, _CHARSET_OFFSET, _CHARSET_OF_RANGES, first_cid, further_glyphs)
    return bytes(renumbered)


def embolden_japanese(document: Any, pdf: Any) -> None:
    """The font has one weight, so bold text is stroked as well as filled."""
    from weasyprint.pdf.stream import Stream

    bold_fonts = {f"/{font.hash}".encode() for font in document.fonts.values() if _BOLD_JAPANESE in font.name}
    if not bold_fonts:
        return
    for drawing in pdf.objects:
        if isinstance(drawing, Stream):
            drawing.stream = _with_strokes(drawing.stream, bold_fonts)


def _with_strokes(commands: list[Any], bold_fonts: set[bytes]) -> list[Any]:
    """Each run of text gets a graphics state of its own, so that its stroke reaches nothing else."""
    written: list[Any] = []
    stroke_colour: list[bytes] = []
    for command in commands:
        if command == _BEGIN_TEXT:
            written.append(_SAVE_STATE)
        written.append(command)
        if not isinstance(command, bytes):  # an operand that is yet to be written out
            continue
        if command == _END_TEXT:
            written.append(_RESTORE_STATE)
        elif command.endswith(_SET_FILL):
            operands, _, operator = command.rpartition(b" ")
            if operator != b"scn":  # which follows the choice of its colour space
                stroke_colour.clear()
            stroke_colour.append(operands + b" " + operator.upper())
        elif command.endswith(_SET_FONT):
            font, size, _ = command.split()
            if font in bold_fonts:
                line_width = f"{float(size) * _BOLD_STROKE:.3f} w".encode()
                written.extend([*stroke_colour, line_width, _ROUND_JOINS, _FILL_AND_STROKE])
            else:
                written.append(_FILL_ONLY)
    return written
