"""`add` reads what a file settles, and asks the rest. Each file is about 15 March 2024."""

import pytest

from inputs.samples import workbook

START = {"settings": {"stamp": "start"}}
REGISTER = {"settings": {"kind": "register"}}


def halves(header, first="20", second="10"):
    return f"{header}\n2024-03-15 00:00,{first}\n2024-03-15 12:00,{second}\n"


def hourly(line):
    """30 kWh in all."""
    return "".join(line(hour, 0.5 if hour % 2 else 2) + "\n" for hour in range(24))


PEA = [
    ["An invented report"],
    ["Meter :", "M0001"],
    ["", "RATE A", "RATE A", "RATE B", "RATE B", "RATE C", "RATE C"],
    ["15/03/2024 12.00", 2, 2],
    ["15/03/2024 24.00", "", "", 0.5, 0.5],
    ["กิโลวัตต์สูงสุด", 2, "15/03/2024 12.00", 0.5, "15/03/2024 24.00"],
]
MEA = """MEA No.,Component,Date Time,Value
1,E-MAX-KW-IMP,3/15/2024 12:00,2
1,E-MAX-KVAR-IMP,3/15/2024 12:00,9
1,E-MAX-KW-IMP,3/16/2024 0:00,0.5
1,E-MAX-KVAR-IMP,3/16/2024 0:00,9
"""
PAGE = """<html><table><tr><td>Bill<td>Baht</tr><tr><td>2024-02-20<td>9</tr></table>
<table><tr><td>Day<td>Use (kWh)</tr><tr><td>2024-03-14<td>50</tr><tr><td>2024-03-15<td>30</tr></table>
<table><tr><td>Charge<td>120</tr></table></html>"""
COUNTER = [("14 12:00", 9), ("15 00:00", 40), ("15 08:00", 9), ("15 16:00", 20), ("16 00:00", 30), ("16 08:00", 8)]

THIRTY = {
    "PEA": (workbook(Data=PEA), {"unit": "kW"}),
    "MEA": (MEA, {}),
    "web page": (PAGE, {}),
    "the one column of energy": (halves("Time,Current (A),Volts,Use_kWh", "3,380 V,20", "2,381 V,10"), START),
    "unit in a row of its own": (halves("Time,Energy\n,kWh"), START),
    "unit in a title": (halves("Unit: kWh\nTime,Energy"), START),
    "column by its letter": (halves("Time,,", "99.5,20", "98.5,10"), START | {"columns": "C", "unit": "kWh"}),
    "tariffs and their total": (
        ",C1 [kWh],,,C2 [kWh]\ndate,Peak,Off Peak,Total,\n"
        "2024-03-14,9,9,18,5\n2024-03-15,9,21,30,5\n2024-03-16,1,1,2,5\n",
        {},
    ),
    "rows of one id": ("Day,Machine,kWh\n2024-03-15,C1,30\n2024-03-15,C2,9\n2024-03-16,C1,3\n", {}),
    "midnight under the old date": (
        "Time,kWh\n2024-03-15 12:00,20\n2024-03-15 00:00,10\n",
        {"settings": {"stamp": "end"}},
    ),
    "numbered hours": ("Date,Hour,kWh\n" + hourly(lambda hour, used: f"20240315,{hour + 1},{used}"), {}),
    "ranges of hours": ("Date,Hour,kWh\n" + hourly(lambda hour, used: f"2024/3/15,{hour}-{hour + 1},{used}"), {}),
    "date written once": ("Date,Time,kWh\n2024-03-15,08:00,20\n,16:00,4\n,24:00,6\n", {}),
    "days across": (
        "Month," + ",".join(map(str, range(1, 32))) + "\n2024-03," + "9,5," * 7 + "30" + ",5,9" * 8,
        {"unit": "kWh"},
    ),
    "two days across": ("Time,2024-03-14,2024-03-15\n00:00,9,20\n12:00,8,10\n", START | {"unit": "kWh"}),
    "times that look like numbers": ("Date,Time,kWh\n14/03/2567,24.00,100\n15/03/2567,24.00,130\n", REGISTER),
    "from and to": ("Day,From,To,kWh\n2024-03-15,00:00,11:59,20\n2024-03-15,12:00,23:59,10\n", {}),
    "heading says UTC": ("Time (UTC),kWh\n2024-03-14 17:00,100\n2024-03-15 17:00,130\n", REGISTER),
    "counter that resets": ("Time,kWh\n" + "".join(f"2024-03-{time},{value}\n" for time, value in COUNTER), REGISTER),
    "previous, current and use": ("Day,Was,Is,Use\n2024-03-14,50,100,50\n2024-03-15,100,130,30\n", {"unit": "kWh"}),
    "multiplier": (halves("Time,kWh", "2", "1"), {"settings": {"stamp": "start", "multiplier": "10"}}),
}


@pytest.mark.parametrize("name", THIRTY)
def test_read_with_no_question(plant, name):
    text, flags = THIRTY[name]
    plant.add(text, id="C1", **flags)
    assert plant.kwh() == 30


OPEN = {
    "--set kind=register": (halves("Time,kWh", "100", "130"), START),
    "--set stamp=end": (halves("Time,kWh"), {}),
    "--unit kWh": (halves("Time,Energy"), START),
    "--column Export": (halves("Time,Import,Export", "20,3", "10,1"), START | {"unit": "kWh"}),
    '--column "C1 Plan"': (",C1,\nTime,Plan,Actual\n2024-03-15,9,8\n", {"unit": "kWh"}),
    "--where Sensor=b": ("Time,Sensor,kWh\n2024-03-15 0:00,a,9\n2024-03-15 0:01,b,8\n2024-03-15 9:00,a,7\n", START),
    "--set sum_over=Shift": ("Date,Shift,kWh\n2024-03-15,1,9\n2024-03-15,2,9\n2024-03-16,1,7\n2024-03-16,2,7\n", {}),
    "--set date_order=mdy": ("Time,kWh\n03/04/2024 00:00,9\n03/04/2024 12:00,8\n", START),
    "--set last_day=excluded": ("From,To,kWh\n2024-03-05,2024-04-05,9\n", {}),
    "--set multiplier=": ("Time,CT ratio,kWh\n2024-03-15 00:00,40,9\n2024-03-15 12:00,40,8\n", START),
    "date=": ("Time,kWh\n00:00,9\n12:00,8\n", START),
    "--set sheet=Two": (workbook(One=PEA, Two=PEA), {}),
    "--set stamp=start": ("Month,kWh\n2024-02,100\n2024-03,130\n", REGISTER),
}


@pytest.mark.parametrize("flag", OPEN)
def test_open_question_names_its_flag(plant, flag):
    text, flags = OPEN[flag]
    assert flag in plant.refusal(text, id="C1", **flags)


def test_questions_show_the_rows_and_take_answers(plant):
    answers = iter(["Import", "C2", "kWh", "start"])
    questions = []

    def answer(question):
        questions.append(question)
        return [next(answers)]

    plant.add(halves("Time,Import,Export", "20,3", "10,1"), ask=answer)
    assert plant.kwh("C2") == 30
    assert questions[0].rows[1].split() == ["2", "2024-03-15", "00:00", "20", "3"]


def test_ids_in_headings_need_no_flag(plant):
    plant.add(halves("When,C1 [kW],C2 [kW]", "2,4", "0.5,1"), **START)
    assert [plant.kwh("C1"), plant.kwh("C2")] == [30, 60]


def test_page_on_one_line_with_two_units(plant):
    cells = [("00:00", "C1", 20), ("00:00", "C2", 5), ("12:00", "C1", 10), ("12:00", "C2", 4)]
    rows = "".join(f"<tr><td>2024-03-15 {time}<td>{id}<td>{used}" for time, id, used in cells)
    plant.add(f"<table><tr><td>Time<td>Machine<td>kWh{rows}</table>", **START)
    assert [plant.kwh("C1"), plant.kwh("C2")] == [30, 9]


def test_plain_file_that_keeps_rising_is_asked_about(plant):
    assert "kind=register" in plant.refusal("date,C1 [kWh]\n2024-03-14,100\n2024-03-15,130\n2024-03-16,170\n")


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (halves("Time,P_kW"), {"unit": "kWh"}, "in kW"),
        (halves("Time,A,B,All", "9,8,17", "1,2,3"), {"columns": ["A", "B", "All"], "unit": "kWh"}, "count twice"),
        (halves("Time,kWh").replace("2024", "2021"), {}, "but the period is"),
        (halves("Time,kWh"), {"columns": "kWj"}, 'Did you mean "kWh"'),
        ("Dear customer\n", {}, "No table"),
        ("", {}, "No table"),
    ],
)
def test_refusals(plant, text, flags, words):
    assert words in plant.refusal(text, id="C1", **START, **flags)
