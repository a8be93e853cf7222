"""Folders and archives that the first release made. The fixtures are never made again."""

import shutil

import jcm_report
from sealing import totals
from support import COMPRESSORS, ROOT, Outcome, read_tree, write

FIXTURES = ROOT / "tests/fixtures"
# Sealed with a blank `publish:`, a stand-in for a private key, an evidence name of 81 Thai letters,
# and a colon in its methodology file's name.
CARELESS = FIXTURES / "format-1-careless/p1-r1.zip"


def test_upgrading_leaves_a_sealed_period_sealed(content, build):
    project = shutil.copytree(FIXTURES / "format-1", content / "projects/plant")
    outcome = Outcome(project / "periods/2024")
    assert (outcome.results["state"], outcome.results["revision"]) == ("sealed", 1)
    assert "changed-since-seal" not in outcome.codes
    assert (build() / "projects/plant/2024/r1/report.pdf").is_file()


def test_issued_tonnes_count_from_the_archive_alone(content, build):
    settings = {name: text for name, text in COMPRESSORS.items() if not name.startswith("periods/")}
    archive = {"archive/2023-r1.zip": (FIXTURES / "format-1-issued/2023-r1.zip").read_bytes()}
    write(content / "projects/lamphun-compressors", settings | archive)
    assert totals(build()) == (51, 51, 51)


def test_a_careless_archive_builds_without_giving_its_key_away(project, content, tmp_path):
    write(project, {"archive/p1-r1.zip": CARELESS.read_bytes()})
    built = jcm_report.build(content, tmp_path / "site", pdf=False, jobs=1)
    assert "private-key-sealed" in {finding.code for finding in built.findings}
    files = read_tree(built.site)
    assert "projects/plant/p1/r1/index.html" in files
    assert [name for name, data in files.items() if name.endswith(".zip") or b"NotAKey0" in data] == []
