"""LibreOffice recalculates each workbook from its formulas, and must agree with the engine."""

import subprocess
import zipfile

import openpyxl
import pytest

from support import (
    CALIBRATIONS,
    CLEANROOM,
    COLUMNS,
    COMPRESSORS,
    LOOMS,
    MEASURED,
    PERIOD,
    POWER_HOUSE,
    READINGS,
    Outcome,
    compressors,
    monthly,
    project_yaml,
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
ACROSS_A_YEAR_END = {PERIOD: "start: 2024-07-10\nend: 2025-01-31\n"}
METHODOLOGIES = {
    ("TH_AM002", 1): COMPRESSORS,
    ("TH_AM002", 2): COMPRESSORS
    | {"compressors.csv": compressors("160,3,5.4,0.69,303,no,yes,yes,2")}
    | {"calibrations.csv": CALIBRATIONS + "C1,EC_PJ,M,2024-03-10,2024-10-20,1,-2\n"},
    ("TH_AM004", 1): LOOMS
    | {"compressors.csv": "id,from\nA1,\nA2,2024-06-16\n"}
    | {"curve_points.csv": LOOMS["curve_points.csv"] + "A2,2000,200\nA2,3000,250\nA2,4000,320\n"},
    ("TH_AM006", 1): CLEANROOM
    | ACROSS_A_YEAR_END
    | {
        "periods/p1/readings/next.csv": "month,id,EC_PJ [kWh],FC_PJ [t],EG_PJ [MWh]\n"
        "2025-01,U1,41234\n2025-01,F1,,190,790\n"
    },
}


def recalculated(files, folder):
    write(folder, {"profile/user/registrymodifications.xcu": ALWAYS_RECALCULATE})
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out", *files]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [openpyxl.load_workbook(folder / "out" / file.name, data_only=True) for file in files]


def figures(book):
    named = {name: next(book.defined_names[f"{name}_p"].destinations) for name in ("RE", "PE", "ER")}
    process = {row[3]: row[5] for row in book["MRS(calc_process)"].iter_rows(values_only=True)}
    whole = {symbol: value for symbol, value in process.items() if str(symbol).startswith(("WT_", "CT_"))}
    return {name: book[sheet][cell].value for name, (sheet, cell) in named.items()} | whole


def engines(period):
    results = Outcome(period).results
    whole = {f"WT_{year['year']}": year["whole_tonnes"] for year in results["years"]} | {"CT_p": results["claimable"]}
    return pytest.approx({name: float(results[name]) for name in ("RE", "PE", "ER")} | whole, rel=1e-11)


def without_stored_values(source, target, change=None):
    """openpyxl keeps formulas and drops their values, so nothing can pass on what was stored."""
    book = openpyxl.load_workbook(source)
    if change:
        sheet, old, new = change
        cells = (
            cell
            for row in book[sheet].iter_rows()
            for cell in row
            if cell.font.color and cell.font.color.rgb == "FF0033CC"
        )
        next(cell for cell in cells if cell.value == old and type(cell.value) is type(old)).value = new
    book.save(target)
    return target


def test_every_methodology_and_electricity_option(content, build, tmp_path):
    projects = {}
    for (code, version), base in METHODOLOGIES.items():
        for option, factory in SUPPLIES.items():
            settings = {"project.yaml": project_yaml(factory, methodology=code, version=version)}
            projects[f"{code}-{version}-{option}"] = base | POWER_HOUSE | settings
    many = [f"K{number}" for number in range(300)]
    table = "".join(f"{id},75,2,5.{number},0.7,293,no,yes,yes,2\n" for number, id in enumerate(many))
    projects["many"] = COMPRESSORS | {
        "compressors.csv": f"{COLUMNS}\n{table}",
        READINGS: monthly(dict.fromkeys(many, 40)),
    }
    for name, files in projects.items():
        write(content / "projects" / name, files)
    originals = [build() / "projects" / name / "p1/workbook.xlsx" for name in projects]
    blank = [
        without_stored_values(file, tmp_path / f"{name}.xlsx") for name, file in zip(projects, originals, strict=True)
    ]
    for name, original, book in zip(projects, originals, recalculated(blank, tmp_path), strict=True):
        wanted, stored = (
            engines(content / "projects" / name / "periods/p1"),
            openpyxl.load_workbook(original, data_only=True),
        )
        assert figures(book) == wanted, name
        assert figures(stored) == wanted, name
        for sheet in stored:  # every other cell too
            ours, theirs = (
                [cell for row in each.iter_rows() for cell in row if cell.value is not None]
                for each in (sheet, book[sheet.title])
            )
            numbers = {cell.coordinate: float(cell.value) for cell in ours if not isinstance(cell.value, str)}
            again = {cell.coordinate: float(cell.value) for cell in theirs if cell.coordinate in numbers}
            assert again == pytest.approx(numbers), (name, sheet.title)


def test_changed_input_gives_what_the_engine_gives(project, build, tmp_path):
    changes = [
        (("MPS(input_separate)", 0.5, 0.61), {"project.yaml": project_yaml("supply: grid, EF_grid: 0.61")}),
        (("MPS(input_separate)", 160, 145), {"compressors.csv": compressors("145,2,5,0.7,293,no,yes,yes,2")}),
        (("MPS(input_separate)", 293, 310), {"compressors.csv": compressors("160,2,5,0.7,310,no,yes,yes,2")}),
        (("MPS(input_separate)", False, True), {"compressors.csv": compressors("160,2,5,0.7,293,yes,yes,yes,2")}),
        (("Readings", 80, 95), {READINGS: COMPRESSORS[READINGS].replace("01,C1,80", "01,C1,95")}),
    ]
    original = build() / "projects/plant/p1/workbook.xlsx"
    files = [without_stored_values(original, tmp_path / f"{at}.xlsx", change) for at, (change, _) in enumerate(changes)]
    for (change, edit), book in zip(changes, recalculated(files, tmp_path), strict=True):
        assert figures(book) == engines(write(project, COMPRESSORS | edit) / "periods/p1"), change


def test_layout_and_users_text(project, build):
    attack = '=HYPERLINK("x")'
    write(project, {"project.yaml": project_yaml(more=f"structure: [{{role: '{attack}', duties: '{{=1+1}}'}}]")})
    file = build() / "projects/plant/p1/workbook.xlsx"
    book = openpyxl.load_workbook(file)
    pattern = [f"{kind}({part})" for kind in ("MPS", "MRS") for part in ("input", "input_separate", "calc_process")]
    assert book.sheetnames[:8] == [*pattern[:3], "MSS", *pattern[3:], "Readings"]
    assert [(cell.value, cell.data_type) for cell in book["MSS"][7]] == [(attack, "s"), ("{=1+1}", "s")]
    assert "not the official" in book["MRS(input)"]["A3"].value
    assert all(sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in book)
    assert all(str(row[5].value).startswith("=") for row in book["MRS(calc_process)"].iter_rows(min_row=7))
    assert zipfile.ZipFile(file).testzip() is None
