"""The command works once it is installed, with no checkout beside it."""

import os
import shutil
import subprocess
import sys

import pytest

from support import ROOT, read_tree

OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", "-q", *arguments], check=True)


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    subprocess.run(["git", "-C", folder, *identity, *arguments], check=True)


def copy_repository(checkout):
    for folder in ("generator", "themes"):
        shutil.copytree(ROOT / folder, checkout / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / file, checkout / file)
    git(checkout, "init", "-q")
    git(checkout, "add", ".")
    git(checkout, "commit", "-qm", "Copy")


@pytest.fixture(params=["wheel", "git"])
def installed(request, tmp_path):
    """The folder that the package is installed in. The checkout that it came from is gone."""
    checkout = tmp_path / "checkout"
    copy_repository(checkout)
    if request.param == "wheel":
        pip("wheel", *OFFLINE, "-w", tmp_path, checkout)
        (source,) = tmp_path.glob("*.whl")
    else:
        source = f"git+{checkout.as_uri()}"
    pip("install", *OFFLINE, "--target", tmp_path / "installed", source)
    shutil.rmtree(checkout)
    return tmp_path / "installed"


def test_installed_command_builds_with_its_own_theme(installed, project, tmp_path):
    environment = os.environ | {"PYTHONPATH": str(installed)}
    script = "from jcm_report.product import DEFAULT_THEME; print(DEFAULT_THEME)"

    theme = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True).stdout
    subprocess.run([installed / "bin/jcm-report", "build"], cwd=tmp_path, env=environment, check=True)

    assert str(tmp_path) in theme
    site = read_tree(tmp_path / "site")
    assert {"projects/plant/p1/report.pdf", "assets/fonts/japanese.otf", "assets/screen.css"} <= set(site)
