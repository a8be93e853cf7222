"""Helpers for tests that seal periods, and that tamper with what they sealed."""

import hashlib
import json
import shutil
import subprocess
import zipfile
from contextlib import contextmanager

import pytest

import jcm_report
from support import COMPRESSORS, READINGS, errors_of, monthly, read_tree, write

R1 = "archive/p1-r1.zip"
R2 = "archive/p1-r2.zip"
CHANGED = {READINGS: COMPRESSORS[READINGS].replace("2024-03,C1,80", "2024-03,C1,100")}  # ER is 111.7
TAG_FILES = ["bagit.txt", "bag-info.txt", "README.txt", "manifest-sha256.txt"]


def keygen(path):
    """Writes a key, and beside it an allowed-signers file for that key."""
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", path], check=True)
    write(path.parent, {f"{path.name}.signers": f"plant@example.org {path.with_suffix('.pub').read_text()}"})
    return path


@contextmanager
def without_printing():
    """Printing takes nine tenths of a seal's time. Each PDF is only a mark of the page that it would have been."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            "jcm_report.publish.printing.to_pdf", lambda printout, printer: f"%PDF {printout.digest}".encode()
        )
        patch.setattr("jcm_report.publish.standalone.fonts_for", lambda text: {})
        patch.setattr("jcm_report.publish.standalone.licences", dict)
        patch.setattr("jcm_report.publish.printing.choose_printer", lambda asked: asked or "weasyprint")
        patch.setattr("jcm_report.system.workers.all_cores", lambda: 1)
        patch.setattr("jcm_report.publish.early_printers.may_fork", lambda: False)
        yield


def seal(period, **options):
    """Seals quickly, and must succeed."""
    with without_printing():
        sealed = jcm_report.seal(period, **options)
    assert errors_of(sealed.findings) == []
    return sealed


def year_of(year, name, *, c1=81, start="01-01", end="12-31"):
    """The files of a period in this year, with readings that differ from every other year's."""
    readings = monthly({"C1": f"{c1}.{year}", "C2": f"40.{year}"}, year=year)
    return {
        f"periods/{name}/period.yaml": f"start: {year}-{start}\nend: {year}-{end}\n",
        f"periods/{name}/readings/power.csv": readings,
    }


def remake_manifests(bag):
    def listing(names):
        return "".join(f"{hashlib.sha256((bag / name).read_bytes()).hexdigest()}  {name}\n" for name in names)

    write(bag, {"manifest-sha256.txt": listing(f"data/{name}" for name in read_tree(bag / "data"))})
    write(bag, {"tagmanifest-sha256.txt": listing(TAG_FILES)})


def replace_in(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


@contextmanager
def forging(archive, *, manifests=True):
    """Gives the archive unpacked, and zips it again in its place."""
    bag = archive.with_name(".unpacked")
    shutil.unpack_archive(archive, bag)
    yield bag
    if manifests:
        remake_manifests(bag)
    with zipfile.ZipFile(archive, "w") as zipped:
        for name, data in read_tree(bag).items():
            zipped.writestr(name, data)
    shutil.rmtree(bag)


def sealed_json(archive, name="seal.json"):
    with zipfile.ZipFile(archive) as zipped:
        return json.loads(zipped.read(f"data/{name}"))


def totals(site):
    """Issued, verified and claimable, of the only project."""
    (project,) = json.loads((site / "projects.json").read_text())["projects"]
    return project["issued"], project["verified"], project["claimable"]
