"""An archive's inputs, laid out again as a project folder that can be calculated."""

import os
import re
import tempfile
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
from jcm_report.parsing.folder import Folder
from jcm_report.system.files import write_all, writing

OWN_METHODOLOGIES = "../../methodologies/"  # how seal.json names the participants' own files


@dataclass(frozen=True, kw_only=True)
class ArchivedProject:
    bag: Bag
    seal: Seal
    root: Path
    methodology_files: dict[str, bytes]

    def calculate(self, library: Library) -> WithFindings[WholeResult]:
        return ProjectReports(Folder(self.root), self.seal.project, library).calculate(self.seal.period)


def _can_unpack(file: str) -> bool:
    if os.name == "posix":  # where these are ordinary characters
        file = re.sub(r"[\\:]", "_", file)
    return is_safe_path(file) and not file.startswith(f"{DIRECTORY}/")


@contextmanager
def unpacked(bag: Bag) -> Iterator[ArchivedProject]:
    seal = read_seal(bag)
    methodology_files = {
        name.removeprefix(METHODOLOGY): bag.read_payload(name, limits.YAML_BYTES)
        for name in bag.payload
        if name.startswith(METHODOLOGY)
    }
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        for file, stored in seal.stored.items():
            if not _can_unpack(file):
                raise bag.refusal("This archive names a path that is not safe.")
            with writing(root):
                write_all(root, {file: bag.read_payload(stored)})
        yield ArchivedProject(bag=bag, seal=seal, root=root, methodology_files=methodology_files)
