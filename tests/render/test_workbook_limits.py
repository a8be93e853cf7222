"""The writers at sizes that would take the engine minutes to reach. test_workbook.py has whole projects."""

import subprocess
from datetime import date, timedelta
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter

from excel_limits import broken_limits
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Aggregate, Step
from jcm_report.methodology.expression import Literal, operation
from jcm_report.render.workbook import limits
from jcm_report.render.workbook.writers import WorkbookWriter, WorksheetWriter
from support import COLUMNS, READINGS, changed, write

UNITS = 2000
LONG_TEXT = 'é"😀,(' * 150


def step(**fields):
    return Step(name="x", kind=StepKind.RULE, symbol="x", **fields)


def nested_choices(depth, innermost):
    formula = innermost
    for _ in range(depth):
        formula = operation("if", operation("<", innermost, Literal(Decimal(0))), Literal(Decimal(0)), formula)
    return formula


def formulas_and_results(units):
    """The units have the values 1 to 2,000, and no two stand together."""
    positive = tuple(operation(">", unit, Literal(Decimal(0))) for unit in units)
    squares = tuple(operation("*", unit, unit) for unit in units)
    choices = [Literal(Decimal(number)) for number in range(400)]
    return [
        (Aggregate("sum", "i", units), 2_001_000),
        (operation("/", Aggregate("sum", "i", squares), Aggregate("count", "i", units)), 2001 * 4001 / 6),
        (Aggregate("mean", "i", units), 1000.5),
        (Aggregate("max", "i", units), 2000),
        (Aggregate("all", "i", positive), True),
        (operation("in", units[398], *choices), True),
        (nested_choices(70, units[6]), 7),
        (operation("==", step(value=LONG_TEXT), Literal(LONG_TEXT)), True),
    ]


def test_formulas_over_2000_scattered_units_fit_and_keep_their_values(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 3000)
    file = tmp_path / "large.xlsx"
    workbook = xlsxwriter.Workbook(file)
    labels = {"terms": "Terms", "terms_columns": ["Used in", "Value"]}
    book = WorkbookWriter(workbook, choices=set(), notes=["😀\n" * 20_000], footer="&" * 300, labels=labels)
    results = WorksheetWriter(book, name="Results", title="Results", columns={"value": 9})
    inputs = WorksheetWriter(book, name="MRS(input_separate) TH_AM002-02", title="Inputs", columns={"value": 9})
    units = tuple(step(value=Decimal(number + 1)) for number in range(UNITS))
    for unit in units:
        inputs.row([unit])
        inputs.blank_line()
    cases = formulas_and_results(units)
    inputs.row([cases[-1][0].operands[0]])
    for formula, _ in cases:
        results.row([step(formula=formula)])
    book.write_pending()
    workbook.close()

    assert broken_limits(file) == []
    written = openpyxl.load_workbook(file)
    assert max(sheet.max_row for sheet in written) <= 3000
    written.save(file)  # without the stored values
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "again", file]
    subprocess.run(command, check=True, capture_output=True)
    recalculated = openpyxl.load_workbook(tmp_path / "again/large.xlsx", data_only=True, read_only=True)["Results"]
    values = [float(row[0]) for row in recalculated.iter_rows(min_row=3, values_only=True)]
    assert values == pytest.approx([float(result) for _, result in cases])


def test_values_with_many_dates_take_no_column_each(project, build):
    days = [date(2024, 2, 1) + timedelta(days=number) for number in range(26)]
    changes = [f"{day}, id: C1, set: {{SP_PJ: 5.{number + 10}}}" for number, day in enumerate(days)]
    files = {
        "compressors.csv": f"{COLUMNS}\nC1,160,2,5,0.7,293,no,yes,yes,2\n",
        READINGS: "start,end,id,EC_PJ [MWh]\n2024-01-01,2024-12-31,C1,960\n",
    }
    write(project, files | changed(*changes))

    book = openpyxl.load_workbook(build() / "projects/plant/p1/workbook.xlsx")

    assert book["MRS(input_separate)"].max_column < len(days)
    typed = {cell.value for cell in book["MRS(calc_process)"]["F"]}
    assert {5.1, 5.34} <= typed
