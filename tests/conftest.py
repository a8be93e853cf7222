import itertools
import logging
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

import jcm_report
from support import COMPRESSORS, ROOT, Outcome, errors_of, write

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
def examples(tmp_path_factory):
    """The example site with its PDFs, built once however many workers run the tests."""
    import fcntl

    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    with (shared / "examples.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (shared / "examples").exists():
            copy = shutil.copytree(ROOT / "content", shared / "examples-content", dirs_exist_ok=True)
            assert errors_of(jcm_report.build(copy, shared / "examples", jobs=1).findings) == []
    return shared / "examples"
