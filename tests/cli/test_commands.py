import contextlib
import json
import os
import pty
import subprocess
import sys

import pytest

import jcm_report
from support import COMMAND, PERIOD, READINGS, YEAR, monthly, run, write

COMMANDS = ["new", "check", "calc", "build", "serve", "seal", "verify", "diff", "share", "methodologies", "schemas"]
SUCCESS = 0
FAILURE = 1
WRONG_USAGE = 2


def test_open_warning_fails_only_a_strict_check(project, content):
    assert run("check", content).returncode == SUCCESS
    assert run("check", content, "--strict").returncode == FAILURE


def test_answered_warning_passes_a_strict_check(project, content):
    write(project, {PERIOD: f"{YEAR}answers: [{{code: calibration-missing, answer: Not yet}}]"})
    assert run("check", content, "--strict").returncode == SUCCESS


def test_unknown_option_is_wrong_usage():
    assert run("check", "--nonsense").returncode == WRONG_USAGE


def test_calc_with_an_error_prints_its_place_and_no_figure(project, content):
    write(project, {READINGS: monthly({"C1": "x"}, months=[1])})

    done = run("calc", "content/projects/plant/periods/p1", cwd=content.parent)
    as_json = run("calc", project / "periods/p1", "--json")

    assert done.returncode == FAILURE
    assert done.stdout == ""
    assert f'content/projects/plant/{READINGS}:2: error: EC_PJ of C1 is "x"' in done.stderr
    assert list(json.loads(as_json.stdout)) == ["format", "findings"]


def test_error_that_many_lines_share_is_printed_once(project, content):
    write(project, {READINGS: monthly({"X1": 80}, months=range(1, 5)) + "2024-01,X2,40\n2024-02,X2,40\n"})

    lines = run("check", "content", cwd=content.parent).stdout.splitlines()
    as_json = json.loads(run("calc", project / "periods/p1", "--json").stdout)

    (first,) = [line for line in lines if '"X1"' in line]
    assert f"{READINGS}:2: error" in first
    assert lines[lines.index(first) + 1] == "  The same on lines 3, 4, 5."
    assert len([line for line in lines if '"X2"' in line]) == 2
    assert lines[-1].startswith("6 errors")
    assert [each["line"] for each in as_json["findings"] if each["code"] == "unknown-id"] == [2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize("command", ["build", "check", "calc", "serve", "seal", "verify", "share"])
def test_path_that_is_not_there(tmp_path, command):
    done = run(command, "nowhere", cwd=tmp_path)

    assert done.returncode == FAILURE
    assert "nowhere" in done.stdout + done.stderr
    assert list(tmp_path.iterdir()) == []


def test_calc_prints_a_summary(project):
    assert "Claimable: 110 tCO2" in run("calc", project / "periods/p1").stdout


def test_calc_prints_the_json_of_the_site(project, build):
    published = (build() / "projects/plant/p1/results.json").read_text()
    assert run("calc", project / "periods/p1", "--json").stdout == published


def test_calc_explains_a_value_or_suggests_one(project):
    period = project / "periods/p1"
    assert "= 960 * (5.65 / 5) * 0.5" in run("calc", period, "--explain", "C1.RE").stdout
    assert 'Did you mean "SP_PJ_sc"' in run("calc", period, "--explain", "SP_PJ_cs").stderr


def test_calc_of_an_ordinary_period_loads_no_heavy_library(project):
    script = f"""
import sys, jcm_report, jcm_report.cli.app
jcm_report.calc({str(project / "periods/p1")!r})
print(*sys.modules)"""

    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)

    loaded = set(done.stdout.split())
    assert "numpy" in loaded
    assert loaded.isdisjoint({"pandas", "weasyprint", "jinja2", "openpyxl", "xlsxwriter"})


def test_the_command_line_starts_with_no_library_but_its_own():
    script = "import sys, jcm_report.cli.app; print(*sys.modules)"

    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)

    loaded = set(done.stdout.split())
    assert "typer" in loaded
    assert loaded.isdisjoint({"numpy", "pydantic", "yaml", "jinja2", "jcm_report.engine", "jcm_report.inputs"})


@pytest.mark.parametrize("command", COMMANDS)
def test_help_ends_with_examples(command):
    _help, _, examples = run(command, "--help").stdout.partition("Examples:")
    assert f"jcm-report {command}" in examples


def test_help_lists_the_commands_in_the_order_of_the_work():
    listing = run("--help").stdout
    positions = [listing.index(f"\n  {command} ") for command in COMMANDS]
    assert positions == sorted(positions)


def test_version():
    assert run("--version").stdout == f"jcm-report {jcm_report.__version__}\n"


def test_methodologies_are_listed():
    assert "TH_AM004     01.0" in run("methodologies").stdout


def shown_on_a_terminal(*arguments):
    """All that a command prints there. It must succeed."""
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen([*COMMAND, *arguments], stdout=terminal, stderr=terminal) as process:
        os.close(terminal)
        with contextlib.suppress(OSError):  # by which Linux says that the command has closed its end
            while chunk := os.read(screen, 1024):
                shown += chunk
    os.close(screen)
    assert process.returncode == SUCCESS
    return shown.decode()


def test_progress_shows_on_a_terminal(project, content, tmp_path):
    shown = shown_on_a_terminal("build", content, "-o", tmp_path / "site", "--no-pdf")

    assert "] 1 of 1" in shown
    assert f"Open {tmp_path}/site/index.html" in shown
