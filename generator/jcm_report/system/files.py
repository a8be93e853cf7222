"""Writing files so that a failure or a kill loses nothing, and leaves nothing half made."""

import errno
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import takewhile
from pathlib import Path

from jcm_report.findings import NOWHERE, Refusal
from jcm_report.parsing.disk import patiently, verbatim
from jcm_report.system.failures import writing
from jcm_report.system.scratch import holding, remove, scratch_folder


def write_all(directory: Path, files: Mapping[str, bytes]) -> None:
    directory = verbatim(directory)
    for parent in {(directory / name).parent for name in files}:
        parent.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        (directory / name).write_bytes(data)


def move(source: Path, target: Path) -> None:
    patiently(lambda: verbatim(source).rename(verbatim(target)))


@contextmanager
def making_way(directory: Path) -> Iterator[None]:
    """Makes a directory and those above it. If the block fails, those that were made are removed again."""
    directory = verbatim(directory)
    absent = list(takewhile(lambda folder: not os.path.lexists(folder), [directory, *directory.parents]))
    try:
        if absent:
            directory.mkdir(parents=True, exist_ok=True)
        yield
    except BaseException:
        for folder in absent:
            with suppress(OSError):
                folder.rmdir()
        raise


@contextmanager
def _written_beside(path: Path, data: bytes) -> Iterator[Path]:
    """A hidden file that holds the data whole, for as long as the block lasts."""
    with writing(path), making_way(path.parent), scratch_folder(path.parent) as scratch:
        partial = scratch / "file"
        with partial.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        yield partial


def _rename_unless_taken(partial: Path, path: Path) -> None:
    with holding(path.parent):  # so that no other run takes the name in between
        if os.path.lexists(path):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), path)
        partial.rename(path)


def _claim(partial: Path, path: Path) -> None:
    if sys.platform == "win32":
        move(partial, path)  # which replaces nothing there
        return
    try:
        os.link(partial, path)
    except FileExistsError:
        raise
    except OSError:  # a memory stick or a network drive may have no hard links
        _rename_unless_taken(partial, path)


def _exists_already(path: Path) -> Refusal:
    return Refusal("exists", NOWHERE, f"{path} exists already, and is never written over.")


def write_together(*, new: Mapping[Path, bytes], replaced: tuple[Path, bytes] | None = None) -> None:
    """All or nothing. Each file appears whole, and a new one never in the place of another.

    `replaced` is a file that may be there already, with its data. It is written last, once all is on the disk.
    """
    with ExitStack() as partials, ExitStack() as undoing:
        if replaced:
            replacement = partials.enter_context(_written_beside(*replaced))
        ready = {path: partials.enter_context(_written_beside(path, data)) for path, data in new.items()}
        for path, partial in ready.items():
            with writing(path):
                try:
                    _claim(partial, path)
                except FileExistsError:
                    raise _exists_already(path) from None
            undoing.callback(remove, path)
        if replaced:
            path, _ = replaced
            with writing(path):
                patiently(lambda: replacement.replace(verbatim(path)))
        undoing.pop_all()


def write_new(path: Path, data: bytes) -> None:
    """The file appears whole or not at all, and never in the place of another."""
    write_together(new={path: data})


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """All or nothing, for a folder that is not there or is empty. An empty one stays, as a terminal may be in it."""
    with writing(folder):
        if verbatim(folder).exists():
            _fill(folder, files)
            return
        with making_way(folder.parent), scratch_folder(folder.parent) as scratch:
            write_all(scratch / "folder", files)
            move(scratch / "folder", folder)


def _fill(folder: Path, files: Mapping[str, bytes]) -> None:
    with scratch_folder(folder) as scratch, ExitStack() as undoing:
        write_all(scratch / "folder", files)
        for entry in list((scratch / "folder").iterdir()):
            move(entry, folder / entry.name)
            undoing.callback(remove, folder / entry.name)
        undoing.pop_all()
