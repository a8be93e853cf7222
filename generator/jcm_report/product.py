"""The product's version, and where its own files lie."""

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


@cache
def library_versions() -> dict[str, str]:
    """Of all that can shape an output."""
    from importlib.metadata import version

    python = sys.version_info
    versions = {"jcm-report": VERSION, "python": f"{python.major}.{python.minor}.{python.micro}"}
    for name in _LIBRARIES:
        versions[name] = version(name)
    return versions
