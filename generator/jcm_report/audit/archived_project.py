"""An archive's inputs, seen again as a project folder that can be calculated."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from jcm_report.archive.bag import Bag
from jcm_report.archive.directory import DIRECTORY
from jcm_report.archive.names import METHODOLOGY, is_safe_path
from jcm_report.archive.seal import Seal, read_seal
from jcm_report.engine.combined import WholeResult
from jcm_report.history.reports import ProjectReports, WithFindings
from jcm_report.methodology.library import Library
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder, no_such_file, sha256
from jcm_report.parsing.listing import Listing

OWN_METHODOLOGIES = "../../methodologies/"  # how seal.json names the participants' own files


class _SealedFolder(Folder):
    """Read straight from the bag, under the very names that were sealed, which this system may have no room for."""

    def __init__(self, bag: Bag, stored: dict[str, str]) -> None:
        super().__init__(root=Path(os.sep))  # never looked into
        self._bag = bag
        self._stored = stored
        self._entries: dict[str, dict[str, str]] = defaultdict(dict)
        for file in stored:
            name = file
            while name:
                name, _, entry = name.rpartition("/")
                self._entries[name][entry] = entry

    def _list(self, directory: str) -> Listing:
        return Listing(self._entries.get(directory, {}))

    def _directory_identity(self, name: str) -> Path | None:
        return Path(name) if self.is_directory(name) else None

    def on_disk(self, name: str) -> str:
        return name

    def path(self, name: str) -> Path:
        raise AssertionError(f"{name} lies in an archive, and has no path")

    def lies_in(self, name: str, directory: str) -> bool:
        return name.startswith(f"{directory}/")

    def exists(self, name: str) -> bool:
        return name in self._stored or self.is_directory(name)

    def is_directory(self, name: str) -> bool:
        return name in self._entries

    def size(self, name: str) -> int:
        return self._bag.payload_size(self._stored[name]) if name in self._stored else 0

    def read(self, name: str, most: int = limits.FILE_BYTES) -> bytes:
        if name not in self._stored:
            raise no_such_file(name)
        data = self._bag.read_payload(self._stored[name], most)
        if name not in self._digests:
            self._digests[name] = sha256(data)
        return data

    def digest(self, name: str, most: int = limits.FILE_BYTES) -> str:
        if name not in self._digests:
            self.read(name, most)
        return self._digests[name]


@dataclass(frozen=True, kw_only=True)
class ArchivedProject:
    bag: Bag
    seal: Seal
    methodology_files: dict[str, bytes]

    def calculate(self, library: Library) -> WithFindings[WholeResult]:
        folder = _SealedFolder(self.bag, self.seal.stored)
        return ProjectReports(folder, self.seal.project, library).calculate(self.seal.period)


def _could_be_a_projects(file: str) -> bool:
    plain = re.sub(r"[\\:]", "_", file)  # on Linux these are ordinary characters
    return is_safe_path(plain) and not file.startswith(f"{DIRECTORY}/")


@contextmanager
def unpacked(bag: Bag) -> Iterator[ArchivedProject]:
    """It can be calculated for as long as the bag is open. Nothing is written."""
    seal = read_seal(bag)
    methodology_files = {
        name.removeprefix(METHODOLOGY): bag.read_payload(name, limits.YAML_BYTES)
        for name in bag.payload
        if name.startswith(METHODOLOGY)
    }
    if not all(_could_be_a_projects(file) for file in seal.stored):
        raise bag.refusal("This archive names a path that is not safe.")
    yield ArchivedProject(bag=bag, seal=seal, methodology_files=methodology_files)
