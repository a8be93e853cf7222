"""The manual's commands are run as it shows them, and its names are held against the code."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import jcm_report
from jcm_report.findings import Findings, catalogue
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.settings import PeriodSettings, ProjectSettings, SiteSettings
from jcm_report.inputs.verification import VerificationSettings
from jcm_report.methodology import model
from jcm_report.methodology.library import bundled_library
from jcm_report.methodology.loaded import all_quantities
from jcm_report.parsing.schema import validate
from jcm_report.parsing.yaml_file import read_yaml
from support import ROOT, write

PAGES = {page.name: page for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
BLOCK = re.compile(r"^```(\w+)(?: ((?:file|append)=\S+))?\n(.*?)^```", re.DOTALL | re.MULTILINE)
CODE_IN_SOURCE = r'(?:(?:Refusal|DiskFailure|\.error|Finding|_unknown)\(\s*|problem_at\(\w+, |\bcode=)"([a-z-]+)"'


@pytest.mark.parametrize(
    "name", [name for name, page in PAGES.items() if re.search("```(console|python)", page.read_text())]
)
def test_commands(name, tmp_path):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for language, file, text in BLOCK.findall(PAGES[name].read_text()):
        if file:
            action, _, path = file.partition("=")
            before = (tmp_path / path).read_text() if action == "append" else ""
            write(tmp_path, {path: before + text})
        elif language == "python":
            subprocess.run([sys.executable, "-c", text], cwd=tmp_path, check=True)
        for command, *shown in (each.splitlines() for each in re.split(r"(?m)^\$ ", text)[1:] if language == "console"):
            done = subprocess.run(command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True)
            assert done.returncode == 0, (command, done.stdout, done.stderr)
            assert [line for line in shown if line not in done.stdout] == [], done.stdout


@pytest.mark.parametrize(
    ("name", "kind", "head"),
    [
        ("verification.md", VerificationSettings, ""),
        ("themes.md", SiteSettings, ""),
        ("readings.md", ProjectSettings, "methodology: TH_AM002\n"),
        ("checks.md", ProjectSettings, "methodology: TH_AM002\n"),
    ],
)
def test_first_yaml_sample_is_valid(name, kind, head):
    text, findings = (
        next(text for language, _, text in BLOCK.findall(PAGES[name].read_text()) if language == "yaml"),
        Findings(),
    )
    assert validate(kind, read_yaml((head + text).encode(), name, findings), findings) and list(findings) == []


def test_every_code_is_documented_and_no_other():
    source = "".join(path.read_text() for path in (ROOT / "generator").rglob("*.py"))
    codes = {*catalogue(), *re.findall(CODE_IN_SOURCE, source)}
    for pattern in ("solar", "chiller"):
        tables = read_yaml(bundled_library().files[f"pattern-{pattern}.yaml"], pattern, Findings())["tables"]
        codes |= {code for table in tables.values() for code in table["checks"]}
    codes |= {
        code
        for entry in bundled_library().entries()
        for table in entry.methodology.tables.values()
        for code in table.checks
    }
    for entry in bundled_library().entries():
        for quantity in all_quantities(entry.methodology.definition).values():
            codes |= {usual.code for usual in getattr(quantity, "usual", []) if usual.code}
    first_cells = re.findall(r"(?m)^\| (`.*?) \|", PAGES["checks.md"].read_text())
    assert set(re.findall("`(.*?)`", "".join(first_cells))) == codes


@pytest.mark.parametrize(
    ("name", "kinds"),
    [
        ("folders.md", [ProjectSettings, PeriodSettings]),
        ("readings.md", [Export]),
        (
            "own-methodologies.md",
            [model.TableDefinition, model.Input, model.Monitored, model.Rule, model.Check, model.UsualRange],
        ),
    ],
)
def test_every_key_is_documented(name, kinds):
    text = PAGES[name].read_text()
    assert [key for kind in kinds for key in kind.known_keys() if not re.search(rf"`{key}\b", text)] == []


def test_public_api_is_named():
    assert [name for name in jcm_report.__all__ if f"`{name}" not in PAGES["api.md"].read_text()] == []


def test_links_lead_somewhere():
    for page in PAGES.values():
        for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
            file = page.parent / target if target else page
            assert file.is_file(), (page, target)
            headings = re.findall(r"(?m)^#+ (.*)", file.read_text()) if anchor else [""]
            assert anchor in (re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings), (
                page,
                anchor,
            )
