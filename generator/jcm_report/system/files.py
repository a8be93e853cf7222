"""Writing files so that a failure or a kill loses nothing."""

import os
import secrets
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from jcm_report.findings import NOWHERE, Refusal


@contextmanager
def writing(what: Path) -> Iterator[None]:
    try:
        yield
    except OSError as problem:
        cure = "Check the free space and the permissions there. What was there before is unchanged."
        raise Refusal("cannot-write", NOWHERE, f"{what} cannot be written: {problem.strerror}. {cure}") from None


def write_all(directory: Path, files: Mapping[str, bytes]) -> None:
    for parent in {(directory / name).parent for name in files}:
        parent.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        (directory / name).write_bytes(data)


@contextmanager
def _written_beside(path: Path, data: bytes) -> Iterator[Path]:
    """A hidden file that holds the data whole, for as long as the block lasts."""
    partial = path.with_name(f".{secrets.token_hex(8)}.partial")
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            yield partial
        finally:
            partial.unlink(missing_ok=True)


def _claim(partial: Path, path: Path) -> None:
    try:
        os.link(partial, path)
    except FileExistsError:
        raise
    except OSError:  # a memory stick or a network drive may have no hard links
        path.touch(exist_ok=False)
        partial.replace(path)


def write_new(path: Path, data: bytes) -> None:
    """The file appears whole or not at all, and never in the place of another."""
    with _written_beside(path, data) as partial:
        try:
            _claim(partial, path)
        except FileExistsError:
            raise Refusal("exists", NOWHERE, f"{path} exists already, and is never written over.") from None


@contextmanager
def replacing(path: Path, data: bytes) -> Iterator[None]:
    """Replaces a file in one step if the block succeeds. The data is on the disk before the block starts."""
    with _written_beside(path, data) as partial:
        yield
        partial.replace(path)
