"""Which printer is chosen, and what is said when there is none or it fails. The browsers here are shell scripts."""

import io
import os
import subprocess
import sys

import pypdf
import pytest

import jcm_report
from jcm_report.findings import Refusal
from jcm_report.render.pdf import Printout, choose_printer, to_pdf
from jcm_report.render.printers import browser_process
from jcm_report.render.printers.browser_search import find_browsers
from sealing import sealed_json
from support import errors_of

PRINTOUT = Printout(html="<p>Text", css="")
WITHOUT_PANGO = """
import cffi
def dlopen(self, name, *flags):
    raise OSError(f"cannot load library {name}")
cffi.FFI.dlopen = dlopen
from jcm_report.cli import main
main()"""


def program(path, script=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\nPATH=/usr/bin:/bin\n{script}\n")
    path.chmod(0o755)
    return path


def writing(folder, *, title="jcm-report: Ours", version=140):
    """A script that writes a blank PDF where a browser is told to."""
    writer = pypdf.PdfWriter()
    writer.add_blank_page(width=100, height=100)
    writer.add_metadata({"/Title": title, "/Producer": f"Skia/PDF m{version}"})
    writer.write(folder / "blank.pdf")
    return f'for flag; do case $flag in --print-to-pdf=*) cp {folder}/blank.pdf "${{flag#*=}}";; esac; done'


def title_of(pdf):
    return pypdf.PdfReader(io.BytesIO(pdf)).metadata.title


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """The only folder on the PATH."""
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.delenv("JCM_REPORT_BROWSER", raising=False)
    monkeypatch.setattr(browser_process, "_HANDOVER_SECONDS", 0)
    monkeypatch.setattr(browser_process, "_CLOSING_SECONDS", 0)
    return tmp_path / "bin"


@pytest.fixture
def no_pango(monkeypatch):
    monkeypatch.setattr("jcm_report.render.pdf.load_weasyprint", lambda: None)


def failure():
    with pytest.raises(Refusal) as refusal:
        to_pdf(PRINTOUT, "browser")
    assert refusal.value.finding.code == "browser-failed"
    assert "JCM_REPORT_BROWSER" in str(refusal.value)
    return str(refusal.value)


def test_edge_comes_first_of_the_browsers_in_windows_folders(commands, tmp_path, monkeypatch):
    monkeypatch.setenv("PROGRAMFILES(X86)", str(tmp_path / "x86"))
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "local"))
    chromium = program(commands / "chromium")
    chrome = program(tmp_path / "local/Google/Chrome/Application/chrome.exe")
    edge = program(tmp_path / "x86/Microsoft/Edge/Application/msedge.exe")

    assert find_browsers() == [edge, chrome, chromium]


def test_a_named_browser_is_the_only_one(commands, tmp_path, monkeypatch):
    program(commands / "chromium")
    own = program(tmp_path / "my browser")
    monkeypatch.setenv("JCM_REPORT_BROWSER", f'"{own}"')

    assert find_browsers() == [own]
    own.unlink()
    with pytest.raises(Refusal, match="which is no program"):
        find_browsers()


def test_weasyprint_is_preferred():
    assert choose_printer(None) == "weasyprint"


@pytest.mark.parametrize(
    ("asked", "cure"),
    [
        (None, "(?s)Install Edge.*--no-pdf.*apt-get install libpango"),
        ("weasyprint", "(?s)--printer browser.*apt-get install libpango"),
        ("browser", "Install Edge"),
        ("laser", "Choose weasyprint or browser"),
    ],
)
def test_a_missing_printer_has_a_cure(commands, no_pango, asked, cure):
    with pytest.raises(Refusal, match=cure):
        choose_printer(asked)


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("echo Headless mode is disallowed >&2; exit 13", "exit code 13 (Headless mode is disallowed)"),
        ("kill -KILL $$", "exit code -9"),
        ("exit 0", "without writing a PDF"),
        ('for flag; do case $flag in --print-to-pdf=*) echo %%EOF > "${flag#*=}";; esac; done', "damaged PDF"),
    ],
)
def test_a_failure_says_what_the_browser_did(commands, script, said):
    program(commands / "chromium", script)

    assert said in failure()


def test_a_browser_that_hangs_is_stopped(commands, monkeypatch):
    program(commands / "chromium", "sleep 600")
    monkeypatch.setattr(browser_process, "_LEAST_SECONDS", 0)

    assert "was stopped" in failure()


def test_a_browser_without_running_heads_is_refused(commands, tmp_path):
    program(commands / "chromium", writing(tmp_path, version=130))

    assert "is version 130" in failure()


def test_a_browsers_own_notice_is_not_taken_for_the_report(commands, tmp_path):
    program(commands / "chromium", writing(tmp_path, title="This page is blocked"))

    assert "another page" in failure()


def test_a_browser_that_stays_has_still_printed(commands, tmp_path):
    program(commands / "chromium", writing(tmp_path) + "; sleep 600")

    assert title_of(to_pdf(PRINTOUT, "browser")) == "Ours"


def test_the_next_browser_prints_where_one_is_forbidden(commands, tmp_path):
    program(commands / "msedge", "exit 1")
    program(commands / "chromium", writing(tmp_path))

    assert title_of(to_pdf(PRINTOUT, "browser")) == "Ours"


@pytest.mark.parametrize(("user", "unboxed"), [(0, True), (1000, False)])
def test_only_root_goes_without_the_sandbox(commands, tmp_path, monkeypatch, user, unboxed):
    program(commands / "chromium", f'echo "$@" > {tmp_path}/flags; {writing(tmp_path)}')
    monkeypatch.setattr(os, "geteuid", lambda: user)

    to_pdf(PRINTOUT, "browser")

    assert ("--no-sandbox" in (tmp_path / "flags").read_text()) == unboxed


def test_the_cache_keeps_printers_apart_and_the_note_is_said_once(project, content, tmp_path, monkeypatch):
    monkeypatch.setattr("jcm_report.publish.printing.to_pdf", lambda printout, printer: printer.encode())

    for printer in ["browser", "weasyprint", "browser"]:
        built = jcm_report.build(content, tmp_path / "site", printer=printer, jobs=1)

        assert {pdf.read_text() for pdf in built.site.rglob("*.pdf")} == {printer}
        notes = [finding.severity for finding in built.findings if finding.code == "printed-by-browser"]
        assert notes == (["note"] if printer == "browser" else [])


def test_without_pango_a_period_is_sealed_and_shared(project, commands, no_pango, tmp_path):
    program(commands / "chromium", writing(tmp_path))

    sealed = jcm_report.seal(project / "periods/p1")
    shared = jcm_report.share(project / "periods/p1")

    assert errors_of([*sealed.findings, *shared.findings]) == []
    assert sealed_json(sealed.archive)["printer"] == "browser"
    assert jcm_report.verify(sealed.archive).ok
    for outcome in (sealed, shared):
        assert [finding.code for finding in outcome.findings].count("printed-by-browser") == 1


def test_without_pango_the_command_builds_and_says_so_once(project, content, commands, tmp_path):
    program(commands / "chromium", writing(tmp_path))
    command = [sys.executable, "-c", WITHOUT_PANGO, "build", content, "-o", tmp_path / "site", "--no-cache"]

    done = subprocess.run(command, capture_output=True, text=True)

    assert done.returncode == 0
    assert done.stderr.count("not PDF/A") == 1
    assert title_of((tmp_path / "site/projects/plant/p1/report.pdf").read_bytes()) == "Ours"
