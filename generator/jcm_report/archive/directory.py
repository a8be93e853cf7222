"""A project's archive/ folder: its zip files, and the list that shows when one has gone."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from jcm_report.archive.bag import Bag, damaged
from jcm_report.archive.opening import open_bag
from jcm_report.archive.seal import Seal, read_seal
from jcm_report.findings import Findings, Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.file_names import composed
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.text import quote

DIRECTORY = "archive"
LIST_FILE = f"{DIRECTORY}/revisions.txt"

_ZIP_NAME = r"(?P<period>.+)-r(?P<number>[1-9][0-9]{0,5})\.zip"  # 2025-r1.zip
_LIST_LINE = re.compile(rf"(?P<digest>[0-9a-f]{{64}}) +(?P<signed>signed|unsigned) +{_ZIP_NAME}")
_LIST_HEADING = "# Every revision that has been sealed, with its digest. `seal` writes this file; do not edit it.\n"


class RevisionName(NamedTuple):
    period: str
    number: int

    @property
    def zip_name(self) -> str:
        return f"{self.period}-r{self.number}.zip"

    @property
    def file(self) -> str:
        """From the project folder."""
        return f"{DIRECTORY}/{self.zip_name}"


@dataclass(frozen=True, kw_only=True)
class ListedRevision:
    name: RevisionName
    digest: str
    signed: bool


def revision_list(revisions: Iterable[ListedRevision]) -> bytes:
    lines = [_LIST_HEADING]
    for revision in sorted(revisions, key=lambda revision: revision.name):
        signed = "signed" if revision.signed else "unsigned"
        lines.append(f"{revision.digest}  {signed:<8}  {revision.name.zip_name}\n")
    return "".join(lines).encode()


def _name_in(found: re.Match[str]) -> RevisionName:
    return RevisionName(period=composed(found["period"]), number=int(found["number"]))


class ArchiveDirectory:
    """An archive that the list lacks counts all the same, so a folder with no list starts from what is there."""

    def __init__(self, folder: Folder) -> None:
        self.folder = folder

    @cached_property
    def present(self) -> list[RevisionName]:
        matches = (re.fullmatch(_ZIP_NAME, name) for name in self.folder.names(DIRECTORY))
        return [_name_in(found) for found in matches if found]

    @cached_property
    def listed(self) -> dict[RevisionName, ListedRevision]:
        if not self.folder.exists(LIST_FILE):
            return {}
        text = decode(self.folder.read(LIST_FILE, limits.YAML_BYTES), LIST_FILE, None, Findings())
        revisions = {}
        for number, line in enumerate(text.split("\n"), start=1):
            if not line.strip() or line.startswith("#"):
                continue
            found = _LIST_LINE.fullmatch(line.strip())
            if found is None:
                cure = "Restore this file from a good copy, or remove what was added to it."
                raise Refusal("bad-archive", Place(LIST_FILE, number), f"{quote(line)} names no revision. {cure}")
            name = _name_in(found)
            revisions[name] = ListedRevision(name=name, digest=found["digest"], signed=found["signed"] == "signed")
        return revisions

    @cached_property
    def latest_numbers(self) -> dict[str, int]:
        """Of each period that has ever been sealed."""
        return {name.period: name.number for name in sorted([*self.present, *self.listed])}

    def names_of(self, period: str) -> list[RevisionName]:
        """Each revision that there should be, the earliest first."""
        return [RevisionName(period, number) for number in range(1, self.latest_numbers.get(period, 0) + 1)]

    def _check_against_list(self, name: RevisionName, bag: Bag) -> None:
        listed = self.listed.get(name)
        if listed is None:
            return
        if bag.digest != listed.digest:
            raise bag.refusal(f"This is not the revision that was sealed: {LIST_FILE} gives another digest.")
        if listed.signed and not bag.is_signed:
            raise bag.refusal("This revision was signed, but its signature has been removed.")

    @contextmanager
    def open(self, name: RevisionName) -> Iterator[tuple[Bag, Seal]]:
        if name not in self.present:
            raise damaged(name.file, "This revision was sealed, but is missing. Its number cannot be used again.")
        with open_bag(self.folder.path(name.file), name.file) as bag:
            seal = read_seal(bag)
            sealed_as = RevisionName(composed(seal.period), seal.revision.number)
            if sealed_as != name:
                message = f"This was sealed as {sealed_as.file}. Give it that name again."
                raise Refusal("bad-archive", Place(name.file), message)
            self._check_against_list(name, bag)
            yield bag, seal
