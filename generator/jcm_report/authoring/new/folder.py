"""Writes a folder that is not there yet."""

import os
from pathlib import Path

from jcm_report.findings import NOWHERE, Refusal
from jcm_report.parsing.disk import verbatim
from jcm_report.parsing.file_names import caseless, is_litter, is_text, portable, windows_objection
from jcm_report.parsing.folder import absolute
from jcm_report.parsing.text import quote
from jcm_report.system.failures import writing
from jcm_report.system.files import write_folder


def write_new_folder(folder: Path, files: dict[str, bytes]) -> None:
    refuse_unless_new(folder)
    write_folder(folder, files)


def refuse_unless_new(folder: Path) -> None:
    with writing(folder):
        if not verbatim(folder).exists():
            _refuse_unless_portable(absolute(folder))
        elif not _is_empty_folder(verbatim(folder)):
            raise Refusal("exists", NOWHERE, f"{folder} exists already, and is never written over. Name a new folder.")


def _is_empty_folder(path: Path) -> bool:
    return path.is_dir() and all(is_litter(entry.name) for entry in path.iterdir())


def _refuse_unless_portable(folder: Path) -> None:
    """Of a folder that is to be made, and of each above it that is."""
    objection = windows_objection(folder.name) if is_text(folder.name) else "it holds characters that are not text"
    if objection:
        cause = f"Windows allows no folder named {quote(folder.name)}, since {objection}"
        raise Refusal("bad-output", NOWHERE, f"{cause}. Choose another name, such as {quote(portable(folder.name))}.")
    above = verbatim(folder.parent)
    if not os.path.lexists(above):
        if folder.parent != folder:
            _refuse_unless_portable(folder.parent)
        return
    for entry in above.iterdir():
        if caseless(entry.name) == caseless(folder.name):
            cause = f"{folder.with_name(entry.name)} exists already, and Windows and macOS take the two names for one"
            raise Refusal("exists", NOWHERE, f"{cause}. Name a new folder, or keep to that spelling.")
