"""Each command meets a failing disk. It does all of its work, or else says why not and leaves everything as it was.

FAULTS=all tries each use of each file, which takes many minutes. Otherwise a few of each kind are tried.
"""

import os
import shutil

import pytest

import jcm_report
from faults import Disk
from sealing import CHANGED, R1, seal, without_printing, year_of
from support import COMPRESSORS, VERIFICATION, errors_of, monthly, write

PLANT = "content/projects/plant"
P1 = f"{PLANT}/periods/p1"
CAUSES = ("No space left", "input/output error")

COMMANDS = {
    "calc": lambda top: jcm_report.calc(top / P1),
    "check": lambda top: jcm_report.check(top / "content", jobs=1),
    "build": lambda top: jcm_report.build(top / "content", top / "site", pdf=False, jobs=1, cache=False),
    "seal": lambda top: jcm_report.seal(top / P1, reason="Corrected"),
    "share": lambda top: jcm_report.share(top / P1, top / "out/page.html"),
    "verify": lambda top: jcm_report.verify(top / PLANT / R1),
    "diff": lambda top: jcm_report.diff(top / PLANT / R1, top / P1),
    "add": lambda top: jcm_report.add(top / PLANT / "periods/p2", top / "log.csv", id="C1", unit="MWh"),
    "new": lambda top: jcm_report.new("solar", top / "content/projects/roof"),
    "new --period": lambda top: jcm_report.new_period(top / PLANT),
}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    top = tmp_path_factory.mktemp("faults")
    files = {"periods/p1/evidence/bill.txt": "Proof", "periods/p1/notes.md": "See [the bill](bill.txt)."}
    project = write(top / PLANT, COMPRESSORS | files)
    seal(project / "periods/p1")
    write(project, CHANGED | {"periods/p1/verification.yaml": VERIFICATION})
    write(project, year_of(2025, "p2") | {"periods/p2/readings/power.csv": None})
    (project / "periods/p2/readings").rmdir()
    export = monthly({"": 81}, header="month,note,Energy", year=2025)
    return write(top, {"log.csv": export, "site/.jcm-report": "", "site/.git/HEAD": "ref", "site/old.html": "Old"})


def everything_in(top):
    """With the folders. A shared page has a new key each time."""
    paths = sorted(top.rglob("*"))
    return {path: path.read_bytes() if path.is_file() and path.name != "page.html" else None for path in paths}


def is_leftover(path):
    return any(part.endswith(".partial") or ".building-" in part or part == ".site.previous" for part in path.parts)


def without_leftovers(files):
    return {path: data for path, data in files.items() if not is_leftover(path)}


def trials_among(uses, is_slow):
    """The last use of each kind, and for a slow command only of two kinds."""
    if os.environ.get("FAULTS") == "all":  # each thing that is done to each file, the first and the last time
        kinds = [(action, path.suffix if ".building-" in str(path) else path) for action, path in uses]
        last = {kind: at for at, kind in enumerate(kinds)}
        return sorted({*last.values(), *(kinds.index(kind) for kind in last)})
    last = {action: at for at, (action, _) in enumerate(uses)}
    return [last["read"], last["write"]] if is_slow else sorted(last.values())


def names_it(error, path):
    """The file, a folder that it lies in, something in that folder, or what a hidden file stood in for."""
    said = f"{error.file} {error.message}"
    if is_leftover(path):
        return error.code == "cannot-write"
    return error.file == "." or path.name in said or f"{path.parent.name} " in said or path.name in ("plant", "content")


@pytest.mark.parametrize("name", COMMANDS)
def test_failing_disk(name, original, tmp_path):
    top = tmp_path / "top"

    def attempt(failing_at):
        shutil.rmtree(top, ignore_errors=True)
        shutil.copytree(original, top)
        with without_printing(), Disk(top, failing_at).installed() as disk:
            return disk, COMMANDS[name](top)

    shutil.copytree(original, top)
    before = everything_in(top)
    sound_disk, expected = attempt(failing_at=None)
    assert errors_of(getattr(expected, "findings", expected)) == []
    after = everything_in(top)

    wrong = []
    for failing_at in trials_among(sound_disk.uses, is_slow=name in ("build", "seal", "share")):
        disk, outcome = attempt(failing_at)
        findings = getattr(outcome, "findings", outcome)
        errors = errors_of(findings)
        if errors:
            told = [each for each in errors if any(cause in each.message for cause in CAUSES)]
            is_right = any(names_it(each, disk.failed[1]) for each in told) and everything_in(top) == before
        elif "period-unreadable" in {finding.code for finding in findings}:  # another period, which is not needed
            is_right = everything_in(top).keys() == after.keys()
        else:
            is_same = name in ("share", "add") or outcome == expected  # `add` tells only of its own files
            is_right = is_same and without_leftovers(everything_in(top)) == after
        if not is_right:
            wrong.append((failing_at, disk.failed, [(each.file, each.message) for each in errors or findings]))
    assert wrong == []
