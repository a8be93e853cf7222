"""LibreOffice recalculates each workbook from its formulas, and must agree with the engine."""

import subprocess
import zipfile
from dataclasses import dataclass

import openpyxl
import pytest

import jcm_report
from excel_limits import broken_limits
from pattern_cases import PATTERN_FILES, cold, roof
from support import (
    CALIBRATIONS,
    CLEANROOM,
    COLUMNS,
    COMPRESSORS,
    LOOMS,
    MEASURED,
    PANEL,
    PERIOD,
    POWER_HOUSE,
    READINGS,
    TWO_METHODOLOGIES,
    Outcome,
    changed,
    compressors,
    errors_of,
    monthly,
    project_yaml,
    several_yaml,
    write,
)

ALWAYS_RECALCULATE = """<?xml version="1.0"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item>
</oor:items>"""
SUPPLIES = {
    "grid": "supply: grid, EF_grid: 485.7 gCO2/kWh",
    "efficiency": "supply: captive, captive_method: efficiency, eta_elec: 38.5, fuel: natural gas",
    "measured": MEASURED,
    "default": "supply: captive, captive_method: default, fuel: diesel, captive_capacity: 5, captive_renewable: no",
    "both": "supply: both, EF_grid: 0.8, captive_method: measured, fuel: LPG",
}
INPUT_COLOUR = "FF0033CC"
FIRST_ROW_UNDER_HEADER = 7

WITH_METER_ERROR = COMPRESSORS | {
    "compressors.csv": compressors("160,3,5.4,0.69,303,no,yes,yes,2"),
    "calibrations.csv": CALIBRATIONS + "C1,EC_PJ,M,2024-03-10,2024-10-20,1,-2\n",
}
WITH_COMPRESSOR_ADDED = LOOMS | {
    "compressors.csv": "id,from\nA1,\nA2,2024-06-16\n",
    "curve_points.csv": LOOMS["curve_points.csv"] + "A2,2000,200\nA2,3000,250\nA2,4000,320\n",
}
JANUARY = "month,id,EC_PJ [kWh],FC_PJ [t],EG_PJ [MWh]\n2025-01,U1,41234\n2025-01,F1,,190,790\n"
ACROSS_A_YEAR_END = CLEANROOM | {
    PERIOD: "start: 2024-07-10\nend: 2025-01-31\n",
    "periods/p1/readings/next.csv": JANUARY,
}
FILES_BY_METHODOLOGY = {
    ("TH_AM002", 1): COMPRESSORS,
    ("TH_AM002", 2): WITH_METER_ERROR,
    ("TH_AM004", 1): WITH_COMPRESSOR_ADDED,
    ("TH_AM006", 1): ACROSS_A_YEAR_END,
}


def every_methodology_and_supply():
    projects = {}
    for (code, version), files in FILES_BY_METHODOLOGY.items():
        for supply, factory in SUPPLIES.items():
            settings = {"project.yaml": project_yaml(factory, methodology=code, version=version)}
            projects[f"{code}-{version}-{supply}"] = files | POWER_HOUSE | settings
    return projects


def interleaved_factories():
    """Every other unit is F2's, so a factory's sum can take no range. Two units come late."""
    numbers = range(520)
    rows = []
    readings = ["start,end,id,EC_PJ [MWh]\n"]
    for number in numbers:
        start = "2024-07-01" if number < 2 else "2024-01-01"
        rows.append(f"K{number},75,2,5.{number},0.7,293,no,yes,yes,2,F{number % 2 + 1},{start}\n")
        readings.append(f"{start},2024-12-31,K{number},{100 + number / 10}\n")
    return COMPRESSORS | {
        "project.yaml": project_yaml(more="  - {id: F2, supply: grid, EF_grid: 0.6}\n"),
        "compressors.csv": f"{COLUMNS},factory,from\n{''.join(rows)}",
        READINGS: "".join(readings),
    }


CHANGES = changed(
    "2024-04-16, id: F1, set: {supply: both, EF_grid: 750 gCO2/kWh, captive_method: measured, fuel: LPG}",
    "2024-09-01, id: C1, set: {SP_PJ: 5.3, stages: 3}",
    "2025-02-01, id: C2, set: {motor_power: 110}",  # so the plan's value is not the report's
)
PROJECTS = every_methodology_and_supply() | {
    "interleaved": interleaved_factories(),
    "changes": WITH_METER_ERROR | POWER_HOUSE | CHANGES,
}

PROJECTS["two-methodologies"] = (
    TWO_METHODOLOGIES
    | ACROSS_A_YEAR_END
    | POWER_HOUSE
    | {
        "project.yaml": several_yaml(MEASURED),
        READINGS: TWO_METHODOLOGIES[READINGS],
    }
)
PROJECTS["panel"] = COMPRESSORS | PANEL
PROJECTS["panel-then-own-meters"] = COMPRESSORS | {
    "project.yaml": PANEL["project.yaml"] + "plan: {EC_PJ: {estimate: {PANEL: 1400 MWh}}}",
    "compressors.csv": compressors(c1="160,2,5,0.7,293,no,yes,yes,2,2024-03-10", more=",from"),
    "calibrations.csv": CALIBRATIONS + "PANEL,EC_PJ,M,2024-02-10,2024-10-20,1,-0.5\n",
    READINGS: monthly({"PANEL": 70}, months=range(1, 9)),
    "periods/p1/readings/own.csv": monthly({"C1": 80, "C2": 40}, months=range(9, 13)),
}
PROJECTS["one-of-two-fails"] = TWO_METHODOLOGIES | {"compressors.csv": compressors("90,2,5,0.7,293,no,yes,yes,2")}
PROJECTS["solar"] = roof()
PROJECTS["solar-declared-not-met"] = roof(more="eligibility: {1: {met: no}}")
PROJECTS["chiller"] = cold()
PROJECTS["units-replaced"] = CLEANROOM | {
    "units.csv": "id,AFR_PJ,from,until\nU1,50,,\nU2,30,,2022-06-30\nU3,20,2022-07-01,2023-06-30\n"
}


@dataclass(frozen=True, kw_only=True)
class Edit:
    """One input, typed over in a project's workbook. `files` make the same edit in the project folder."""

    workbook: str = "unedited"
    sheet: str = "MPS(input_separate)"
    old: object
    new: object
    files: dict


EDITS = {
    "grid-factor": Edit(old=0.5, new=0.61, files={"project.yaml": project_yaml("supply: grid, EF_grid: 0.61")}),
    "motor-power": Edit(old=160, new=145, files={"compressors.csv": compressors("145,2,5,0.7,293,no,yes,yes,2")}),
    "temperature": Edit(old=293, new=310, files={"compressors.csv": compressors("160,2,5,0.7,310,no,yes,yes,2")}),
    "inverter": Edit(old=False, new=True, files={"compressors.csv": compressors("160,2,5,0.7,293,yes,yes,yes,2")}),
    "unit-that-is-taken": Edit(
        workbook="panel",
        old=5,
        new=4,
        files=PANEL | {"compressors.csv": compressors("160,2,4,0.7,293,no,yes,yes,2")},
    ),
    "reading": Edit(
        sheet="Readings",
        old=80,
        new=95,
        files={READINGS: COMPRESSORS[READINGS].replace("01,C1,80", "01,C1,95")},
    ),
}


class Workbooks:
    """The workbooks of all projects and edits, as we write them and as LibreOffice recalculates them."""

    def __init__(self, folder):
        self.folder = folder

    def period(self, project):
        return self.folder / "content/projects" / project / "periods/p1"

    def written(self, project):
        return self.folder / "site/projects" / project / "p1/workbook.xlsx"

    def recalculated(self, project_or_edit):
        return self.folder / "recalculated" / f"{project_or_edit}.xlsx"

    def make(self):
        write(self.folder / "content", PATTERN_FILES)
        for name, files in (PROJECTS | {"unedited": COMPRESSORS}).items():
            write(self.folder / "content/projects" / name, files)
        built = jcm_report.build(self.folder / "content", self.folder / "site", pdf=False, jobs=1)
        assert errors_of(built.findings) == []

        # openpyxl keeps formulas and drops their values, so nothing can pass on what was stored.
        blank = self.folder / "without-values"
        blank.mkdir(exist_ok=True)
        for name in PROJECTS:
            openpyxl.load_workbook(self.written(name)).save(blank / f"{name}.xlsx")
        for name, edit in EDITS.items():
            book = openpyxl.load_workbook(self.written(edit.workbook))
            input_cell(book[edit.sheet], edit.old).value = edit.new
            book.save(blank / f"{name}.xlsx")
        self._recalculate(sorted(blank.iterdir()))

    def _recalculate(self, files):
        profile = write(self.folder / "profile", {"user/registrymodifications.xcu": ALWAYS_RECALCULATE})
        soffice = ["soffice", f"-env:UserInstallation={profile.as_uri()}", "--headless"]
        command = [*soffice, "--convert-to", "xlsx", "--outdir", self.folder / "recalculated", *files]
        subprocess.run(command, check=True, capture_output=True)


@pytest.fixture(scope="session")
def workbooks(made_once):
    """LibreOffice starts once, however many workers run the tests."""
    return Workbooks(made_once("workbooks", lambda folder: Workbooks(folder).make()))


def cells_of(sheet):
    for row in sheet.iter_rows():
        yield from row


def input_cell(sheet, value):
    """The first with this value. Its type must match too, since False equals 0."""
    for cell in cells_of(sheet):
        is_input = cell.font.color and cell.font.color.rgb == INPUT_COLOUR
        if is_input and cell.value == value and type(cell.value) is type(value):
            return cell
    pytest.fail(f"{sheet.title} has no input of {value}")


def values_of(file):
    return openpyxl.load_workbook(file, data_only=True)


def numbers_of(sheet):
    numbers = {}
    for cell in cells_of(sheet):
        if cell.value is not None and not isinstance(cell.value, str):
            numbers[cell.coordinate] = float(cell.value)
    return numbers


def workbook_figures(book):
    """RE, PE and ER, each year's whole tonnes, and the claimable tonnes."""
    figures = {}
    for name in ("RE", "PE", "ER"):
        sheet, coordinate = next(book.defined_names[f"{name}_p"].destinations)
        figures[name] = book[sheet][coordinate].value
    if "Total" in book:
        symbols, values = book["Total"]["C"], book["Total"]["B"]
    else:
        symbols, values = book["MRS(calc_process)"]["D"], book["MRS(calc_process)"]["F"]
    for symbol, value in zip(symbols, values, strict=True):
        if str(symbol.value).startswith(("WT_", "CT_")):
            figures[symbol.value] = value.value
    return figures


def engine_figures(period):
    results = Outcome(period).results
    figures = {name: float(results[name]) for name in ("RE", "PE", "ER")}
    for year in results["years"]:
        figures[f"WT_{year['year']}"] = year["whole_tonnes"]
    figures["CT_p"] = results["claimable"]
    return pytest.approx(figures, rel=1e-11)


@pytest.mark.parametrize("name", PROJECTS)
def test_formulas_and_stored_values_give_what_the_engine_gives(workbooks, name):
    wanted = engine_figures(workbooks.period(name))
    stored = values_of(workbooks.written(name))
    recalculated = values_of(workbooks.recalculated(name))

    assert workbook_figures(recalculated) == wanted
    assert workbook_figures(stored) == wanted
    for sheet in stored:  # every other number too
        ours = numbers_of(sheet)
        theirs = {coordinate: float(recalculated[sheet.title][coordinate].value) for coordinate in ours}
        assert theirs == pytest.approx(ours), sheet.title


@pytest.mark.parametrize("name", EDITS)
def test_edited_input_gives_what_the_engine_gives(workbooks, project, name):
    write(project, EDITS[name].files)
    assert workbook_figures(values_of(workbooks.recalculated(name))) == engine_figures(project / "periods/p1")


@pytest.mark.parametrize("name", PROJECTS)
def test_workbook_keeps_within_the_limits_of_excel(workbooks, name):
    assert broken_limits(workbooks.written(name)) == []


def test_long_sums_are_split(workbooks):
    assert "Terms" in openpyxl.load_workbook(workbooks.written("interleaved"), read_only=True).sheetnames
    assert "Terms" not in openpyxl.load_workbook(workbooks.written("unedited"), read_only=True).sheetnames


def test_layout(workbooks):
    book = openpyxl.load_workbook(workbooks.written("unedited"))
    first_sheets = [
        "MPS(input)",
        "MPS(input_separate)",
        "MPS(calc_process)",
        "MSS",
        "MRS(input)",
        "MRS(input_separate)",
        "MRS(calc_process)",
        "Readings",
    ]
    calculated = book["MRS(calc_process)"]["F"][FIRST_ROW_UNDER_HEADER - 1 :]

    assert book.sheetnames[: len(first_sheets)] == first_sheets
    assert "not the official" in book["MRS(input)"]["A3"].value
    assert all(sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in book)
    assert all(str(cell.value).startswith("=") for cell in calculated)


def test_users_text_never_becomes_a_formula(project, build):
    role = '=HYPERLINK("x")'
    duties = "{=1+1}"
    write(project, {"project.yaml": project_yaml(more=f"structure: [{{role: '{role}', duties: '{duties}'}}]")})

    file = build() / "projects/plant/p1/workbook.xlsx"

    cells = openpyxl.load_workbook(file)["MSS"][FIRST_ROW_UNDER_HEADER]
    assert [cell.value for cell in cells] == [role, duties]
    assert [cell.data_type for cell in cells] == ["s", "s"]
    assert zipfile.ZipFile(file).testzip() is None
