"""What differs between systems when a file is read or written, and why that can fail."""

import errno
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from jcm_report.findings import Place, Refusal

Outcome = TypeVar("Outcome")

_ON_WINDOWS = sys.platform == "win32"
_VERBATIM = "\\\\?\\"  # Windows takes a path that opens so as it stands: of any length, and with any name
_VERBATIM_SHARE = _VERBATIM + "UNC\\"
_SHARE = "\\\\"
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8)  # seconds between tries

_CLOSE_IT = "Close any program that has it open, such as Excel, a PDF reader or a terminal"
_IN_USE = f"It is in use. {_CLOSE_IT}, and run again."
_TOO_LONG = "Its name or its path is too long. Shorten it."
_IN_THE_WAY = "A file stands where a folder is needed. Rename that file."
_NOT_PERMITTED = "Check the permissions of it and of the folders above it."
_TOO_MANY_OPEN = "Close other programs, or run again with --jobs 1."

# Cause and cure, by Windows' own codes, where `errno` would mislead.
_BY_WINDOWS_CODE = {
    19: "The disk is write-protected. Use a folder on another.",
    32: _IN_USE,
    33: _IN_USE,
    39: "No space left on the disk. Free some there.",
    53: "The network drive cannot be reached. Connect it again.",
    64: "The network drive cannot be reached. Connect it again.",
    123: "Windows does not allow its name. Choose another.",
    206: _TOO_LONG,
    225: "The virus scanner blocks it. Look at the scanner's report.",
    362: "It is kept online only. Start OneDrive, or mark the folder to be kept on this device.",
    1224: _IN_USE,
    1295: "Your quota on the disk is used up. Free some space there.",
}
_BY_ERRNO = {
    errno.ENOSPC: "No space left on the disk. Free some there.",
    errno.EDQUOT: "Your quota on the disk is used up. Free some space there.",
    errno.EFBIG: "It is larger than the disk, or a limit on this process, allows. Use another disk, or lift the limit.",
    errno.EROFS: "The disk is read-only. Use a folder on another.",
    errno.EACCES: f"Permission denied. {_NOT_PERMITTED}",
    errno.EPERM: f"The operation is not permitted. {_NOT_PERMITTED}",
    errno.EBUSY: _IN_USE,
    errno.ENAMETOOLONG: _TOO_LONG,
    errno.ENOTDIR: _IN_THE_WAY,
    errno.EEXIST: _IN_THE_WAY,
    errno.EISDIR: "A folder stands where a file is needed. Rename that folder.",
    errno.ELOOP: "Its links lead round in a circle. Put the file itself in their place.",
    errno.EIO: "The disk gives an input/output error. Check the drive, or the connection to it.",
    errno.EMFILE: f"Too many files are open. {_TOO_MANY_OPEN}",
    errno.ENFILE: f"Too many files are open. {_TOO_MANY_OPEN}",
    errno.ENOMEM: f"There is not enough memory. {_TOO_MANY_OPEN}",
    errno.EBADF: "It is closed.",
}
_WINDOWS_NO_SUCH_NAME = 123


class DiskFailure(Refusal):
    """The fault lies with this computer, and says nothing of what a file holds."""


def cannot_read(file: str, problem: OSError) -> DiskFailure:
    return DiskFailure("unreadable", Place(file), f"This cannot be read. {cause_and_cure(problem)}")


def _windows_code(problem: OSError) -> int:
    return getattr(problem, "winerror", None) or 0


def cause_and_cure(problem: OSError) -> str:
    """Whole sentences, to follow one that names the file."""
    if known := _BY_WINDOWS_CODE.get(_windows_code(problem)):
        return known
    if _ON_WINDOWS and isinstance(problem, PermissionError):  # often all that Windows says of a file in use
        return f"It is in use, or permission is denied. {_CLOSE_IT}, and check its permissions."
    said = str(problem.strerror or problem).rstrip(".")
    return _BY_ERRNO.get(problem.errno or 0, f"The system says: {said}.")


def means_absent(problem: OSError) -> bool:
    """Whether there is no such file, and not one that cannot be reached."""
    no_such_name = problem.errno == errno.ENAMETOOLONG or _windows_code(problem) == _WINDOWS_NO_SUCH_NAME
    return no_such_name or isinstance(problem, FileNotFoundError | NotADirectoryError)


def verbatim(path: Path) -> Path:
    """The form in which Windows takes a path of over 260 characters, or a name such as CON.txt, for a file's."""
    if not _ON_WINDOWS or str(path).startswith(_VERBATIM):
        return path
    whole = os.path.normpath(path.absolute())
    if whole.startswith(_SHARE):
        return Path(_VERBATIM_SHARE + whole.removeprefix(_SHARE))
    return Path(_VERBATIM + whole)


def as_typed(path: Path) -> Path:
    """Undoes `verbatim`."""
    if not _ON_WINDOWS:
        return path
    return Path(str(path).replace(_VERBATIM_SHARE, _SHARE, 1).removeprefix(_VERBATIM))


def real_path(path: Path) -> Path:
    """With all links followed."""
    whole = verbatim(path)
    try:
        return as_typed(Path(os.path.realpath(whole)))
    except OSError:  # some drives, and Wine, do not give the final form of every path
        if not _ON_WINDOWS or whole.parent == whole or _may_be_a_link(whole):
            raise
        return real_path(whole.parent) / whole.name


def real_path_in(real_directory: Path, entry: str) -> Path:
    """As `real_path`, with no second look at the folders above. Windows has more ways than links to lead elsewhere."""
    path = real_directory / entry
    return real_path(path) if _ON_WINDOWS or os.path.islink(path) else path  # noqa: PTH114  # which never raises


def _may_be_a_link(path: Path) -> bool:
    return os.path.lexists(path) and bool(getattr(path.lstat(), "st_reparse_tag", 0))


def patiently(action: Callable[[], Outcome]) -> Outcome:
    """On Windows a virus scanner or the indexer holds each new file for a moment, so a denial is tried again."""
    if _ON_WINDOWS:
        for pause in _PAUSES:
            try:
                return action()
            except PermissionError:
                time.sleep(pause)
    return action()
