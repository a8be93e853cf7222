"""Files that a project refers to: evidence, certificates and the images in its notes."""

import posixpath
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.private_keys import holds_private_key
from jcm_report.inputs.settings import Answer
from jcm_report.parsing.file_names import is_litter
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.text import quote

# A period's archive stands alone, so it cannot lean on other periods' files.
_OTHER_PERIODS = ("periods/", "archive/")
_TOO_LONG_FOR_A_PATH = 1000  # characters
_DRIVE_OR_FILE_ADDRESS = re.compile(r"[A-Za-z]:/|file:")
_FILE_SUFFIX = re.compile(r"\.[A-Za-z]{3,4}$")


@dataclass(frozen=True)
class Attachment:
    label: str
    file: str | None = None  # relative to the project folder, where there is such a file


class Answered(NamedTuple):
    answer: Answer
    evidence: tuple[Attachment, ...]


class Attachments:
    """Resolves names from one directory, and lists the files found, so that they are published and archived.

    Nothing is found under the `closed` directories, unless it lies within this one.
    """

    def __init__(
        self, folder: Folder, directory: str, findings: Findings, *, closed: tuple[str, ...] = _OTHER_PERIODS
    ) -> None:
        self.folder = folder
        self.directory = directory
        self.files: set[str] = set()
        self._findings = findings
        self._closed = closed
        self._evidence = posixpath.join(directory, "evidence")
        with findings.catching():
            self._keep_all_evidence()

    def _keep_all_evidence(self) -> None:
        for file in self.folder.walk(self._evidence):
            if not file.endswith("/"):
                with self._findings.catching():
                    self.keep(file)

    def _leads_out_of_evidence(self, file: str) -> bool:
        folders = (self._evidence, "evidence")
        if not file.startswith(tuple(f"{folder}/" for folder in folders)):
            return False
        return not any(self.folder.lies_in(file, folder) for folder in folders)

    def keep(self, file: str) -> None:
        """Lists a file to be published and archived, unless it cannot be read or looks private."""
        if file in self.files:
            return
        if self._leads_out_of_evidence(file):
            message = "This is a link that leads out of evidence/. If it is meant to be published, copy the file in."
            self._findings.error("link-out-of-evidence", Place(file), message)
        elif holds_private_key(file, self.folder.read(file)):
            cause = "This holds a private key, which others would get."
            cure = "Move it out of the project folder. If it has been published before, replace the key."
            self._findings.error("private-key", Place(file), f"{cause} {cure}")
        self.files.add(file)

    def _is_usable(self, file: str) -> bool:
        if file.startswith(self._closed) and not file.startswith(f"{self.directory}/"):
            return False
        if len(file) >= _TOO_LONG_FOR_A_PATH or any(is_litter(name) for name in file.split("/")):
            return False
        return self.folder.exists(file) and not self.folder.is_directory(file)

    def locate(self, name: str, place: Place) -> str | None:
        """Looks in this directory, then the project's, then the evidence folder of each. The exact name comes first."""
        path = name.replace("\\", "/")
        bases = (self.directory, "", self._evidence, "evidence")
        candidates = [posixpath.normpath(posixpath.join(base, path)) for base in bases]
        if candidates[0].startswith(("..", "/")) or _DRIVE_OR_FILE_ADDRESS.match(path):
            cure = "Copy the file into evidence/, and name it there."
            raise Refusal("outside-folder", place, f"{quote(name)} lies outside the project folder. {cure}")
        known = [self.folder.known_as(file) for file in candidates]
        as_written = [file for file in known if file in candidates]
        for file in (*as_written, *known):
            if self._is_usable(file):
                self.keep(file)
                return file
        return None

    def one(self, name: str, place: Place) -> Attachment:
        with self._findings.catching():
            if file := self.locate(name, place):
                return Attachment(posixpath.basename(file), file)
            self._findings.tell("evidence-missing", place, name=quote(name))
        return Attachment(name)

    def all(self, names: Iterable[str], place: Place) -> tuple[Attachment, ...]:
        return tuple(self.one(name, place) for name in names)

    def of_answers(self, answers: Iterable[Answer]) -> list[Answered]:
        return [Answered(answer, self.all(answer.evidence, answer.at("evidence"))) for answer in answers]

    def cited(self, text: str, place: Place) -> tuple[Attachment, ...]:
        """A table cell: file names parted by semicolons, or a document's number, which is no file."""
        cited = []
        for name in map(str.strip, text.split(";")):
            if _FILE_SUFFIX.search(name):
                cited.append(self.one(name, place))
            elif name:
                cited.append(Attachment(name))
        return tuple(cited)
