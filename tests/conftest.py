import fcntl
import itertools
import logging
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

import jcm_report
from sealing import R1, keygen
from support import COMPRESSORS, Outcome, copy_examples_in_english, errors_of, write

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    os.environ["JCM_REPORT_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(autouse=True)
def nothing_is_logged(caplog):
    """WeasyPrint only logs a missing image, a missing glyph or a style that it cannot use."""
    yield
    assert [record.getMessage() for record in caplog.get_records("call") if record.levelno >= logging.WARNING] == []


@pytest.fixture
def content(tmp_path):
    return tmp_path / "content"


@pytest.fixture
def project(content):
    return write(content / "projects" / "plant", COMPRESSORS)


@pytest.fixture
def calc(tmp_path):
    """Calculates a project that differs from `base` in these files."""
    numbers = itertools.count()

    def calculate(files=None, base=COMPRESSORS):
        folder = write(tmp_path / f"case-{next(numbers)}", base | (files or {}))
        return Outcome(folder / "periods" / "p1")

    return calculate


@pytest.fixture
def build(content, tmp_path):
    """Builds the content folder, which must succeed, and gives the site."""

    def build_site(name="site", **options):
        built = jcm_report.build(content, tmp_path / name, **{"pdf": False, "jobs": 1} | options)
        assert errors_of(built.findings) == []
        return built.site

    return build_site


@pytest.fixture(scope="session")
def made_once(tmp_path_factory):
    """Gives a folder that `make` has filled, once however many workers run the tests. Tests only read or copy it."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base

    def folder_of(name, make):
        with (shared / f"{name}.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not (shared / name).exists():
                unfinished = tmp_path_factory.mktemp(name)
                make(unfinished)
                unfinished.rename(shared / name)
        return shared / name

    return folder_of


@pytest.fixture(scope="session")
def examples(made_once):
    """The example site in English, with its PDFs."""

    def make(folder):
        copy = copy_examples_in_english(folder / "content")
        assert errors_of(jcm_report.build(copy, folder / "site", jobs=1).findings) == []

    return made_once("examples", make) / "site"


@pytest.fixture(scope="session")
def original(made_once):
    """A content folder with one period that `key` has signed, and beside it that key and an `other`."""

    def make(folder):
        write(folder / "content", {"site.yaml": "base_url: https://example.org/jcm"})
        project = write(folder / "content/projects/plant", COMPRESSORS | {"evidence/100% ใบรับรอง.html": "Proof"})
        keygen(folder / "other")
        assert jcm_report.seal(project / "periods/p1", key=keygen(folder / "key")).written

    return made_once("sealed", make)


@pytest.fixture
def sealed(original, content):
    """A copy of that project."""
    return shutil.copytree(original / "content", content) / "projects/plant"


@pytest.fixture
def bag(sealed, tmp_path):
    """Its archive, unpacked."""
    shutil.unpack_archive(sealed / R1, tmp_path / "bag")
    return tmp_path / "bag"
