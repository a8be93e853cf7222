"""seal.json, an archive's account of itself, and the archives that a project folder holds."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError

from jcm_report.archive.bag import Bag, open_bag
from jcm_report.archive.revision import Revision
from jcm_report.findings import Place, Refusal
from jcm_report.parsing.folder import Folder
from jcm_report.product import FORMAT

SEAL_FILE = "seal.json"
METHODOLOGY = "methodology/"


@dataclass(frozen=True)
class Link:
    """Another archive, by the digest of its tag manifest."""

    archive: str
    digest: str


@dataclass(frozen=True)
class Seal:
    format: int
    project: str
    period: str
    revision: Revision
    figures: dict[str, str | None]  # RE, PE, ER and claimable
    files: dict[str, str]  # the SHA-256 of each file, by its path from the project folder
    stored: dict[str, str]  # where each lies under data/
    previous_revision: Link | None
    previous_period: Link | None
    versions: dict[str, str]

    def dump(self) -> bytes:
        return (json.dumps(asdict(self), ensure_ascii=False, indent=1) + "\n").encode()


def read_json(bag: Bag, name: str) -> dict[str, Any]:
    try:
        document: Any = json.loads(bag.read(f"data/{name}"))
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict):
        raise bag.refusal(f"{name} in this archive is not valid.")
    if isinstance(document.get("format"), int) and document["format"] > FORMAT:
        raise Refusal("bad-archive", Place(bag.label), "A later release wrote this archive. Upgrade jcm-report.")
    return document


@cache
def _adapter() -> TypeAdapter[Seal]:
    return TypeAdapter(Seal)


def read_seal(bag: Bag) -> Seal:
    try:
        return _adapter().validate_python(read_json(bag, SEAL_FILE))
    except ValidationError:
        raise bag.refusal(f"{SEAL_FILE} in this archive is not valid.") from None


def archive_name(period: str, revision: int) -> str:
    return f"archive/{period}-r{revision}.zip"


def archives_of(folder: Folder) -> dict[str, list[int]]:
    """Each sealed period's revision numbers."""
    found: dict[str, list[int]] = {}
    for name in folder.names("archive"):
        if named := re.fullmatch(r"(.+)-r([1-9][0-9]{0,5})\.zip", name):
            found.setdefault(named[1], []).append(int(named[2]))
    return found


@contextmanager
def open_revision(folder: Folder, period: str, number: int) -> Iterator[tuple[Bag, Seal]]:
    name = archive_name(period, number)
    with open_bag(folder.path(name), name) as bag:
        record = read_seal(bag)
        if (record.period, record.revision.number) != (period, number):
            right = archive_name(record.period, record.revision.number)
            raise Refusal("bad-archive", Place(name), f"This was sealed as {right}. Give it that name again.")
        yield bag, record


def sound_revisions(folder: Folder, period: str) -> Iterator[tuple[Bag, Seal]]:
    """Each revision in turn, once its checksums hold and it follows from the one before."""
    before = None
    for number in range(1, max(archives_of(folder).get(period, [0])) + 1):
        if not folder.exists(name := archive_name(period, number)):
            raise Bag(name, {}).refusal("This revision is missing, though a later one builds on it.")
        with open_revision(folder, period, number) as (bag, record):
            bag.must_be_sound()
            if (record.previous_revision.digest if record.previous_revision else None) != before:
                raise bag.refusal("The revision before this one is not the one that it was sealed after.")
            before = bag.digest
            yield bag, record
