"""Hidden folders for unfinished work. Each is held while its run lives, so that a killed run's can be cleared up."""

import os
import re
import secrets
import shutil
import stat
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from jcm_report.parsing.disk import as_typed, patiently, verbatim
from jcm_report.system.failures import writing_temporary_files

_RANDOM_BYTES = 8
_PRIVATE = 0o700
_AS_USUAL = 0o777  # less the umask
_LOCK_FILE = ".held"  # on Windows, where a folder cannot be locked but an open file cannot be removed
_SECONDS_TO_TAKE_HOLD = 60  # a run holds its folder well within this time of making it
_LONGEST_RUN_SECONDS = 24 * 60 * 60  # for disks that have no locks


class ScratchName(NamedTuple):
    """What stands around the random part."""

    opening: str
    ending: str = ""

    def fresh(self) -> str:
        return self.opening + secrets.token_hex(_RANDOM_BYTES) + self.ending

    def fits(self, name: str) -> bool:
        return re.fullmatch(f"{re.escape(self.opening)}[0-9a-f]+{re.escape(self.ending)}", name) is not None


PARTIAL = ScratchName(opening=".", ending=".partial")
_TEMPORARY = ScratchName(opening="jcm-report-", ending=".partial")


@contextmanager
def scratch_folder(directory: Path, name: ScratchName = PARTIAL, *, mode: int = _AS_USUAL) -> Iterator[Path]:
    """A new folder in this directory, which is removed afterwards with whatever it holds."""
    clear_abandoned(directory, name)
    with ExitStack() as stack:
        while True:
            folder = verbatim(directory / name.fresh())
            folder.mkdir(mode=mode)
            stack.callback(remove, folder)
            with suppress(FileNotFoundError):  # another run cleared it up before it was held
                stack.enter_context(holding(folder))
                folder.stat()
                break
        yield folder


@contextmanager
def temporary_folder() -> Iterator[Path]:
    """A private folder among the system's temporary files."""
    with ExitStack() as stack:
        with writing_temporary_files():
            folder = stack.enter_context(scratch_folder(Path(tempfile.gettempdir()), _TEMPORARY, mode=_PRIVATE))
        yield as_typed(folder)


def clear_abandoned(directory: Path, name: ScratchName = PARTIAL) -> None:
    """Remove what killed runs have left here."""
    with suppress(OSError):
        for entry in list(verbatim(directory).iterdir()):
            if name.fits(entry.name):
                with suppress(OSError):
                    _remove_if_abandoned(entry)


def _age(path: Path) -> float:
    return time.time() - path.stat().st_mtime


if sys.platform == "win32":

    @contextmanager
    def holding(folder: Path) -> Iterator[None]:
        with (folder / _LOCK_FILE).open("xb"):
            yield

    def _is_about_to_be_held(folder: Path) -> bool:
        is_empty = {entry.name for entry in folder.iterdir()} <= {_LOCK_FILE}
        return is_empty and _age(folder) < _SECONDS_TO_TAKE_HOLD

    def _remove_if_abandoned(entry: Path) -> None:
        lock = entry / _LOCK_FILE
        if lock.exists():
            lock.unlink()  # fails while its run lives
        elif entry.is_dir() and _is_about_to_be_held(entry):
            return
        remove(entry)

else:
    import fcntl

    @contextmanager
    def _opened(path: Path) -> Iterator[int]:
        handle = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
        try:
            yield handle
        finally:
            os.close(handle)

    @contextmanager
    def holding(folder: Path) -> Iterator[None]:
        """The lock ends with the process, however that ends."""
        with _opened(folder) as handle:
            with suppress(OSError):
                fcntl.flock(handle, fcntl.LOCK_EX)
            yield

    def _remove_if_abandoned(entry: Path) -> None:
        with _opened(entry) as handle:
            try:
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return
            except OSError:
                if _age(entry) < _LONGEST_RUN_SECONDS:
                    return
            remove(entry)


def remove(path: Path) -> None:
    """A file or a folder of ours, as far as it can be. What is read-only, as git's files are, goes too."""
    path = verbatim(path)
    with suppress(OSError):
        if not stat.S_ISDIR(path.lstat().st_mode):
            _remove_file(path)
            return
        shutil.rmtree(path, ignore_errors=True)
        if path.exists():
            _remove_read_only(path)


def _remove_read_only(folder: Path) -> None:
    is_junction = getattr(folder.lstat(), "st_reparse_tag", 0) == getattr(stat, "IO_REPARSE_TAG_MOUNT_POINT", None)
    if not is_junction:  # what that leads to is not ours
        folder.chmod(stat.S_IRWXU)
        for entry in list(folder.iterdir()):
            remove(entry)
    patiently(folder.rmdir)


def _remove_file(file: Path) -> None:
    try:
        file.unlink()
    except PermissionError:
        if sys.platform != "win32":
            raise
        file.chmod(stat.S_IWRITE)
        patiently(file.unlink)
