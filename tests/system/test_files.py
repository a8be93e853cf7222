import errno
import os

import pytest

import jcm_report
from jcm_report.findings import Refusal
from jcm_report.parsing import disk
from jcm_report.system.files import write_folder, write_new
from jcm_report.system.scratch import scratch_folder
from support import errors_of, read_tree, write


def failing(code):
    def fail(*arguments, **options):
        raise OSError(code, os.strerror(code))

    return fail


def test_killed_runs_leftovers_go_and_a_live_runs_stay(tmp_path):
    write(tmp_path, {".00ff.partial/file": "Half", ".0123456789abcdef.partial": "Half", ".mine.partial": "Mine"})
    with scratch_folder(tmp_path) as alive:
        write_new(tmp_path / "new.zip", b"Whole")
        assert {path.name for path in tmp_path.iterdir()} == {alive.name, ".mine.partial", "new.zip"}
    assert not alive.exists()


def test_disk_without_hard_links(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "link", failing(errno.EPERM))
    write_new(tmp_path / "a.zip", b"First")
    with pytest.raises(Refusal, match="never written over"):
        write_new(tmp_path / "a.zip", b"Second")
    monkeypatch.setattr(os, "rename", failing(errno.EIO))
    with pytest.raises(Refusal, match=r"b\.zip cannot be written"):
        write_new(tmp_path / "b.zip", b"Third")
    assert read_tree(tmp_path) == {"a.zip": b"First"}


def test_empty_folder_is_filled_where_it_is(tmp_path):
    before = tmp_path.stat().st_ino
    write_folder(tmp_path, {"a/b.txt": b"b", "c.txt": b"c"})
    assert (tmp_path.stat().st_ino, read_tree(tmp_path)) == (before, {"a/b.txt": b"b", "c.txt": b"c"})


@pytest.mark.parametrize(
    ("code", "said"),
    [(errno.ENOSPC, "No space"), (errno.EDQUOT, "quota"), (errno.EROFS, "read-only"), (errno.EACCES, "Permission")],
)
def test_message_gives_the_cause_and_no_other(tmp_path, monkeypatch, code, said):
    monkeypatch.setattr(os, "fsync", failing(code))
    with pytest.raises(Refusal, match=f"a.zip cannot be written. .*{said}") as raised:
        write_new(tmp_path / "archive/a.zip", b"")
    assert ("space" in str(raised.value).partition("written")[2]) == (code in (errno.ENOSPC, errno.EDQUOT))
    assert list(tmp_path.iterdir()) == []


def test_brief_lock_on_windows_is_waited_out(monkeypatch):
    monkeypatch.setattr(disk, "_ON_WINDOWS", True)
    monkeypatch.setattr(disk, "_PAUSES", (0, 0))
    locks = [PermissionError(), PermissionError()]

    def action():
        if locks:
            raise locks.pop()
        return "Done"

    assert disk.patiently(action) == "Done"


@pytest.mark.parametrize("command", ["calc", "check", "seal", "share", "build"])
def test_want_of_memory_is_a_finding(project, tmp_path, monkeypatch, command):
    def exhaust(*arguments, **options):
        raise MemoryError

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("jcm_report.history.reports.load_period", exhaust)
    monkeypatch.setattr("jcm_report.system.workers.all_cores", lambda: 1)
    if command in ("check", "build"):
        outcome = getattr(jcm_report, command)(jobs=1)
    else:
        outcome = getattr(jcm_report, command)(project / "periods/p1")
    assert [error.code for error in errors_of(getattr(outcome, "findings", outcome))] == ["out-of-memory"]
