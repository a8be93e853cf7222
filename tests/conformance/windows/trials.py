"""The installed product under Wine. `make conformance-windows` runs this file; `make test` does not."""

import io
import json
import re
import shlex
import shutil
import stat
import unicodedata
import zipfile

import pytest
from pypdf import PdfReader

import jcm_report
from conformance.windows import wine
from sealing import CHANGED, R1, seal
from support import COMPRESSORS, PERIOD, READINGS, ROOT, YEAR, read_tree, write

BLOCK = re.compile(r"^```(\w+)(?: (file|append)=(\S+))?\n(.*?)^```", re.DOTALL | re.MULTILINE)
BUILD = ("build", "--no-pdf")
RESULTS = "site/projects/plant/p1/results.json"


def follow(command, shown, folder, browser):
    program, *arguments = shlex.split(command)
    if program == "rm":
        (folder / arguments[0]).unlink()
        return
    if program == "git":  # none for Windows is among the packages that this can install
        return
    assert program == "jcm-report"
    if arguments[0] == "deploy":
        assert "needs git" in wine.run(wine.PRODUCT, *arguments, cwd=folder).stderr
        return
    arguments = [argument.replace("/", "\\") for argument in arguments]
    if arguments[0] == "build":  # Wine has no browser of its own
        assert "PDFs need a browser or the Pango library" in wine.run(wine.PRODUCT, *arguments, cwd=folder).stderr
    printed = wine.succeed(*arguments, cwd=folder, JCM_REPORT_BROWSER=browser).stdout.replace("\\", "/")
    assert [line for line in shown if line not in printed] == [], printed


def test_guide(tmp_path):
    """The first-project guide, with files in Windows' line ends. `deploy` gets as far as asking for git."""
    with wine.bridged_browser(tmp_path / "browser") as browser:
        for language, action, file, text in BLOCK.findall((ROOT / "docs/first-project.md").read_text()):
            if action:
                before = (tmp_path / file).read_bytes() if action == "append" else b""
                write(tmp_path, {file: before + text.replace("\n", "\r\n").encode()})
            elif language == "console":
                for step in re.split(r"(?m)^\$ ", text)[1:]:
                    command, *shown = step.splitlines()
                    follow(command, shown, tmp_path, browser)
    report = PdfReader(tmp_path / "site/projects/my-plant/2025/report.pdf")
    assert "914.2" in "".join(page.extract_text() for page in report.pages)
    assert jcm_report.verify(tmp_path / "content/projects/my-plant/archive/2025-r1.zip").ok
    assert {path.name for path in tmp_path.rglob(".*") if path.parent.name != "site"} == {
        ".gitattributes",
        ".gitignore",
    }


@pytest.fixture
def site(project, build):
    """Built on Linux, from readings that have changed since."""
    site = build()
    write(project, CHANGED)
    return site


def assert_is_rebuilt(site):
    assert json.loads((site.parent / RESULTS).read_text())["claimable"] == 111
    assert [path.name for path in site.parent.glob(".*")] == []


def test_site_that_holds_git(site, tmp_path):
    for folder in (site, tmp_path / "control"):
        write(folder, {".git/objects/ab/cdef": "An object"})
        (folder / ".git/objects/ab/cdef").chmod(stat.S_IRUSR)
    plain_removal = wine.run(wine.PYTHON, "-c", "import shutil; shutil.rmtree('control')", cwd=tmp_path)
    assert "PermissionError" in plain_removal.stderr

    wine.succeed(*BUILD, cwd=tmp_path)
    assert_is_rebuilt(site)
    assert (site / ".git/objects/ab/cdef").read_text() == "An object"


def test_terminal_in_the_site(site, build, tmp_path):
    write(site, {"gone/old.html": "Old", "CNAME": "example.org"})
    with wine.terminal_in(site):
        plain_renaming = wine.run(wine.PYTHON, "-c", "import os; os.rename('site', 'other')", cwd=tmp_path)
        assert "PermissionError" in plain_renaming.stderr
        wine.succeed(*BUILD, cwd=tmp_path)
    assert_is_rebuilt(site)
    assert read_tree(site).keys() == {"CNAME", *read_tree(build("fresh"))}


def test_open_file_that_must_change_is_named(site, tmp_path):
    before = read_tree(site)
    with wine.terminal_in(site), wine.holding_open(site / "projects/plant/p1/workbook.xlsx"):
        done = wine.run(wine.PRODUCT, *BUILD, cwd=tmp_path)
    assert r"site\projects\plant\p1\workbook.xlsx cannot be written. It is in use." in done.stderr
    assert read_tree(site) == before
    assert [path.name for path in tmp_path.glob(".*")] == []


def test_killed_builds_stage_goes_and_a_live_ones_stays(site, tmp_path):
    for stage in (".site.building-dead", ".site.building-11fe"):
        write(tmp_path / stage, {".held": "", "new/index.html": "Half"})
    with wine.holding_open(tmp_path / ".site.building-11fe/.held"):
        wine.succeed(*BUILD, cwd=tmp_path)
    assert [path.name for path in tmp_path.glob(".*")] == [".site.building-11fe"]


def content_of(name, files):
    """A workbook is a zip file, which notes the system that made it."""
    if not name.endswith(".xlsx"):
        return files[name]
    with zipfile.ZipFile(io.BytesIO(files[name])) as workbook:
        return {part: workbook.read(part) for part in workbook.namelist()}


def test_workers_write_the_site_that_linux_does(project, content, build, tmp_path):
    """With names in another case and form, a long path, PowerShell's UTF-16 and Windows' litter."""
    files = {
        READINGS: None,
        PERIOD: None,
        unicodedata.normalize("NFD", "periods/p1/readings/ガス.csv"): CHANGED[READINGS],
        "periods/p1/Period.YAML": YEAR.encode("utf-16"),
        "periods/p1/notes.md": "See [the bill](BILL.txt).",
        "periods/p1/evidence/bill.txt": "Proof",
        f"periods/p1/evidence/{'long/' * 60}far.txt": "Far down",
        "periods/p1/readings/~$power.xlsx": "Lock",
        "periods/p1/readings/Thumbs.db": "",
    }
    write(write(content / "projects/โรงงาน", COMPRESSORS), files)
    wine.succeed(*BUILD, "--jobs", "2", cwd=tmp_path)
    on_windows = read_tree(tmp_path / "site")
    on_linux = read_tree(build("linux"))
    assert on_windows.keys() == on_linux.keys()
    assert [name for name in on_linux if content_of(name, on_windows) != content_of(name, on_linux)] == []
    assert "โรงงาน" in wine.succeed("check", cwd=tmp_path).stdout


def test_archive_of_names_that_windows_has_no_room_for(project, tmp_path):
    names = ("CON.txt", "at 10:30?.txt", "dot./a.txt", "Bill.txt", "bill.txt")
    write(project, {f"evidence/{name}": name for name in names})
    seal(project / "periods/p1")
    shutil.copy(project / R1, tmp_path / "sealed.zip")
    assert wine.run(wine.PYTHON, "-m", "zipfile", "-e", "sealed.zip", "bag", cwd=tmp_path).returncode == 0
    assert "Recalculation: ok" in wine.succeed("verify", "bag", cwd=tmp_path).stdout
