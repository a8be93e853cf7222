"""A folder remembers where its names lead, and must still never be left."""

import pytest

from jcm_report.findings import Refusal
from jcm_report.parsing.folder import Folder
from support import write


@pytest.fixture
def root(tmp_path):
    write(tmp_path, {"outside/secret.txt": "Secret", "root/real/a.txt": "Ours"})
    return tmp_path / "root"


def refusal_of(folder, name):
    with pytest.raises(Refusal) as refusal:
        folder.read(name)
    return refusal.value.finding


@pytest.mark.parametrize("name", ["out/secret.txt", "real/up/../outside/secret.txt", "real/out.txt", "out/none.txt"])
def test_links_that_lead_out(root, name):
    (root / "out").symlink_to("../outside")
    (root / "real/up").symlink_to("..")
    (root / "real/out.txt").symlink_to("../out/secret.txt")
    folder = Folder(root)

    assert [refusal_of(folder, name).code for _twice in range(2)] == ["outside-folder"] * 2


def test_links_that_lead_out_and_back(root):
    (root / "out").symlink_to("../outside")
    (root.parent / "outside/back").symlink_to("../root/real")
    folder = Folder(root)

    assert folder.path("out/back/a.txt") == root / "real/a.txt"
    assert folder.read("out/back/A.txt") == b"Ours"


def test_a_link_that_takes_the_place_of_a_known_file(root):
    folder = Folder(root)
    assert folder.size("real/a.txt") == len("Ours")
    (root / "real/a.txt").unlink()
    (root / "real/a.txt").symlink_to("../../outside/secret.txt")

    assert refusal_of(folder, "real/a.txt").code == "unreadable"


def test_links_in_a_circle(root):
    (root / "one").symlink_to("other")
    (root / "other").symlink_to("one")

    assert "circle" in refusal_of(Folder(root), "one").message


def test_a_file_that_comes_later(root):
    folder = Folder(root)
    assert refusal_of(folder, "real/b.txt").code == "missing-file"
    write(root, {"real/b.txt": "New"})

    assert folder.read("real/b.txt") == b"New"
