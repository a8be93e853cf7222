"""Audits all of a project's archives before any is relied on or handed out. Each is verified once, and remembered."""

from dataclasses import dataclass

from jcm_report.archive.bag import Bag, damaged
from jcm_report.archive.directory import ArchiveDirectory, ListedRevision, RevisionName
from jcm_report.archive.seal import ArchiveLink, Seal
from jcm_report.archive.signature import check_signature, has_keygen
from jcm_report.findings import Findings, Place
from jcm_report.inputs.private_keys import holds_private_key
from jcm_report.parsing import limits
from jcm_report.parsing.file_names import composed
from jcm_report.parsing.text import some
from jcm_report.system.cache import Cache, lasting_key

_FAULTS_SHOWN = 3


@dataclass(frozen=True, kw_only=True)
class Audited:
    """What is remembered of an archive that has passed."""

    signature_fits: bool  # False where it is signed and ssh-keygen was not there to ask
    private_keys: list[str]  # in its payload, where the first edition let them in


@dataclass(frozen=True, kw_only=True)
class SoundRevision:
    listing: ListedRevision
    seal: Seal
    private_keys: list[str]

    @property
    def link(self) -> ArchiveLink:
        return ArchiveLink(archive=self.listing.name.file, digest=self.listing.digest)


def container_faults(bag: Bag) -> list[str]:
    """Of its checksums, or else of its signature."""
    if damage := bag.faults():
        return [f"{file} is {fault}" for file, fault in damage.items()]
    reason = check_signature(bag, signers=None).reason
    return [reason] if reason else []


def recalculation_faults(bag: Bag) -> list[str]:
    """What calculating it again shows. That needs neither the PDFs nor the tag files."""
    from jcm_report.audit.archived_project import unpacked  # few builds meet an archive that is new to them
    from jcm_report.audit.recalculation import recalculate

    with unpacked(bag) as project:
        return recalculate(project).faults


def bag_faults(bag: Bag) -> list[str]:
    """Why `verify` would fail this archive."""
    return container_faults(bag) or recalculation_faults(bag)


def _audit(bag: Bag, seal: Seal) -> Audited:
    if faults := bag_faults(bag):
        raise bag.refusal(f"This archive does not verify: {some(faults, _FAULTS_SHOWN)}.")
    keys = [stored for file, stored in seal.stored.items() if holds_private_key(file, bag.read_payload(stored))]
    return Audited(signature_fits=not bag.is_signed or has_keygen(), private_keys=keys)


def remember_as_sound(zip_digest: str, cache: Cache) -> None:
    """For an archive that has just been verified in the making."""
    cache.store(lasting_key(zip_digest), Audited(signature_fits=True, private_keys=[]))


def _key_of(directory: ArchiveDirectory, name: RevisionName) -> str:
    return lasting_key(directory.folder.digest(name.file, limits.ARCHIVE_BYTES))


def unaudited(directory: ArchiveDirectory, cache: Cache) -> list[RevisionName]:
    return [name for name in directory.present if not cache.has(_key_of(directory, name))]


def audit_ahead(directory: ArchiveDirectory, name: RevisionName, cache: Cache) -> None:
    """So that `audit_archives` finds it remembered."""
    _sound_revision(directory, name, cache, Findings())


def _sound_revision(directory: ArchiveDirectory, name: RevisionName, cache: Cache, findings: Findings) -> SoundRevision:
    with directory.open(name) as (bag, seal):
        audited = cache.get(
            _key_of(directory, name),
            Audited,
            make=lambda: _audit(bag, seal),
            keep=lambda audited: audited.signature_fits,
        )
        listing = ListedRevision(name=name, digest=bag.digest, signed=bag.is_signed)
    if not audited.signature_fits:
        findings.tell("signature-unchecked", Place(name.file))
    if audited.private_keys:
        findings.tell("private-key-sealed", Place(name.file), files=some(audited.private_keys))
    return SoundRevision(listing=listing, seal=seal, private_keys=audited.private_keys)


def _check_links(revision: SoundRevision, sound: dict[str, SoundRevision], directory: ArchiveDirectory) -> None:
    """Each revision names the one before it, and the period before, by their digests."""
    name = revision.listing.name
    before = sound.get(RevisionName(name.period, name.number - 1).file)
    named = revision.seal.previous_revision
    if before and (named is None or named.digest != before.listing.digest):
        raise damaged(before.link.archive, f"This is not the revision that {name.file} was sealed after.")
    link = revision.seal.previous_period
    if link is None:
        return
    file = composed(link.archive)
    if file not in {present.file for present in directory.present}:
        raise damaged(link.archive, f"This revision is missing, though {name.file} was sealed after it.")
    if file in sound and sound[file].link.digest != link.digest:
        raise damaged(link.archive, f"This is not the revision that {name.file} was sealed after.")


def audit_archives(directory: ArchiveDirectory, cache: Cache, findings: Findings) -> list[SoundRevision]:
    """The revisions that pass, each period's in order. Each that does not is an error."""
    sound: dict[str, SoundRevision] = {}
    with findings.catching():
        for period in directory.latest_numbers:
            for name in directory.names_of(period):
                with findings.catching():
                    sound[name.file] = _sound_revision(directory, name, cache, findings)
    for revision in sound.values():
        with findings.catching():
            _check_links(revision, sound, directory)
    return list(sound.values())
