"""Packs a revision and verifies it. Its figures are calculated again while the last PDF is still being printed."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from jcm_report.archive.bag import SIGNATURE, Bag
from jcm_report.archive.directory import ListedRevision, RevisionName
from jcm_report.archive.opening import open_bag
from jcm_report.archive.packing import BagPacker
from jcm_report.archive.seal import Seal
from jcm_report.archive.signature import sign
from jcm_report.audit.revisions import container_faults, recalculation_faults
from jcm_report.findings import NOWHERE, Finding, Refusal
from jcm_report.parsing.folder import Folder, sha256
from jcm_report.parsing.text import some
from jcm_report.product import VERSION
from jcm_report.publish.printing import PeriodPrinting

_FAULTS_SHOWN = 3


@dataclass(frozen=True, kw_only=True)
class Unpacked:
    """A revision's documents, and all else that packing needs. It holds no readings, so that those can be freed."""

    folder: Folder
    seal: Seal
    documents: dict[str, bytes]  # all but the PDFs
    printing: PeriodPrinting
    title: str
    readme: str
    has_own_theme: bool
    earlier: list[ListedRevision]  # of all periods
    findings: list[Finding]

    @property
    def name(self) -> RevisionName:
        return RevisionName(self.seal.period, self.seal.revision.number)


def _inputs(unpacked: Unpacked) -> dict[str, bytes]:
    return {stored: unpacked.folder.read(file) for file, stored in unpacked.seal.stored.items()}


def _bag_info(unpacked: Unpacked) -> dict[str, str]:
    seal = unpacked.seal
    return {
        "Bag-Software-Agent": f"jcm-report {VERSION}",
        "External-Description": unpacked.title,
        "External-Identifier": f"{seal.project}/{seal.period}/r{seal.revision.number}",
    }


def _must_have_no(find_faults: Callable[[Bag], list[str]], *, zipped: bytes, unpacked: Unpacked) -> None:
    try:
        with open_bag(zipped, unpacked.name.file) as bag:
            faults = find_faults(bag)
    except Refusal as refusal:
        faults = [str(refusal).partition(". ")[0]]  # the cause; its cure is for an archive that exists
    if not faults:
        return
    cause = f"The archive would not verify: {some(faults, _FAULTS_SHOWN)}."
    if unpacked.has_own_theme and faults[0].startswith(("index.html", "trace.html")):
        cure = "Keep the theme's figures and formulas as the default theme marks them, with the `figure` filter."
        raise Refusal("bad-theme", NOWHERE, f"{cause} {cure}")
    raise Refusal("bad-archive", NOWHERE, f"{cause} Rename, shrink or remove what that names, and seal again.")


def verified_archive(unpacked: Unpacked, *, key: Path | None) -> tuple[bytes, str]:
    """The zip file, and the revision's digest."""
    unpacked.printing.wait_for_a_free_core()
    packer = BagPacker()
    packer.add_payload(unpacked.documents | _inputs(unpacked))
    unpacked.documents.clear()  # the zip has them, and calculating needs the room
    _must_have_no(recalculation_faults, zipped=packer.zipped, unpacked=unpacked)

    packer.add_payload(unpacked.printing.finish())
    tag_manifest = packer.add_tag_files(info=_bag_info(unpacked), readme=unpacked.readme)
    if key:
        packer.add({SIGNATURE: sign(tag_manifest, key)})
    _must_have_no(container_faults, zipped=packer.zipped, unpacked=unpacked)
    return packer.zipped, sha256(tag_manifest)
