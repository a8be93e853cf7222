"""The product's version, and where its own files lie."""

import re
import sys
from functools import cache
from pathlib import Path
from typing import Literal

VERSION = "1.1.0"
FORMAT = 1  # of project folders, methodology files, results.json and archives
PACKAGE = Path(__file__).resolve().parent

Printer = Literal["weasyprint", "browser"]  # what makes PDFs

# A wheel carries the theme inside the package; a checkout keeps it at the top level.
_ABOVE_THEMES = PACKAGE if (PACKAGE / "themes").is_dir() else PACKAGE.parents[1]
DEFAULT_THEME = _ABOVE_THEMES / "themes" / "default"

_LIBRARIES = (
    "babel",
    "fontpkg-sarabun",
    "fonttools",
    "jinja2",
    "markdown",
    "nh3",
    "numpy",
    "openpyxl",
    "pandas",
    "pikepdf",
    "pillow",
    "pydantic",
    "pydyf",
    "pylopdf-fonts-jp",
    "pyyaml",
    "segno",
    "weasyprint",
    "xlrd",
    "xlsxwriter",
)
_VERSION_FIELD = re.compile(r"^Version: (\S+)$", re.MULTILINE)


@cache
def library_versions() -> dict[str, str]:
    """Of all that can shape an output."""
    python = sys.version_info
    versions = {"jcm-report": VERSION, "python": f"{python.major}.{python.minor}.{python.micro}"}
    for name in _LIBRARIES:
        versions[name] = _version_of(name)
    return versions


def _version_of(library: str) -> str:
    """`importlib.metadata.version` would parse the library's whole description first."""
    from importlib.metadata import distribution

    installed = distribution(library)
    found = _VERSION_FIELD.search(installed.read_text("METADATA") or "")
    return found[1] if found else installed.version
