"""Files that are made to exhaust memory are refused under a cap on it."""

import io
import resource
import subprocess
import zipfile

import pytest
import xlsxwriter

from support import COMMAND, READINGS, project_yaml, write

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
