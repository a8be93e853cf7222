"""The product's version, and where its own files lie."""

from pathlib import Path

VERSION = "1.0.0"
FORMAT = 1  # of project folders, methodology files, results.json and archives
PACKAGE = Path(__file__).resolve().parent

# A wheel carries the theme inside the package; a checkout keeps it at the top level.
DEFAULT_THEME = (PACKAGE if (PACKAGE / "themes").is_dir() else PACKAGE.parents[1]) / "themes" / "default"
