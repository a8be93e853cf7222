"""Files that a project refers to: evidence, certificates and the images in its notes."""

import posixpath
import re
from collections.abc import Iterable
from dataclasses import dataclass

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.settings import Answer
from jcm_report.parsing.folder import Folder, is_litter
from jcm_report.parsing.text import quote

# A period's archive stands alone, so it cannot lean on other periods' files.
_OTHER_PERIODS = ("periods/", "archive/")


@dataclass(frozen=True)
class Attachment:
    label: str
    file: str | None = None  # relative to the project folder, where there is such a file


Answered = tuple[Answer, tuple[Attachment, ...]]


class Attachments:
    """Resolves names from one directory, and lists the files found, so that they are published and archived."""

    def __init__(
        self, folder: Folder, directory: str, findings: Findings, closed: tuple[str, ...] = _OTHER_PERIODS
    ) -> None:
        self.folder, self.directory, self.findings, self.closed = folder, directory, findings, closed
        self.files: set[str] = set()
        with findings.catching():
            for file in folder.walk(posixpath.join(directory, "evidence")):
                with findings.catching():
                    if not file.endswith("/"):
                        self._keep(file)

    def _keep(self, file: str) -> str:
        self.folder.digest(file)
        self.files.add(file)
        return file

    def locate(self, name: str, place: Place) -> str | None:
        path = name.replace("\\", "/")
        bases = dict.fromkeys((self.directory, "", posixpath.join(self.directory, "evidence"), "evidence"))
        files = [posixpath.normpath(posixpath.join(base, path)) for base in bases]
        if files[0].startswith(("..", "/")) or re.match(r"[A-Za-z]:/|file:", path):
            cure = "Copy the file into evidence/, and name it there."
            raise Refusal("outside-folder", place, f"{quote(name)} lies outside the project folder. {cure}")
        for file in files:
            foreign = file.startswith(self.closed) and not file.startswith(f"{self.directory}/")
            usable = not foreign and len(file) < 1000 and not any(map(is_litter, file.split("/")))
            if usable and self.folder.exists(file) and not self.folder.is_directory(file):
                return self._keep(file)
        return None

    def one(self, name: str, place: Place) -> Attachment:
        with self.findings.catching():
            if file := self.locate(name, place):
                return Attachment(posixpath.basename(file), file)
            self.findings.tell("evidence-missing", place, name=quote(name))
        return Attachment(name)

    def all(self, names: Iterable[str], place: Place) -> tuple[Attachment, ...]:
        return tuple(self.one(name, place) for name in names)

    def of_answers(self, answers: Iterable[Answer]) -> list[Answered]:
        return [(answer, self.all(answer.evidence, answer.at("evidence"))) for answer in answers]

    def cited(self, text: str, place: Place) -> tuple[Attachment, ...]:
        """A table cell: file names parted by semicolons, or a document's number, which is no file."""
        names = [name.strip() for name in text.split(";") if name.strip()]
        return tuple(self.one(n, place) if re.search(r"\.[A-Za-z]{3,4}$", n) else Attachment(n) for n in names)
