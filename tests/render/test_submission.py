"""What a report and a plan say, and in whose name."""

import openpyxl

from renderings import renderings_of, visible_lines
from support import (
    COMPRESSORS,
    LOOMS,
    PERIOD,
    READINGS,
    TWO_METHODOLOGIES,
    YEAR,
    compressors,
    monthly,
    project_yaml,
    several_yaml,
    text_of,
    write,
)

DATES = "registered: 2023-08-21\noperating_from: 2023-04-01\ncrediting_period: {start: 2023-04-01, end: 2030-03-31}\n"


def part(text, start, end):
    return text.partition(start)[2].partition(end)[0]


def test_what_the_methodology_asks_for_is_never_given_as_the_participants_word(project, build):
    table = compressors("160,2,5,0.7,293,no,yes,yes,2,Test 7", "75,2,5,0.7,293,no,yes,yes,2,", more=",source")
    settings = project_yaml(more="plan: {EC_PJ: {frequency: Hourly}}\n")
    write(project, {"project.yaml": settings, "compressors.csv": table})
    site = build() / "projects/plant"

    for page in ("plan.html", "p1/index.html"):
        text = text_of(site / page)
        assert (
            "MWh/p Not stated; taken as C Not stated Not stated Hourly What the methodology asks for Option C" in text
        )
        assert "Stated by the participants: Test 7 (C1) The participants state no source (C2)" in text
        assert "The methodology asks for: The latest “Grid Emission Factor (GEF) of Thailand”" in text
        assert "every three years" in text

    rows = list(openpyxl.load_workbook(site / "p1/workbook.xlsx")["MRS(input)"].values)
    first = next(number for number, row in enumerate(rows) if "(1)" in row)
    assert rows[first][5:10] == ("MWh/p", "Not stated; taken as C", "Not stated", "Not stated", "Hourly")
    assert rows[first + 1][3] == "What the methodology asks for"
    assert rows[first + 1][7] == "Meter readings"


def test_table_2_says_which_fuel_value_was_used(project, build):
    factory = "supply: captive, captive_method: efficiency, eta_elec: 36, fuel: diesel"
    write(project, {"project.yaml": project_yaml(factory)})
    line = part(text_of(build() / "projects/plant/p1/index.html"), "Emission factor of the fuel", "Section I")

    assert "the last source in the order of preference is used" in line
    assert "(1) The fuel supplier's values" in line
    assert "Table 1.4" in line


def test_workings_and_notes_on_files_stay_out_of_the_way(project, build):
    readings = monthly({"L1": "500000,ปกติ ทุกเครื่อง"}, "month,id,AP_PJ [m],หมายเหตุ").encode("cp874")
    write(project, LOOMS | {READINGS: readings})
    period = build() / "projects/plant/p1"
    report = text_of(period / "index.html")

    assert "least-squares line" in text_of(period / "trace.html")
    assert "least-squares line" not in report
    before, _, after = report.partition("How the files were read")
    assert "encoding-assumed" in after
    assert "encoding-assumed" not in before


def test_several_methodologies_show_dates_titles_defaults_and_signatories(project, build):
    signed = YEAR + "prepared: {by: The engineer, role: Utilities, date: 2025-01-20}\n"
    write(project, TWO_METHODOLOGIES | {"project.yaml": several_yaml(more=DATES), PERIOD: signed})
    site = build()

    for page in ("plan.html", "p1/index.html"):
        text = text_of(site / "projects/plant" / page)
        assert "Registered 21 Aug 2023 In operation from 1 Apr 2023 Crediting period 1 Apr 2023 – 31 Mar 2030" in text
        assert "Energy Saving by Introduction of Multi-stage Oil-Free Air Compressor" in text
        assert "1,200 Pa Fixed by the methodology Source of the default: Interviews" in text
    assert "Prepared by The engineer Utilities 20 Jan 2025" in text
    assert "Approved by" not in text


def test_only_the_pdf_offers_lines_to_sign_on(project, content, tmp_path):
    write(project, COMPRESSORS)
    reports = [each for each in renderings_of(content, tmp_path / "site") if each.template == "report.html"]
    offers_lines = {each.context["at"].print: "Approved by" in " ".join(visible_lines(each.html)) for each in reports}

    assert offers_lines == {True: True, False: False}
