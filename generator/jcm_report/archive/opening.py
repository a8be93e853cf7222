"""Opens a zip file or a folder as a bag, once its names and size are known to be harmless."""

import io
import os
import stat
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from jcm_report.archive.bag import UNREADABLE, Bag, Member, damaged, refuse_if_the_disk_failed
from jcm_report.archive.names import is_safe_path
from jcm_report.findings import Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.disk import verbatim
from jcm_report.parsing.text import quote

_UTF8_FLAG = 0x800  # on a zip member whose name is UTF-8


def _check_names(label: str, names: list[str]) -> None:
    for name in names:
        if not is_safe_path(name):
            raise Refusal("bad-archive", Place(label), f"The path {quote(name)} is not safe. Do not unpack this file.")
    if len(set(names)) < len(names):
        raise Refusal("bad-archive", Place(label), "A name stands twice in this archive. Do not trust it.")


def _check_size(label: str, *, files: int, unpacked: int, packed: int) -> None:
    if files > limits.ARCHIVE_FILES:
        limit = f"{limits.ARCHIVE_FILES:,} files"
    elif unpacked > limits.ARCHIVE_BYTES:
        limit = f"{limits.ARCHIVE_BYTES // limits.MIB:,} MiB"
    elif unpacked > max(limits.ARCHIVE_FREE_BYTES, limits.ARCHIVE_RATIO * packed):
        limit = f"{limits.ARCHIVE_RATIO} times its zipped size, once past {limits.ARCHIVE_FREE_BYTES // limits.MIB} MiB"
    else:
        return
    cause = f"This would unpack to {files:,} files and {unpacked // limits.MIB:,} MiB, and the limit is {limit}"
    raise Refusal("too-large", Place(label), f"{cause}. Do not unpack it, and ask for one with less evidence.")


def _raise(problem: OSError) -> None:
    raise problem


def _files_below(top: Path, label: str) -> dict[str, Path]:
    files: dict[str, Path] = {}
    for directory, folder_names, file_names in os.walk(top, onerror=_raise):
        for name in (*folder_names, *file_names):
            path = Path(directory, name)
            member = path.relative_to(top).as_posix()
            if path.is_symlink() or not (path.is_dir() or path.is_file()):
                raise Refusal("bad-archive", Place(label), f"{quote(member)} is a link or a device. Do not trust this.")
            if path.is_file():
                files[member] = path
        if len(files) > limits.ARCHIVE_FILES:
            break
    return files


def _folder_bag(top: Path, label: str) -> Bag:
    files = _files_below(top, label)
    members = {name: Member(partial(io.FileIO, path), size=path.stat().st_size) for name, path in files.items()}
    size = sum(member.size for member in members.values())
    _check_names(label, list(files))
    _check_size(label, files=len(files), unpacked=size, packed=size)
    return Bag(label, members)


def _name_of(member: zipfile.ZipInfo) -> str:
    """A Mac zips names in UTF-8 without saying so."""
    if member.flag_bits & _UTF8_FLAG:
        return member.filename
    try:
        return member.filename.encode("cp437").decode()
    except UnicodeError:
        return member.filename


def _is_ordinary(member: zipfile.ZipInfo) -> bool:
    is_link = stat.S_ISLNK(member.external_attr >> 16)
    return not is_link and member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def _zip_bag(archive: zipfile.ZipFile, label: str, packed: int) -> Bag:
    files = [member for member in archive.infolist() if not member.filename.endswith("/")]
    if not all(_is_ordinary(member) for member in files):
        raise damaged(label, "This holds a link, or is packed in a way that no archive of ours is.")
    _check_names(label, [_name_of(member).removesuffix("/") for member in archive.infolist()])
    _check_size(label, files=len(files), unpacked=sum(member.file_size for member in files), packed=packed)
    members = {_name_of(file): Member(partial(archive.open, file), size=file.file_size) for file in files}
    return Bag(label, members)


@contextmanager
def open_bag(source: Path | bytes, label: str) -> Iterator[Bag]:
    """`source` is a zip file, the folder that it was unpacked to, or its bytes."""
    if isinstance(source, Path):
        source = verbatim(source)
    if isinstance(source, Path) and os.path.isdir(source):  # noqa: PTH112  # what cannot be reached is told below
        yield _folder_bag(source, label)
        return
    try:
        packed = source.stat().st_size if isinstance(source, Path) else len(source)
        archive = zipfile.ZipFile(source if isinstance(source, Path) else io.BytesIO(source))
    except (FileNotFoundError, NotADirectoryError):
        raise Refusal("missing-file", Place(label), "There is no such archive. Check the path.") from None
    except UNREADABLE as problem:
        refuse_if_the_disk_failed(label, problem)
        raise damaged(label, "This is not a zip file, or it is damaged.") from None
    with archive:
        yield _zip_bag(archive, label, packed)
