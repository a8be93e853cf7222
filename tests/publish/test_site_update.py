"""A site whose folder cannot be swapped, as on Windows while a terminal or an open file is in it."""

import errno
import os
from pathlib import Path

import pytest

from jcm_report.findings import Refusal
from jcm_report.publish.site_folder import MARKER, check_target, staging, swap_in
from support import read_tree, write

KEPT = {".git/HEAD": b"ref", "CNAME": b"example.org", ".nojekyll": b"mine"}
OLD = {"same.pdf": b"1", "a.html": b"old", "p/z.pdf": b"old", "gone/deep/b": b"", "was-file": b"", "was-folder/c": b""}
NEW = {"same.pdf": b"1", "a.html": b"new", "p/z.pdf": b"new", "come/d": b"", "was-file/e": b"", "was-folder": b""}


@pytest.fixture
def site(tmp_path):
    return write(tmp_path / "site", KEPT | OLD | {MARKER: b""})


def replace_while_in_use(site, monkeypatch, file):
    """Neither the file nor a folder above it can be moved."""
    rename = os.rename

    def rename_unless_in_use(source, target):
        if (site / file).is_relative_to(source):
            raise OSError(errno.EBUSY, "Busy", os.fspath(source))
        rename(source, target)

    monkeypatch.setattr("jcm_report.publish.site_folder._exchange", lambda *folders: False)
    monkeypatch.setattr(os, "rename", rename_unless_in_use)
    with staging(site) as stage:
        swap_in(write(stage, NEW), site)


def test_it_is_updated_in_place(site, monkeypatch):
    replace_while_in_use(site, monkeypatch, "same.pdf")
    assert read_tree(site) | {MARKER: b""} == KEPT | NEW | {MARKER: b""}
    assert not (site / "gone").exists()
    assert list(site.parent.iterdir()) == [site]


def test_open_file_that_must_change_is_named_and_nothing_changes(site, monkeypatch):
    before = read_tree(site)
    with pytest.raises(Refusal, match=r"site/p/z\.pdf cannot be written\. It is in use\."):
        replace_while_in_use(site, monkeypatch, "p/z.pdf")
    assert read_tree(site) == before
    assert list(site.parent.iterdir()) == [site]


def test_link_in_the_site_is_not_followed(site, tmp_path, monkeypatch):
    theirs = write(tmp_path / "theirs", {"thesis.txt": b"Years of work"})
    (site / "link").symlink_to(theirs)
    replace_while_in_use(site, monkeypatch, "same.pdf")
    assert read_tree(theirs) == {"thesis.txt": b"Years of work"}


def test_folder_with_only_litter_counts_as_empty(tmp_path):
    check_target(write(tmp_path / "new", {"desktop.ini": "", "Thumbs.db": ""}), Path("/content"), None)
    with pytest.raises(Refusal, match=r"\(thesis\.txt\)"):
        check_target(write(tmp_path / "new", {"thesis.txt": ""}), Path("/content"), None)
