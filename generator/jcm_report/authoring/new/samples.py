"""The values that a new project starts with. They are those of the methodology's first worked example."""

from decimal import Decimal

from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.rows import Point
from jcm_report.inputs.table_rows import FilledCell
from jcm_report.inputs.values import Given, read_amount
from jcm_report.methodology.model import Example
from jcm_report.parsing.numbers import plain

SAMPLE_TEXT = "Sample value, replace it"
SAMPLE_DECIMALS = 3  # of readings and estimates


def as_typed(given: Given) -> str:
    """An input as a user would type it, in the methodology's unit."""
    if isinstance(given.value, bool):
        return "yes" if given.value else "no"
    if isinstance(given.value, Decimal):
        return plain(given.converted)
    return given.value


def example_amounts(equipment: Equipment, example: Example) -> dict[Point, Decimal]:
    """Each monitoring point's amount over the example's dates."""
    place = example.at("readings")
    amounts: dict[Point, Decimal] = {}
    for name, texts in example.readings.items():
        for row_id, text in texts.items():
            point = equipment.point(row_id, name, place)
            row, parameter = point
            cell = FilledCell(parameter, text, place)
            amounts[point] = read_amount(cell, equipment.unit(row, parameter), parameter).converted
    return amounts
