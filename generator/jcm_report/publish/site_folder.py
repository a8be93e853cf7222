"""The site is written to a stage beside its folder and swapped in, so that the old one stays whole until then."""

import contextlib
import ctypes
import errno
import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from jcm_report.findings import NOWHERE, Refusal
from jcm_report.parsing.disk import verbatim
from jcm_report.parsing.file_names import is_litter
from jcm_report.parsing.text import some
from jcm_report.publish.hosting import ATTRIBUTES_FILE
from jcm_report.publish.site_update import SiteUpdate
from jcm_report.system.failures import writing
from jcm_report.system.files import making_way, move
from jcm_report.system.scratch import ScratchName, scratch_folder

MARKER = ".jcm-report"
_MARKER_TEXT = "jcm-report writes this folder. Each build replaces all of it but dot-files and CNAME.\n"
_INPUT_FOLDERS = ("projects", "methodologies", "shared")
_CANNOT_MOVE = (errno.EACCES, errno.EPERM, errno.EBUSY)  # a folder that is in use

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
        names = [entry.name for entry in site.iterdir() if not _survives_builds(entry)]
    replaced = sorted(name for name in names if not is_litter(name))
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
    name = ScratchName(opening=f".{site.name}.building-")
    with writing(site), making_way(site.parent), scratch_folder(site.parent, name) as scratch:
        _clear_up_after_killed_swap(site, scratch)
        stage = scratch / "new"
        stage.mkdir()
        yield stage


def _set_aside_path(site: Path) -> Path:
    """Where the old site lies in the middle of a swap by renaming."""
    return site.with_name(f".{site.name}.previous")


def _clear_up_after_killed_swap(site: Path, scratch: Path) -> None:
    old_site = _set_aside_path(site)
    if old_site.is_dir():
        move(old_site, scratch / "previous" if site.exists() else site)


def swap_in(stage: Path, site: Path) -> None:
    """Afterwards the stage holds nothing that is needed."""
    site = verbatim(site)
    (stage / MARKER).write_bytes(_MARKER_TEXT.encode())
    (stage / ".nojekyll").touch()
    if not site.exists():
        move(stage, site)
        return
    try:
        _carry_over(site, stage)
        if not _exchange(stage, site):
            _swap_by_renaming(stage, site)
    except OSError as problem:
        if problem.errno not in _CANNOT_MOVE or not site.exists():
            raise
        aside = stage.with_name("old")
        aside.mkdir()
        SiteUpdate(stage=stage, site=site, aside=aside, survives=_is_carried_over).run()


def _is_carried_over(entry: Path) -> bool:
    return _survives_builds(entry) and entry.name not in (MARKER, ATTRIBUTES_FILE)


def _carry_over(site: Path, stage: Path) -> None:
    """Give the new site the old one's permissions, and those of its files that survive a build."""
    for entry in site.iterdir():
        if _is_carried_over(entry):
            target = stage / entry.name
            target.unlink(missing_ok=True)
            _duplicate(entry, target)
    shutil.copymode(site, stage)


def _duplicate(source: Path, target: Path) -> None:
    if source.is_symlink():
        target.symlink_to(source.readlink())
    elif source.is_dir():
        target.mkdir()
        for entry in source.iterdir():
            _duplicate(entry, target / entry.name)
        shutil.copymode(source, target)
    else:
        _link_or_copy(source, target)


def _link_or_copy(source: Path, target: Path) -> None:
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
    move(site, old_site)
    try:
        move(stage, site)
    except BaseException:
        move(old_site, site)
        raise
    with contextlib.suppress(OSError):  # or else the next build clears it up
        move(old_site, stage)
