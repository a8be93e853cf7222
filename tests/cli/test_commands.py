import json
import os
import pty
import shutil
import subprocess
import sys

import pytest

import jcm_report
from support import (
    CALIBRATIONS,
    COMMAND,
    PERIOD,
    READINGS,
    ROOT,
    YEAR,
    Outcome,
    compressors,
    monthly,
    read_tree,
    run,
    write,
)

COMMANDS = ["new", "check", "calc", "build", "serve", "seal", "verify", "diff", "share", "methodologies", "schemas"]


def test_exit_codes(project, content):
    assert run("check", content).returncode == 0
    assert run("check", content, "--strict").returncode == 1
    write(project, {PERIOD: f"{YEAR}answers: [{{code: calibration-missing, answer: Not yet}}]"})
    assert run("check", content, "--strict").returncode == 0
    assert run("check", "--nonsense").returncode == 2
    write(project, {READINGS: monthly({"C1": "x"}, months=[1])})
    done = run("calc", "content/projects/plant/periods/p1", cwd=content.parent)
    assert (done.returncode, done.stdout) == (1, "")
    assert f'content/projects/plant/{READINGS}:2: error: EC_PJ of C1 is "x"' in done.stderr
    assert list(json.loads(run("calc", project / "periods/p1", "--json").stdout)) == ["format", "findings"]


@pytest.mark.parametrize("command", ["build", "check", "calc", "serve", "seal", "verify", "share"])
def test_path_that_is_not_there(tmp_path, command):
    done = run(command, "nowhere", cwd=tmp_path)
    assert (done.returncode, "nowhere" in done.stdout + done.stderr, list(tmp_path.iterdir())) == (1, True, [])


def test_calc_prints_a_summary_its_json_and_its_working(project, build):
    period = project / "periods/p1"
    assert "Claimable: 110 tCO2" in run("calc", period).stdout
    assert run("calc", period, "--json").stdout == (build() / "projects/plant/p1/results.json").read_text()
    assert "= 960 * (5.65 / 5) * 0.5" in run("calc", period, "--explain", "C1.RE").stdout
    assert 'Did you mean "SP_PJ_sc"' in run("calc", period, "--explain", "SP_PJ_cs").stderr


def test_calc_of_an_ordinary_period_loads_no_heavy_library(project):
    script = f"import sys, jcm_report; jcm_report.calc({str(project / 'periods/p1')!r}); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {"pandas", "weasyprint", "jinja2", "openpyxl", "xlsxwriter"}.isdisjoint(loaded) and "numpy" in loaded


def test_help_version_and_methodologies():
    assert all(
        f"jcm-report {command}" in run(command, "--help").stdout.partition("Examples:")[2] for command in COMMANDS
    )
    assert run("--version").stdout == f"jcm-report {jcm_report.__version__}\n"
    assert "TH_AM004     01.0" in run("methodologies").stdout


def test_progress_shows_on_a_terminal(project, content, tmp_path):
    screen, terminal = pty.openpty()
    subprocess.run(
        [*COMMAND, "build", content, "-o", tmp_path / "site", "--no-pdf"], stdout=terminal, stderr=terminal, check=True
    )
    shown = os.read(screen, 10_000).decode()
    assert "] 1 of 1" in shown and f"Open {tmp_path}/site/index.html" in shown


@pytest.mark.parametrize(
    ("name", "claimable"), [("TH_AM002", 98), ("th_am002-01.0", 98), ("TH_AM004", 172), ("TH_AM006", 375)]
)
def test_new_project_builds_as_it_is(content, build, name, claimable):
    folder = jcm_report.new(name, content / "projects/new").folder
    assert jcm_report.check(content) == []
    assert json.loads((build() / "projects/new/2025/results.json").read_text())["claimable"] == claimable
    before = read_tree(folder)
    assert (jcm_report.new(name, folder).findings[0].code, read_tree(folder)) == ("exists", before)


def test_new_period_has_blanks_for_the_right_equipment_and_months(project):
    table = compressors(c2="75,2,5,0.7,293,no,yes,yes,2,2025-02-10", more=",until").replace("C1", "007")
    write(project, {"compressors.csv": table, "calibrations.csv": CALIBRATIONS})
    assert run("new", "--period", project).returncode == 0
    lines = (project / "periods/2025/readings/EC_PJ.csv").read_text("utf-8-sig").splitlines()
    assert (lines[0], len(lines), lines[-1]) == ("month,id,EC_PJ [MWh]", 15, "2025-02,C2,")
    write(project, {"periods/2025/readings/EC_PJ.csv": "\n".join([lines[0], *(f"{line}10" for line in lines[1:])])})
    assert Outcome(project / "periods/2025")["PE"] == 70


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_outside_the_checkout(project, content, tmp_path, source):
    copy = tmp_path / "checkout"
    for name in ("generator", "themes"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    write(copy, {name: (ROOT / name).read_bytes() for name in ("pyproject.toml", "README.md", ".gitignore")})
    pip, git = (
        [sys.executable, "-m", "pip", "-q"],
        ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.org"],
    )
    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "Copy"]):
        subprocess.run([*git, *command], check=True)
    if source == "wheel":
        subprocess.run([*pip, "wheel", *offline, "-w", tmp_path, copy], check=True)
    wanted = next(tmp_path.glob("*.whl"), f"git+{copy.as_uri()}")
    subprocess.run([*pip, "install", *offline, "--target", tmp_path / "installed", wanted], check=True)
    shutil.rmtree(copy)
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "installed")}
    theme = [sys.executable, "-c", "from jcm_report.product import DEFAULT_THEME; print(DEFAULT_THEME)"]
    assert str(tmp_path) in subprocess.run(theme, env=environment, capture_output=True, text=True).stdout
    subprocess.run([tmp_path / "installed/bin/jcm-report", "build"], cwd=tmp_path, env=environment, check=True)
    assert {"projects/plant/p1/report.pdf", "assets/fonts/japanese.otf", "assets/screen.css"} <= set(
        read_tree(tmp_path / "site")
    )
