"""BagIt 1.0 (RFC 8493) in a zip file or a folder. A bag is untrusted: nothing in it is run or unpacked blindly."""

import hashlib
import io
import os
import re
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO

from jcm_report.findings import Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.folder import is_litter, sha256
from jcm_report.parsing.text import quote, some

MANIFEST, TAG_MANIFEST = "manifest-sha256.txt", "tagmanifest-sha256.txt"
SIGNATURE = f"{TAG_MANIFEST}.sig"
_DECLARATION = b"BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"
_UNREADABLE = (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error)


def manifest_of(files: Mapping[str, bytes]) -> bytes:
    return "".join(f"{sha256(files[name])}  {name}\n" for name in sorted(files)).encode()


def make_bag(payload: Mapping[str, bytes], info: Mapping[str, str], readme: str) -> dict[str, bytes]:
    data = {f"data/{name}": content for name, content in payload.items()}
    lines = {**info, "Payload-Oxum": f"{sum(map(len, data.values()))}.{len(data)}"}
    described = "".join(f"{key}: {' '.join(value.split())}\n" for key, value in lines.items())
    tags = {"bagit.txt": _DECLARATION, "bag-info.txt": described.encode(), "README.txt": readme.encode()}
    tags[MANIFEST] = manifest_of(data)
    return tags | {TAG_MANIFEST: manifest_of(tags)} | data


def zip_bag(files: Mapping[str, bytes]) -> bytes:
    """The same files give the same bytes. What packs beyond the limit on expansion is stored as it is."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, data in sorted(files.items()):
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = 3, (stat.S_IFREG | 0o644) << 16
            extreme = len(data) > limits.MIB and len(data) > limits.ARCHIVE_RATIO / 2 * len(zlib.compress(data))
            archive.writestr(member, data, zipfile.ZIP_STORED if extreme else zipfile.ZIP_DEFLATED)
    return output.getvalue()


def is_safe_path(name: str) -> bool:
    parts = name.split("/")
    return not re.search(r"[\\:\x00-\x1f]", name) and not {"", ".", ".."} & set(parts) and len(name) < 2000


class Bag:
    def __init__(self, label: str, members: dict[str, Callable[[], IO[bytes]]]) -> None:
        """`label` names the archive in messages. A bag may lie one folder down, as after zipping a folder."""
        tops = {name.partition("/")[0] for name in members if not is_litter(name.partition("/")[0])}
        prefix = f"{next(iter(tops))}/" if len(tops) == 1 and tops != {"data"} else ""
        self.label = label
        self.members = {
            name.removeprefix(prefix): opener for name, opener in members.items() if name.startswith(prefix)
        }

    def refusal(self, cause: str) -> Refusal:
        return Refusal("bad-archive", Place(self.label), f"{cause} Restore the archive from a good copy.")

    def read(self, name: str, most: int = limits.FILE_BYTES) -> bytes:
        if name not in self.members:
            raise self.refusal(f"{name} is missing from this archive.")
        try:
            with self.members[name]() as member:
                data = b"".join(islice(iter(partial(member.read, limits.MIB), b""), most // limits.MIB + 1))
        except _UNREADABLE:
            raise self.refusal(f"{name} cannot be read from this archive.") from None
        if len(data) > most:
            raise self.refusal(f"{name} is far larger than any that this product writes.")
        return data

    def digest_of(self, name: str) -> str | None:
        digest = hashlib.sha256()
        try:
            with self.members[name]() as member:
                while block := member.read(limits.MIB):
                    digest.update(block)
        except _UNREADABLE:
            return None
        return digest.hexdigest()

    @property
    def digest(self) -> str:
        """The revision's own: that of the tag manifest, which vouches for every other file."""
        return sha256(self.read(TAG_MANIFEST, limits.MIB))

    def _listed(self, manifest: str) -> dict[str, str]:
        try:
            text = self.read(manifest, 64 * limits.MIB).decode(errors="replace")
        except Refusal:
            return {}
        return {found[2]: found[1].lower() for found in re.finditer(r"(?m)^(\S+)[ \t]+\*?(.+?)\r?$", text)}

    def faults(self) -> dict[str, str]:
        """Each file that is changed, missing or unexpected."""
        listed = self._listed(TAG_MANIFEST) | self._listed(MANIFEST)
        found = {name: "missing" for name in ("bagit.txt", MANIFEST, TAG_MANIFEST, *listed) if name not in self.members}
        for name in self.members:
            if name not in listed and name not in (TAG_MANIFEST, SIGNATURE):
                found[name] = "unexpected"
            elif (digest := self.digest_of(name)) is None or digest != listed.get(name, digest):
                found[name] = "changed"
        return dict(sorted(found.items()))

    def must_be_sound(self) -> None:
        if faults := self.faults():
            raise self.refusal(f"This archive is damaged: {some(f'{file} is {how}' for file, how in faults.items())}.")


def _check_extent(label: str, names: list[str], unpacked: int, packed: int) -> None:
    if unsafe := next((name for name in names if not is_safe_path(name)), None):
        raise Refusal("bad-archive", Place(label), f"The path {quote(unsafe)} is not safe. Do not unpack this file.")
    if len(set(names)) < len(names):
        raise Refusal("bad-archive", Place(label), "A name stands twice in this archive. Do not trust it.")
    room = min(limits.ARCHIVE_BYTES, max(limits.ARCHIVE_FREE_BYTES, limits.ARCHIVE_RATIO * packed))
    if len(names) > limits.ARCHIVE_FILES or unpacked > room:
        cause = f"This would unpack to {len(names):,} files and {unpacked // limits.MIB:,} MiB, beyond the limits"
        raise Refusal("too-large", Place(label), f"{cause}. Do not unpack it.")


def _in_folder(path: Path, label: str) -> Bag:
    files: dict[str, Path] = {}
    for directory, folders, names in os.walk(path):
        for each in (Path(directory, name) for name in (*folders, *names)):
            name = each.relative_to(path).as_posix()
            if each.is_symlink() or not (each.is_dir() or each.is_file()):
                raise Refusal("bad-archive", Place(label), f"{quote(name)} is a link or a device. Do not trust this.")
            files |= {name: each} if each.is_file() else {}
        if len(files) > limits.ARCHIVE_FILES:
            break
    size = sum(file.stat().st_size for file in files.values())
    _check_extent(label, list(files), size, size)
    return Bag(label, {name: partial(io.FileIO, file) for name, file in files.items()})


@contextmanager
def open_bag(path: Path, label: str) -> Iterator[Bag]:
    if path.is_dir():
        yield _in_folder(path, label)
        return
    try:
        archive = zipfile.ZipFile(path)
    except FileNotFoundError:
        raise Refusal("missing-file", Place(label), "There is no such archive. Check the path.") from None
    except _UNREADABLE:
        raise Bag(label, {}).refusal("This is not a zip file, or it is damaged.") from None
    with archive:
        members = [member for member in archive.infolist() if not member.filename.endswith("/")]
        if any(stat.S_ISLNK(each.external_attr >> 16) or each.compress_type not in (0, 8) for each in members):
            raise Bag(label, {}).refusal("This holds a link, or is packed in a way that no archive of ours is.")
        names = [each.filename.removesuffix("/") for each in archive.infolist()]
        _check_extent(label, names, sum(member.file_size for member in members), path.stat().st_size)
        yield Bag(label, {member.filename: partial(archive.open, member) for member in members})
