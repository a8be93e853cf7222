"""seal.json, an archive's account of itself. The fields are part of the format."""

import json
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError

from jcm_report import editions
from jcm_report.archive.bag import Bag
from jcm_report.archive.revision import Revision
from jcm_report.findings import Place, Refusal
from jcm_report.product import FORMAT

SEAL_FILE = "seal.json"


@dataclass(frozen=True, kw_only=True)
class ArchiveLink:
    """Another archive of the project, with the digest of its tag manifest."""

    archive: str
    digest: str


@dataclass(frozen=True, kw_only=True)
class Seal:
    format: int
    edition: int = editions.FIRST.number  # of the product's own rules
    project: str
    period: str
    revision: Revision
    figures: dict[str, str | None]  # RE, PE, ER and claimable
    files: dict[str, str]  # the SHA-256 of each file, by its path from the project folder
    stored: dict[str, str]  # where each lies in the payload
    previous_revision: ArchiveLink | None
    previous_period: ArchiveLink | None
    versions: dict[str, str]
    printer: str = "weasyprint"  # what made the PDFs; those of "browser" are not PDF/A

    def dump(self) -> bytes:
        return (json.dumps(asdict(self), ensure_ascii=False, indent=1) + "\n").encode()


def _from_a_later_release(bag: Bag) -> Refusal:
    return Refusal("bad-archive", Place(bag.label), "A later release wrote this archive. Upgrade jcm-report.")


def read_json(bag: Bag, name: str) -> dict[str, Any]:
    try:
        document = json.loads(bag.read_payload(name))
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict):
        raise bag.refusal(f"{name} in this archive is not valid.")
    if isinstance(document.get("format"), int) and document["format"] > FORMAT:
        raise _from_a_later_release(bag)
    return document


@cache
def _validator() -> TypeAdapter[Seal]:
    return TypeAdapter(Seal)


def read_seal(bag: Bag) -> Seal:
    try:
        seal = _validator().validate_python(read_json(bag, SEAL_FILE))
    except ValidationError:
        raise bag.refusal(f"{SEAL_FILE} in this archive is not valid.") from None
    if seal.edition not in editions.EDITIONS:
        raise _from_a_later_release(bag)
    return seal
