"""What a build does for git, and says of sizes."""

import subprocess

from typer.testing import CliRunner

import jcm_report
from jcm_report.cli.app import app
from jcm_report.publish.hosting import size_warnings


def test_git_converts_nothing_and_own_attributes_stay(project, build):
    site = build()
    assert (site / ".gitattributes").read_text().splitlines()[-1] == "* -text"
    with (site / ".gitattributes").open("ab") as file:
        file.write(b"* text=auto\r\n*.pdf linguist-generated")
    once = (build() / ".gitattributes").read_bytes()
    assert once.startswith(b"* text=auto\n*.pdf linguist-generated\n")
    assert (build() / ".gitattributes").read_bytes() == once
    subprocess.run(["git", "init", "-q", site], check=True)
    assert subprocess.check_output(["git", "check-attr", "text", "a.csv"], cwd=site) == b"a.csv: text: unset\n"


def hollow_file(path, size):
    path.parent.mkdir(exist_ok=True)
    with path.open("wb") as file:
        file.truncate(size)


def test_sizes_at_and_over_the_limits(tmp_path):
    for number in range(10):
        hollow_file(tmp_path / f"files/{number}.csv", 100_000_000)
    assert size_warnings(tmp_path) == []
    hollow_file(tmp_path / "files/3.csv", 100_000_001)
    file, site = size_warnings(tmp_path)
    assert file.message.startswith("files/3.csv in the site has 101 MB")
    assert site.message.startswith("The site has 1,001 MB")


def test_size_warnings_do_not_fail_a_strict_build(content, tmp_path, monkeypatch):
    jcm_report.new("TH_AM006", content / "projects/plant")
    monkeypatch.setattr("jcm_report.publish.hosting._SITE_BYTES", 1000)
    site = tmp_path / "site"
    done = CliRunner().invoke(app, ["build", str(content), "-o", str(site), "--strict", "--no-pdf", "-j", "1"])
    assert done.exit_code == 0
    assert "warning [large-site]" in done.stderr
    assert (site / "index.html").is_file()
