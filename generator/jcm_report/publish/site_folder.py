"""The site is written beside its folder and swapped in, so that the old one stays whole until the new one is."""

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
from jcm_report.system.files import writing

MARKER = ".jcm-report"
_MARKER_TEXT = "jcm-report writes this folder. Each build replaces all of it but dot-files and CNAME.\n"


def _survives(name: str) -> bool:
    return name.startswith(".") or name == "CNAME"


def check_target(site: Path, content: Path, theme: str | None) -> None:
    def refuse(cause: str) -> Refusal:
        return Refusal("bad-output", NOWHERE, f"{site} {cause}. Name a new or empty folder with -o.")

    inputs = [content / name for name in ("projects", "methodologies", "shared", theme) if name]
    if content.is_relative_to(site) or any(site.is_relative_to(each.resolve()) for each in inputs):
        raise refuse("holds the content or lies among it, and a build would replace that")
    if site.exists() and not site.is_dir():
        raise refuse("is a file")
    if os.path.ismount(site):
        raise refuse("is a mount point, which cannot be swapped")
    with writing(site):
        foreign = sorted(each.name for each in site.iterdir() if not _survives(each.name)) if site.exists() else []
    if foreign and not (site / MARKER).is_file():
        raise refuse(f"holds files that jcm-report did not write ({some(foreign)}), and a build would delete them")


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders in one step, where the system can."""
    paths = os.fsencode(one), os.fsencode(other)
    with contextlib.suppress(AttributeError, OSError):
        if sys.platform == "linux":
            return bool(ctypes.CDLL(None).renameat2(-100, paths[0], -100, paths[1], 2) == 0)  # RENAME_EXCHANGE
        if sys.platform == "darwin":
            return bool(ctypes.CDLL(None).renamex_np(*paths, 2) == 0)  # RENAME_SWAP
    return False


def _link_or_copy(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def _carry_over(site: Path, stage: Path) -> None:
    for kept in (each for each in site.iterdir() if _survives(each.name) and each.name != MARKER):
        (stage / kept.name).unlink(missing_ok=True)
        if kept.is_dir() and not kept.is_symlink():
            shutil.copytree(kept, stage / kept.name, symlinks=True, copy_function=_link_or_copy)
        else:
            shutil.copy2(kept, stage / kept.name, follow_symlinks=False)
    shutil.copymode(site, stage)


def _set_aside(site: Path) -> Path:
    return site.with_name(f".{site.name}.previous")


def swap_in(stage: Path, site: Path) -> None:
    """Afterwards the stage holds the old site, if anything."""
    (stage / MARKER).write_text(_MARKER_TEXT, encoding="utf-8")
    (stage / ".nojekyll").touch()
    if not site.exists():
        stage.rename(site)
        return
    _carry_over(site, stage)
    if not _exchange(stage, site):
        site.rename(_set_aside(site))
        try:
            stage.rename(site)
        finally:
            _set_aside(site).rename(stage if site.exists() else site)


@contextlib.contextmanager
def _held(stage: Path) -> Iterator[bool]:
    """Whether no running build holds this stage. The hold ends with the process, however that ends."""
    if sys.platform == "win32":
        yield time.time() - stage.stat().st_mtime > 86_400
        return
    import fcntl

    handle = os.open(stage, os.O_RDONLY)
    try:
        free = False
        with contextlib.suppress(OSError):
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            free = True
        yield free
    finally:
        os.close(handle)


def _clear_up(site: Path, prefix: str) -> None:
    """After a build that was killed."""
    if _set_aside(site).is_dir():
        _set_aside(site).rename(site.with_name(prefix + secrets.token_hex(6)) if site.exists() else site)
    for old in (each for each in site.parent.iterdir() if each.name.startswith(prefix)):
        with contextlib.suppress(OSError), _held(old) as free:
            if free:
                shutil.rmtree(old, ignore_errors=True)


@contextlib.contextmanager
def staging(site: Path) -> Iterator[Path]:
    prefix = f".{site.name}.building-"
    stage = site.with_name(prefix + secrets.token_hex(6))
    with writing(site):
        site.parent.mkdir(parents=True, exist_ok=True)
        _clear_up(site, prefix)
        stage.mkdir()
        try:
            with _held(stage):
                yield stage
        finally:
            shutil.rmtree(stage, ignore_errors=True)
