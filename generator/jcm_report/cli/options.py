"""The arguments and options that several commands have."""

import os
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from jcm_report.product import Printer

DEFAULT_CONTENT = Path("content")

# What cannot be read is left for the command to tell of, as a finding.
ContentFolder = Annotated[Path, Argument(help="The content folder, or one project's folder.", readable=False)]
PeriodFolder = Annotated[Path, Argument(help="The period's folder.", readable=False)]
StrictFlag = Annotated[bool, Option("--strict", help="Fail on any warning that has no answer.")]
JsonFlag = Annotated[bool, Option("--json", help="Print JSON.")]
Jobs = Annotated[int | None, Option("--jobs", "-j", min=1, help="Worker processes.", show_default="all cores")]
PrinterChoice = Annotated[
    Printer | None,
    Option("--printer", help="What makes the PDFs.", show_default="weasyprint where Pango is installed"),
]

_KEEP_LINE_BREAKS = "\b"  # a paragraph of help that starts with this line is not wrapped


def examples(*commands: str) -> str:
    """The end of a command's help."""
    lines = [f"  jcm-report {command}" for command in commands]
    return "\n".join([_KEEP_LINE_BREAKS, "Examples:", *lines])


def project_of(period: Path) -> Path:
    return _two_folders_up(period)


def content_of(project: Path) -> Path:
    return _two_folders_up(project)


def _two_folders_up(folder: Path) -> Path:
    """A relative path stays relative, so that it prints as the user would type it."""
    return Path(os.path.normpath(folder / "../.."))
