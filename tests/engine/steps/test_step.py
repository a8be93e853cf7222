"""A step is whole as soon as it is made, and what it tells a theme is published."""

from datetime import date
from decimal import Decimal

import pytest

from jcm_report.engine.steps import origins
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Step
from jcm_report.methodology.expression import operation


def given_value(name, value):
    return Step(name=name, kind=StepKind.INPUT, symbol=name, value=value)


def calculated(operator, left, right):
    return Step(name="result", kind=StepKind.RULE, symbol="r", formula=operation(operator, left, right))


def test_step_works_out_its_formula():
    top = given_value("top", Decimal(6))
    bottom = given_value("bottom", Decimal(4))
    step = calculated("/", top, bottom)
    assert step.value == Decimal("1.5")
    assert step.uses == (top, bottom)


def test_division_by_zero_names_the_zero():
    step = calculated("/", given_value("top", Decimal(6)), given_value("bottom", Decimal(0)))
    assert step.value is None
    assert "Check bottom, which is 0" in step.problem.message


@pytest.mark.parametrize(
    ("operator", "known", "result"),
    [("and", False, False), ("and", True, None), ("or", True, True), ("or", False, None), ("*", Decimal(0), None)],
)
def test_only_logic_can_do_without_an_operand(operator, known, result):
    assert calculated(operator, given_value("blank", None), given_value("known", known)).value is result


@pytest.mark.parametrize(
    ("origin", "placeholders"),
    [
        (None, {}),
        (origins.YearOrigin(year=2024), {"year": "2024"}),
        (origins.ConversionOrigin(given="kWh", wanted="MWh"), {"given": "kWh", "wanted": "MWh"}),
        (origins.CalibrationOrigin(day=date(2024, 7, 1), meter="M"), {"date": "2024-07-01", "meter": "M"}),
        (
            origins.ProrationOrigin(inside=15, length=30, unit_seconds=60),
            {"inside": "15", "length": "30", "size": "60"},
        ),
        (
            origins.ReadingsOrigin(last_line=9, count=8, column="EC", kind="amount", sheet="May", meter="M"),
            {"last_line": "9", "count": "8", "column": "EC", "kind": "amount", "sheet": "May", "meter": "M"},
        ),
        (
            origins.CorrectionOrigin(last_line=9, count=1, column="EC", kind="register", reason="Misread"),
            {"last_line": "9", "count": "1", "column": "EC", "kind": "register", "reason": "Misread"},
        ),
    ],
)
def test_placeholders_for_a_themes_words(origin, placeholders):
    assert Step(name="x", kind=StepKind.READING, symbol="x", origin=origin).placeholders == placeholders
