"""The product's version, and where its own files lie."""

import sys
from functools import cache
from pathlib import Path

VERSION = "1.0.0"
FORMAT = 1  # of project folders, methodology files, results.json and archives
PACKAGE = Path(__file__).resolve().parent

# A wheel carries the theme inside the package; a checkout keeps it at the top level.
DEFAULT_THEME = (PACKAGE if (PACKAGE / "themes").is_dir() else PACKAGE.parents[1]) / "themes" / "default"

_LIBRARIES = "fontpkg-sarabun fonttools jinja2 markdown nh3 numpy openpyxl pandas pillow pydantic pydyf "
_LIBRARIES += "pylopdf-fonts-jp pyyaml segno weasyprint xlrd xlsxwriter"


@cache
def library_versions() -> dict[str, str]:
    """Of all that can shape an output."""
    from importlib.metadata import version

    python = ".".join(map(str, sys.version_info[:3]))
    return {"jcm-report": VERSION, "python": python} | {name: version(name) for name in _LIBRARIES.split()}
