"""What a command does to start quickly must change nothing but the time."""

import json
import subprocess
import sys
from importlib.metadata import version

import pytest

from jcm_report.product import library_versions
from support import copy_examples_in_english, read_tree, run, sabotaged

# Runs a command, and tells how many helpers it forked, dataclass methods it compiled, and methodology files it parsed.
COUNTING = """
import json, os, sys
from jcm_report.cli import main

os.sched_getaffinity = lambda process: {0, 1}
counts = {"helpers": 0, "methods": 0, "methodologies": 0}

def count(frame, event, _):
    if event == "call" and frame.f_code.co_name == "start" and frame.f_back.f_code.co_name == "helper_for":
        counts["helpers"] += 1
    elif event == "call" and frame.f_code.co_qualname == "Library._register":
        counts["methodologies"] += 1

def hear(event, arguments):
    if event == "compile" and "__create_fn__" in str(arguments[0]):
        counts["methods"] += 1

sys.addaudithook(hear)
sys.setprofile(count)
os.register_at_fork(after_in_child=lambda: sys.setprofile(None))
try:
    main()
finally:
    print(json.dumps(counts))
"""


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("JCM_REPORT_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def counted(*arguments):
    command = [sys.executable, "-c", COUNTING, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return json.loads(done.stdout.splitlines()[-1])


def test_a_second_build_repeats_little_of_the_first_start(project, content, tmp_path, cache):
    first, second = (counted("build", content, "-o", tmp_path / "site", "--no-pdf", "-j1") for _ in range(2))

    assert first["methods"] > 10 * second["methods"]
    assert first["methodologies"] > second["methodologies"] == 0


def test_what_is_kept_of_the_start_gives_the_same_site(project, content, tmp_path, cache):
    examples = copy_examples_in_english(tmp_path / "examples")
    assert run("build", content, "-o", tmp_path / "site", "--no-pdf").returncode == 0

    assert run("build", examples, "-o", tmp_path / "quick", "--no-pdf").returncode == 0

    assert run("build", examples, "-o", tmp_path / "cold", "--no-pdf", "--no-cache").returncode == 0
    assert read_tree(tmp_path / "quick") == read_tree(tmp_path / "cold")


def test_no_cache_keeps_nothing(project, content, tmp_path, cache):
    assert run("build", content, "-o", tmp_path / "site", "--no-pdf", "--no-cache").returncode == 0
    assert not cache.exists()


@pytest.mark.parametrize(
    ("flags", "helpers"),
    [([], 1), (["--jobs=2"], 1), (["--printer", "weasyprint"], 1), (["-j1"], 0), (["--no-pdf"], 0), (["--help"], 0)],
)
def test_printers_start_once_and_only_where_they_are_wanted(project, content, tmp_path, flags, helpers):
    assert counted("build", content, "-o", tmp_path / "site", *flags)["helpers"] == helpers


@pytest.mark.parametrize(("failure", "code"), [("raise MemoryError", 0), ("raise KeyboardInterrupt", 130)])
def test_a_failure_before_the_command_has_begun(project, content, tmp_path, failure, code):
    target = "jcm_report.system.generated_code.reuse_generated_code"

    done = sabotaged(target, failure, "build", content, "-o", tmp_path / "site", "--no-pdf")

    assert (done.returncode, "Traceback" in done.stderr) == (code, False)
    assert (tmp_path / "site/index.html").exists() == (code == 0)


def test_versions_are_those_that_python_itself_finds():
    libraries = library_versions().keys() - {"jcm-report", "python"}
    assert {name: library_versions()[name] for name in libraries} == {name: version(name) for name in libraries}
    assert "weasyprint" in libraries
