"""A BagIt 1.0 bag (RFC 8493) as it is read. A bag is untrusted: nothing in it is run or unpacked blindly."""

import errno
import hashlib
import io
import re
import zipfile
import zlib
from collections.abc import Callable
from functools import cached_property
from typing import IO, NamedTuple

from jcm_report.archive.names import PAYLOAD, is_desktop_litter
from jcm_report.findings import Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.disk import DiskFailure, cannot_read
from jcm_report.parsing.file_names import composed
from jcm_report.parsing.folder import sha256
from jcm_report.parsing.text import some

DECLARATION = "bagit.txt"
MANIFEST = "manifest-sha256.txt"
TAG_MANIFEST = "tagmanifest-sha256.txt"
SIGNATURE = f"{TAG_MANIFEST}.sig"

UNREADABLE = (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error)

_MANIFEST_BYTES = 128 * limits.MIB
_MANIFEST_LINE = re.compile(r"(?m)^(?P<digest>\S+)[ \t]+\*?(?P<name>.+?)\r?$")  # section 2.1.3


class Member(NamedTuple):
    open: Callable[[], IO[bytes]]
    size: int


def damaged(label: str, cause: str) -> Refusal:
    return Refusal("bad-archive", Place(label), f"{cause} Restore the archive from a good copy.")


def refuse_if_the_disk_failed(label: str, problem: BaseException) -> None:
    """An archive that cannot be read is not therefore damaged. A damaged one may lead to an invalid position."""
    cause = problem if isinstance(problem, OSError) else problem.__context__
    if isinstance(cause, OSError) and cause.errno not in (None, errno.EINVAL):
        raise cannot_read(label, cause) from None


def _from_its_top(members: dict[str, Member]) -> dict[str, Member]:
    """A bag may lie one folder down, as after zipping the folder that it was unpacked to."""
    tops = {name.partition("/")[0] for name in members if not is_desktop_litter(name)}
    if len(tops) != 1 or tops == {PAYLOAD.rstrip("/")}:
        return members
    prefix = f"{tops.pop()}/"
    return {name.removeprefix(prefix): member for name, member in members.items()}


class Bag:
    def __init__(self, label: str, members: dict[str, Member]) -> None:
        """`label` names the archive in messages."""
        self.label = label
        self.members = _from_its_top(members)
        self._listed = self._read_manifest(TAG_MANIFEST) | self._read_manifest(MANIFEST)
        self._restore_listed_names()
        self.litter = sorted(name for name in self.members if name not in self._listed and is_desktop_litter(name))
        for name in self.litter:
            del self.members[name]

    def _read_manifest(self, manifest: str) -> dict[str, str]:
        try:
            text = self.read(manifest, most=_MANIFEST_BYTES).decode(errors="replace")
        except DiskFailure:
            raise
        except Refusal:
            return {}  # it shows among the faults
        return {line["name"]: line["digest"].lower() for line in _MANIFEST_LINE.finditer(text)}

    def _restore_listed_names(self) -> None:
        """A Mac writes が as か and a mark. Names are compared in one form, as section 6.1.1.3 advises."""
        absent = {composed(name): name for name in self._listed if name not in self.members}
        unlisted = [name for name in self.members if name not in self._listed]
        for name in unlisted:
            if listed_name := absent.pop(composed(name), None):
                self.members[listed_name] = self.members.pop(name)

    def refusal(self, cause: str) -> Refusal:
        return damaged(self.label, cause)

    def read(self, name: str, most: int = limits.FILE_BYTES) -> bytes:
        if name not in self.members:
            raise self.refusal(f"{name} is missing from this archive.")
        data = io.BytesIO()
        try:
            with self.members[name].open() as member:
                while data.tell() <= most and (block := member.read(limits.MIB)):
                    data.write(block)
        except UNREADABLE as problem:
            refuse_if_the_disk_failed(self.label, problem)
            raise self.refusal(f"{name} cannot be read from this archive.") from None
        if data.tell() > most:
            raise self.refusal(f"{name} has more than {most // limits.MIB:,} MiB, which is the limit for its kind.")
        return data.getvalue()

    @cached_property
    def payload(self) -> list[str]:
        """The names of the files under data/."""
        return [name.removeprefix(PAYLOAD) for name in self.members if name.startswith(PAYLOAD)]

    def read_payload(self, name: str, most: int = limits.FILE_BYTES) -> bytes:
        return self.read(PAYLOAD + name, most)

    def payload_size(self, name: str) -> int:
        """In bytes, as the archive states it. 0 for a file that is absent."""
        member = self.members.get(PAYLOAD + name)
        return member.size if member else 0

    def digest_of(self, name: str) -> str | None:
        """None where the file is absent or cannot be read."""
        if name not in self.members:
            return None
        digest = hashlib.sha256()
        try:
            with self.members[name].open() as member:
                while block := member.read(limits.MIB):
                    digest.update(block)
        except UNREADABLE as problem:
            refuse_if_the_disk_failed(self.label, problem)
            return None
        return digest.hexdigest()

    @property
    def digest(self) -> str:
        """The revision's own: that of the tag manifest, which vouches for every other file."""
        return sha256(self.read(TAG_MANIFEST, most=limits.MIB))

    @property
    def is_signed(self) -> bool:
        return SIGNATURE in self.members

    def _fault_of(self, name: str) -> str | None:
        if name not in self.members:
            return "missing"
        if name in self._listed:
            return None if self.digest_of(name) == self._listed[name] else "changed"
        if name in (TAG_MANIFEST, SIGNATURE):  # no manifest can list these
            return None if self.digest_of(name) else "changed"
        return "unexpected"

    def faults(self) -> dict[str, str]:
        """Each file that is changed, missing or unexpected."""
        names = sorted({DECLARATION, MANIFEST, TAG_MANIFEST, *self._listed, *self.members})
        return {name: fault for name in names if (fault := self._fault_of(name))}

    def must_be_sound(self) -> None:
        if faults := self.faults():
            listed = some(f"{file} is {fault}" for file, fault in faults.items())
            raise self.refusal(f"This archive is damaged: {listed}.")
