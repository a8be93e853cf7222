"""The site is written to a stage beside its folder and swapped in, so that the old one stays whole until then."""

import contextlib
import ctypes
import os
import secrets
import shutil
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from jcm_report.findings import NOWHERE, Refusal
from jcm_report.parsing.text import some
from jcm_report.publish.hosting import ATTRIBUTES_FILE
from jcm_report.system.files import writing

MARKER = ".jcm-report"
_MARKER_TEXT = "jcm-report writes this folder. Each build replaces all of it but dot-files and CNAME.\n"
_INPUT_FOLDERS = ("projects", "methodologies", "shared")
_RANDOM_BYTES = 6  # in a stage's name
_ABANDONED_AFTER_SECONDS = 24 * 60 * 60  # for a stage on Windows, where a folder cannot be locked

# From the systems' C headers.
_LINUX_AT_FDCWD = -100  # a relative path starts at the working folder
_LINUX_RENAME_EXCHANGE = 2
_MACOS_RENAME_SWAP = 2


def check_target(site: Path, content: Path, theme: str | None) -> None:
    """Refuse a folder that a build cannot replace, or not without loss."""
    if _overlaps_content(site, content, theme):
        raise _bad_output(site, "holds the content or lies among it, and a build would replace that")
    if site.exists() and not site.is_dir():
        raise _bad_output(site, "is a file")
    if os.path.ismount(site):
        raise _bad_output(site, "is a mount point, which cannot be swapped")
    if not site.exists():
        return
    with writing(site):
        replaced = sorted(entry.name for entry in site.iterdir() if not _survives_builds(entry))
    if replaced and not (site / MARKER).is_file():
        cause = f"holds files that jcm-report did not write ({some(replaced)}), and a build would delete them"
        raise _bad_output(site, cause)


def _bad_output(site: Path, cause: str) -> Refusal:
    return Refusal("bad-output", NOWHERE, f"{site} {cause}. Name a new or empty folder with -o.")


def _overlaps_content(site: Path, content: Path, theme: str | None) -> bool:
    if content.is_relative_to(site):
        return True
    inputs = [content / name for name in _INPUT_FOLDERS]
    if theme:
        inputs.append(content / theme)
    return any(site.is_relative_to(folder.resolve()) for folder in inputs)


def _survives_builds(entry: Path) -> bool:
    return entry.name.startswith(".") or entry.name == "CNAME"


@contextlib.contextmanager
def staging(site: Path) -> Iterator[Path]:
    """An empty stage, which is removed afterwards with whatever it holds."""
    stage = _new_stage_path(site)
    with writing(site):
        site.parent.mkdir(parents=True, exist_ok=True)
        _clear_up_after_killed_builds(site)
        stage.mkdir()
        try:
            with _lock(stage):
                yield stage
        finally:
            shutil.rmtree(stage, ignore_errors=True)


def _stage_prefix(site: Path) -> str:
    return f".{site.name}.building-"


def _new_stage_path(site: Path) -> Path:
    return site.with_name(_stage_prefix(site) + secrets.token_hex(_RANDOM_BYTES))


def _set_aside_path(site: Path) -> Path:
    """Where the old site lies in the middle of a swap by renaming."""
    return site.with_name(f".{site.name}.previous")


def _clear_up_after_killed_builds(site: Path) -> None:
    old_site = _set_aside_path(site)
    if old_site.is_dir():
        if site.exists():
            old_site.rename(_new_stage_path(site))  # to be removed with the other stages
        else:
            old_site.rename(site)
    for entry in site.parent.iterdir():
        if entry.name.startswith(_stage_prefix(site)):
            _remove_if_abandoned(entry)


def _remove_if_abandoned(stage: Path) -> None:
    with contextlib.suppress(OSError), _lock(stage) as abandoned:
        if abandoned:
            shutil.rmtree(stage, ignore_errors=True)


@contextlib.contextmanager
def _lock(stage: Path) -> Iterator[bool]:
    """Gives False if a running build holds this stage. The lock ends with the process, however that ends."""
    if sys.platform == "win32":
        age = time.time() - stage.stat().st_mtime
        yield age > _ABANDONED_AFTER_SECONDS
        return
    import fcntl

    handle = os.open(stage, os.O_RDONLY)
    try:
        locked = False
        with contextlib.suppress(OSError):
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            locked = True
        yield locked
    finally:
        os.close(handle)


def swap_in(stage: Path, site: Path) -> None:
    """Afterwards the stage holds the old site, if anything."""
    (stage / MARKER).write_text(_MARKER_TEXT, encoding="utf-8")
    (stage / ".nojekyll").touch()
    if not site.exists():
        stage.rename(site)
        return
    _carry_over(site, stage)
    if not _exchange(stage, site):
        _swap_by_renaming(stage, site)


def _carry_over(site: Path, stage: Path) -> None:
    """Give the new site the old one's permissions, and those of its files that survive a build."""
    for entry in site.iterdir():
        if entry.name in (MARKER, ATTRIBUTES_FILE) or not _survives_builds(entry):
            continue
        target = stage / entry.name
        target.unlink(missing_ok=True)
        if entry.is_dir() and not entry.is_symlink():
            shutil.copytree(entry, target, symlinks=True, copy_function=_link_or_copy)
        else:
            shutil.copy2(entry, target, follow_symlinks=False)
    shutil.copymode(site, stage)


def _link_or_copy(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders in one step. Gives False where the system cannot."""
    first = os.fsencode(one)
    second = os.fsencode(other)
    with contextlib.suppress(AttributeError, OSError):
        if sys.platform == "linux":
            libc = ctypes.CDLL(None)
            failed = libc.renameat2(_LINUX_AT_FDCWD, first, _LINUX_AT_FDCWD, second, _LINUX_RENAME_EXCHANGE)
            return not failed
        if sys.platform == "darwin":
            libc = ctypes.CDLL(None)
            failed = libc.renamex_np(first, second, _MACOS_RENAME_SWAP)
            return not failed
    return False


def _swap_by_renaming(stage: Path, site: Path) -> None:
    """If the stage cannot take the site's place, the old site is put back."""
    old_site = _set_aside_path(site)
    site.rename(old_site)
    try:
        stage.rename(site)
    finally:
        swapped = site.exists()
        old_site.rename(stage if swapped else site)
