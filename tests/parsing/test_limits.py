"""Files that are made to exhaust memory are refused under a cap on it."""

import io
import resource
import subprocess
import zipfile

import pytest
import xlsxwriter

from support import COMMAND, READINGS, project_yaml, write


def expanding_workbook():
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as package, package.open("xl/a.xml", "w") as member:
        for _ in range(300):
            member.write(bytes(2**20))
    return output.getvalue()


def sparse_workbook():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["month", "id", "EC_PJ [MWh]"])
        sheet.write(1_048_575, 16_383, 1)
    return output.getvalue()


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12))
CASES = {
    "nesting": lambda: {"project.yaml": project_yaml(more="plan: " + "[" * 100_000)},
    "aliases": lambda: {"project.yaml": project_yaml(more=ALIASES)},
    "expansion": lambda: {"periods/p1/readings/a.xlsx": expanding_workbook()},
    "far cell": lambda: {"periods/p1/readings/a.xlsx": sparse_workbook()},
    "long line": lambda: {READINGS: "month,id,EC_PJ [MWh]\n" + "," * 20_000_000},
    "spans": lambda: {READINGS: "<table><tr>" + "<td colspan=9999>" * 100_000},
}


def capped_calc(project):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

    command = [*COMMAND, "calc", project / "periods/p1", "--json"]
    return subprocess.run(command, capture_output=True, text=True, preexec_fn=cap, timeout=300)


@pytest.mark.parametrize("case", CASES)
def test_refused_as_too_large(project, case):
    done = capped_calc(write(project, CASES[case]()))
    assert (done.returncode, done.stderr) == (1, "")
    assert '"too-large"' in done.stdout


def test_huge_file_is_refused_unread(project):
    with (project / READINGS).open("wb") as file:
        file.truncate(2**32)
    assert '"too-large"' in capped_calc(project).stdout
