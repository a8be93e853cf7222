"""The columns of each worksheet from left to right, with their widths in characters.

Their headings are in the theme's words.yaml, in the same order.
"""

ColumnWidths = dict[str, int]

PLAN_INPUT: ColumnWidths = {
    "point": 6,
    "parameter": 15,
    "description": 30,
    "value": 14,
    "unit": 13,
    "option": 12,
    "source": 17,
    "method": 30,
    "frequency": 14,
    "comments": 11,
}
REPORT_INPUT: ColumnWidths = {"period": 12, **PLAN_INPUT}

_VALUE_COLUMNS = 40  # any further ones keep the program's own width
_VALUE_WIDTH = 13
INPUT_SEPARATE: ColumnWidths = {
    "id": 11,
    "name": 20,
    "belongs to": 9,
    **{f"value {number}": _VALUE_WIDTH for number in range(_VALUE_COLUMNS)},
}

CALC_PROCESS: ColumnWidths = {
    "step": 6,
    "id": 10,
    "description": 40,
    "symbol": 16,
    "dates": 20,
    "value": 15,
    "unit": 12,
    "formula": 42,
    "section": 8,
}
STRUCTURE: ColumnWidths = {"role": 40, "duties": 100}
READINGS: ColumnWidths = {
    "step": 7,
    "id": 14,
    "parameter": 12,
    "meter": 14,
    "dates": 34,
    "value": 16,
    "unit": 9,
    "file": 44,
    "lines": 14,
    "readings": 10,
}
ELIGIBILITY: ColumnWidths = {"criterion": 10, "condition": 40, "id": 16, "test": 50, "result": 12}
DEFAULTS: ColumnWidths = {"key": 44, "value": 16}
TERMS: ColumnWidths = {"used in": 44, "value": 20}
TOTAL: ColumnWidths = {"description": 52, "RE": 20, "PE": 20, "ER": 28, "whole": 20}
