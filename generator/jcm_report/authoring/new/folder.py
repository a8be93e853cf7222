"""Writes a folder that is not there yet."""

from pathlib import Path

from jcm_report.findings import NOWHERE, Refusal
from jcm_report.system.files import write_all, writing


def write_new_folder(folder: Path, files: dict[str, bytes]) -> None:
    refuse_unless_new(folder)
    with writing(folder):
        write_all(folder, files)


def refuse_unless_new(folder: Path) -> None:
    with writing(folder):
        if folder.exists() and not _is_empty_folder(folder):
            raise Refusal("exists", NOWHERE, f"{folder} exists already, and is never written over. Name a new folder.")


def _is_empty_folder(path: Path) -> bool:
    return path.is_dir() and not any(path.iterdir())
