"""Files that are made to exhaust memory are refused under a cap on it."""

import io
import resource
import subprocess
import zipfile

import pytest
import xlsxwriter

import jcm_report
from boilers import BOILERS, FILE, PLANT
from jcm_report.parsing import limits
from support import COMMAND, COMPRESSORS, PERIOD, READINGS, Outcome, changed, errors_of, project_yaml, write

MIB = 2**20
MEMORY_CAP = 1024 * MIB
LAST_ROW = 1_048_575  # of a sheet, counted from 0
LAST_COLUMN = 16_383


def expanding_workbook():
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as package, package.open("xl/a.xml", "w") as member:
        for _ in range(300):
            member.write(bytes(MIB))
    return output.getvalue()


def sparse_workbook():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["month", "id", "EC_PJ [MWh]"])
        sheet.write(LAST_ROW, LAST_COLUMN, 1)
    return output.getvalue()


def multiplying_aliases():
    """Each line holds the one before it nine times."""
    lines = ["a0: &a0 [x, x]\n"]
    for level in range(1, 12):
        aliases = ", ".join([f"*a{level - 1}"] * 9)
        lines.append(f"a{level}: &a{level} [{aliases}]\n")
    return "".join(lines)


CASES = {
    "nesting": lambda: {"project.yaml": project_yaml(more="plan: " + "[" * 100_000)},
    "aliases": lambda: {"project.yaml": project_yaml(more=multiplying_aliases())},
    "expansion": lambda: {"periods/p1/readings/a.xlsx": expanding_workbook()},
    "far cell": lambda: {"periods/p1/readings/a.xlsx": sparse_workbook()},
    "long line": lambda: {READINGS: "month,id,EC_PJ [MWh]\n" + "," * 20_000_000},
    "spans": lambda: {READINGS: "<table><tr>" + "<td colspan=9999>" * 100_000},
}


def capped_calc(project):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))

    command = [*COMMAND, "calc", project / "periods/p1", "--json"]
    return subprocess.run(command, capture_output=True, text=True, preexec_fn=cap)


@pytest.mark.parametrize("case", CASES)
def test_refused_as_too_large(project, case):
    done = capped_calc(write(project, CASES[case]()))
    assert done.returncode == 1
    assert done.stderr == ""
    assert '"too-large"' in done.stdout


def test_huge_file_is_refused_unread(project):
    with (project / READINGS).open("wb") as file:
        file.truncate(4096 * MIB)
    assert '"too-large"' in capped_calc(project).stdout


@pytest.mark.parametrize("repeat", ["{role: A, duties: *text}", "*block", "{<<: *block}"])
def test_aliases_count_by_their_text(calc, monkeypatch, repeat):
    monkeypatch.setattr(limits, "YAML_CHARACTERS", 50_000)  # the bundled files are read once, and must fit
    structure = f"structure:\n  - &block {{role: A, duties: &text {'a' * 10_000}}}\n" + f"  - {repeat}\n" * 9
    assert calc({"project.yaml": project_yaml(more=structure)}).refused("project.yaml", 12, "50,000 characters")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("about: Factor", "about: LONG"),
        ("totals:", "    checks: {mine: {test: yield < 0, severity: note, message: LONG LONG}}\ntotals:"),
    ],
)
def test_long_text_counts_each_time_that_it_is_shown(content, monkeypatch, old, new):
    write(content, {FILE: BOILERS.replace(old, new.replace("LONG", "a" * 3000))})
    period = write(content / "projects/plant", PLANT) / "periods/p1"
    assert Outcome(period)["ER"] == 120
    monkeypatch.setattr(limits, "REPEATED_CHARACTERS", 5000)
    assert Outcome(period).refused("project.yaml", None, "may come to 5,000 in all")


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({PERIOD: "start: 1949-01-01\nend: 1949-12-31\n"}, "1950 to 2100"),
        ({READINGS: COMPRESSORS[READINGS].replace("2024-03", "2124-03")}, "1950 to 2100"),
        ({READINGS: "a,b,c\n" * 200 + COMPRESSORS[READINGS]}, "first 200 lines"),
    ],
)
def test_message_names_the_limit(calc, files, words):
    assert words in calc(files).errors[0].message


def test_rows_times_dates_are_bounded(content, monkeypatch):
    """F1, C1 and C2 each count again after both changes."""
    changes = changed("2024-03-01, id: C1, set: {SP_PJ: 5.1}", "2024-05-01, id: C1, set: {SP_PJ: 5.2}")
    project = write(content / "projects/plant", COMPRESSORS | changes)

    monkeypatch.setattr(limits, "ROWS_CALCULATED_AGAIN", 6)
    assert Outcome(project / "periods/p1").errors == []
    monkeypatch.setattr(limits, "ROWS_CALCULATED_AGAIN", 5)
    (error,) = errors_of(jcm_report.check(content, jobs=1))
    assert (error.code, error.file) == ("too-large", "compressors.csv")
    assert "6 times in all. The limit is 5." in error.message
