"""How cells look, in XlsxWriter's terms."""

from typing import Literal

Style = Literal[
    "title",
    "heading",
    "note",
    "header",
    "text",
    "label",
    "input",
    "choice",
    "formula",
    "long",
    "small",
    "result",
    "whole",
]
FormatProperties = dict[str, object]

FONT: FormatProperties = {"font_name": "Arial", "font_size": 9}
_BOXED: FormatProperties = {"valign": "top", "border": 1, "border_color": "#C9D1D6"}
_FIGURE: FormatProperties = {**_BOXED, "align": "right", "indent": 1}

STYLES: dict[Style, FormatProperties] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#0B5A6B"},
    "heading": {"bold": True, "font_size": 11},
    "note": {"font_color": "#4E5A64"},
    "header": {**_BOXED, "bold": True, "text_wrap": True, "bg_color": "#E3EBEE"},
    "text": {**_BOXED, "text_wrap": True, "num_format": "@"},
    "label": {**_BOXED, "align": "left"},
    "input": {**_FIGURE, "bg_color": "#FFF6D6", "font_color": "#0033CC"},
    "choice": {**_FIGURE, "bg_color": "#E9E9E9"},
    "formula": _FIGURE,
    "long": {**_FIGURE, "num_format": "#,##0.0#####"},
    "small": {**_FIGURE, "num_format": "0.0#########"},
    "result": {**_FIGURE, "bold": True, "num_format": "#,##0.00"},
    "whole": {**_FIGURE, "bold": True, "num_format": "#,##0"},
}

# Laid over a style for a yes or no. LibreOffice would show a formatted TRUE as 1.
YES_NO: FormatProperties = {"num_format": '"TRUE";"TRUE";"FALSE"'}

_MOST_PLAIN_DIGITS = 7  # a number with no more significant digits than this is shown as it is
_SMALL_BELOW = 0.01


def style_for_formula(result: float) -> Style:
    """A result with many digits is shown rounded, to more decimals if it is small."""
    if result == float(f"{result:.{_MOST_PLAIN_DIGITS}g}"):
        return "formula"
    return "small" if abs(result) < _SMALL_BELOW else "long"
