"""Turns a failure of the disk, or a want of memory, into a finding that names the file and the cause."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from jcm_report.findings import NOWHERE, Findings, Refusal
from jcm_report.parsing.disk import DiskFailure, as_typed, cause_and_cure

_ONLY_IN_WRITING = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS)
# How a want of memory shows while a library is loaded or a thread is started.
_SIGNS_OF_NO_MEMORY = ("failed to map segment", "cannot allocate memory", "can't start new thread")


def _file_of(problem: OSError) -> Path | None:
    if isinstance(problem.filename, str | bytes | Path):
        return as_typed(Path(os.fsdecode(problem.filename)))
    return None


def cannot_write(what: Path, problem: OSError) -> Refusal:
    return DiskFailure("cannot-write", NOWHERE, f"{as_typed(what)} cannot be written. {cause_and_cure(problem)}")


def _blamed(what: Path, file: Path) -> Path | None:
    """What to name, where `file` failed on the way to writing `what`. None if it has nothing to do with that."""
    target = as_typed(what).absolute()
    file = file.absolute()
    if file.is_relative_to(target):
        inside = file.relative_to(target)
        return what if any(part.endswith(".partial") for part in inside.parts) else what / inside
    if target.is_relative_to(file):
        return what
    is_hidden_beside = file.is_relative_to(target.parent) and str(file.relative_to(target.parent)).startswith(".")
    return what if is_hidden_beside else None


@contextmanager
def writing(what: Path) -> Iterator[None]:
    """For a block that writes this file or folder, by way of hidden ones beside it if need be."""
    try:
        yield
    except OSError as problem:
        blamed = _blamed(what, _file_of(problem) or what)
        raise (cannot_write(blamed, problem) if blamed else _refusal_for(problem)) from None


@contextmanager
def writing_temporary_files() -> Iterator[None]:
    """For a block in which a library or another program writes to the system's temporary folder."""
    try:
        yield
    except OSError as problem:
        import tempfile

        variable = "TEMP" if sys.platform == "win32" else "TMPDIR"
        if tempfile.tempdir is None:
            message = f"No temporary folder can be written. Free some space, or name another with {variable}."
        else:
            cause = f"The temporary folder {tempfile.gettempdir()} cannot be written. {cause_and_cure(problem)}"
            message = f"{cause} Or name another with {variable}."
        raise DiskFailure("cannot-write", NOWHERE, message) from None


def _refusal_for(problem: OSError) -> Refusal:
    file = _file_of(problem)
    if problem.errno == errno.ENOMEM:
        return _out_of_memory()
    if problem.errno in _ONLY_IN_WRITING:
        return DiskFailure(
            "cannot-write", NOWHERE, f"{file or 'A temporary file'} cannot be written. {cause_and_cure(problem)}"
        )
    return DiskFailure("unreadable", NOWHERE, f"{file or 'A file'} cannot be read. {cause_and_cure(problem)}")


def _out_of_memory() -> Refusal:
    cure = "Close other programs, run again with --jobs 1, or split the largest readings file."
    return Refusal("out-of-memory", NOWHERE, f"There is not enough memory. {cure}")


@contextmanager
def reporting_failures(findings: Findings) -> Iterator[None]:
    """For a whole command: as `Findings.catching`, and for the failures that nothing nearer to them has named."""
    with findings.catching():
        try:
            yield
        except OSError as problem:
            raise _refusal_for(problem) from None
        except MemoryError:
            raise _out_of_memory() from None
        except (ImportError, RuntimeError) as problem:
            if any(sign in str(problem).lower() for sign in _SIGNS_OF_NO_MEMORY):
                raise _out_of_memory() from None
            raise
