"""Printers that start beside a command must change nothing but the time."""

import os
import subprocess
import sys

import pytest

import jcm_report
from jcm_report.findings import NOWHERE, Refusal
from sealing import CHANGED, year_of
from support import errors_of, read_tree, write

BUILD_AND_TELL = """
import sys, jcm_report
built = jcm_report.build(sys.argv[1], sys.argv[2], jobs=int(sys.argv[3]), cache=sys.argv[3] != "1")
print(built.pdfs, "weasyprint" in sys.modules)
"""


def build_afresh(content, site, *, jobs):
    """In a process that has printed nothing. Gives the number of PDFs, and whether it loaded WeasyPrint itself."""
    command = [sys.executable, "-c", BUILD_AND_TELL, content, site, str(jobs)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout.split()


def test_a_rebuild_leaves_all_printing_to_them_and_gives_the_same_bytes(project, content, tmp_path):
    assert build_afresh(content, tmp_path / "site", jobs=2) == ["4", "False"]
    write(project, CHANGED)

    assert build_afresh(content, tmp_path / "site", jobs=2) == ["4", "False"]

    assert build_afresh(content, tmp_path / "alone", jobs=1) == ["4", "True"]
    assert read_tree(tmp_path / "site") == read_tree(tmp_path / "alone")


@pytest.fixture
def marking_printers(monkeypatch):
    """Each PDF says who made it."""
    monkeypatch.setattr("jcm_report.render.printers.weasy.has_printed", lambda: False)
    monkeypatch.setattr("jcm_report.render.printers.weasy.preload", lambda: True)
    monkeypatch.setattr("jcm_report.render.printers.weasy.warm_up", lambda: None)
    monkeypatch.setattr("jcm_report.render.printers.weasy.to_pdf", lambda printout: b"early")
    monkeypatch.setattr("jcm_report.publish.printing.to_pdf", lambda printout, printer: b"later")


def makers(site):
    return sorted(path.read_bytes() for path in site.rglob("*.pdf"))


def test_they_take_only_the_first_few(project, build, marking_printers):
    write(project, year_of(2025, "p2") | year_of(2026, "p3"))
    heard = []

    site = build(pdf=True, jobs=2, cache=False, progress=lambda *told: heard.append(told))

    assert makers(site) == [b"early"] * 6 + [b"later"] * 2
    assert heard[-1] == ("PDFs", 8, 8)


def test_what_they_fail_at_is_printed_again(project, build, marking_printers, monkeypatch):
    monkeypatch.setattr("jcm_report.render.printers.weasy.to_pdf", lambda printout: os._exit(1))
    assert makers(build(pdf=True, jobs=2, cache=False)) == [b"later"] * 4


def test_the_cause_of_a_failure_is_told(project, marking_printers, monkeypatch):
    def refuse(*_):
        raise Refusal("cannot-write", NOWHERE, "No room for the fonts.")

    monkeypatch.setattr("jcm_report.publish.early_printers.all_cores", lambda: 2)
    monkeypatch.setattr("jcm_report.render.printers.weasy.to_pdf", refuse)
    monkeypatch.setattr("jcm_report.publish.printing.to_pdf", refuse)

    sealed = jcm_report.seal(project / "periods/p1")

    assert [error.message for error in errors_of(sealed.findings)] == ["No room for the fonts."]
    assert sealed.archive is None


def test_they_stand_aside_for_the_browser(project, build, marking_printers):
    assert makers(build(pdf=True, jobs=2, cache=False, printer="browser")) == [b"later"] * 4
