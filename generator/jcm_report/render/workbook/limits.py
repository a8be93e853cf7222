"""What Excel can hold. A workbook that goes beyond it opens only after a "repair" that drops cells."""

import re

MOST_ROWS = 1_048_576
GREATEST_ROW_HEIGHT = 409  # points
LONGEST_STRING_IN_FORMULA = 255  # UTF-16 units, as Excel counts all text

_LONGEST_FORMULA = 4_000  # half of the 8,192 characters allowed, so that it also compiles to under 16,384 bytes
_MOST_ARGUMENTS = 255
_MOST_LEVELS = 64
_LONGEST_CELL_TEXT = 32_000  # of 32,767
_MOST_LINE_BREAKS = 253  # in one cell
_LONGEST_FOOTER_TEXT = 100  # each & is then doubled, and a footer has 255 characters with its codes

_STRING = re.compile('"[^"]*"')


def formula_fits(text: str) -> bool:
    """It counts all commas and brackets, as if they belonged to one call, and so errs on the safe side."""
    if len(text) > _LONGEST_FORMULA:
        return False
    code = _STRING.sub("", text)
    return code.count(",") < _MOST_ARGUMENTS and code.count("(") <= _MOST_LEVELS


def shortened(text: str, units: int) -> str:
    """The start of the text. A character beyond U+FFFF takes two UTF-16 units, and is not cut in half."""
    if 2 * len(text) <= units:
        return text
    return text.encode("utf-16-le", errors="replace")[: 2 * units].decode("utf-16-le", errors="ignore")


def cell_text(text: str) -> str:
    if len(text) <= _MOST_LINE_BREAKS:
        return text
    *lines, rest = text.split("\n", _MOST_LINE_BREAKS)
    whole = "\n".join([*lines, rest.replace("\n", " ")])
    kept = shortened(whole, _LONGEST_CELL_TEXT)
    return kept if kept == whole else f"{kept}…"


def footer_text(text: str) -> str:
    """A single & would start a code."""
    return shortened(text, _LONGEST_FOOTER_TEXT).replace("&", "&&")
