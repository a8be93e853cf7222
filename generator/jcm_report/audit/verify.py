"""Checks an archive by itself. Its three results are kept apart, since each proves something else."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from jcm_report.archive.bag import Bag
from jcm_report.archive.opening import open_bag
from jcm_report.archive.signature import SignatureStatus, check_signature, read_signers
from jcm_report.audit.archived_project import unpacked
from jcm_report.audit.recalculation import recalculate
from jcm_report.audit.remarks import remarks_on
from jcm_report.findings import Finding, Findings, Place, Refusal
from jcm_report.parsing.disk import DiskFailure
from jcm_report.system.failures import reporting_failures


@dataclass(kw_only=True)
class Verified:
    findings: list[Finding] = field(default_factory=list)  # what kept the archive from being read
    checksums: dict[str, str] = field(default_factory=dict)  # each file that is "changed", "missing" or "unexpected"
    litter: list[str] = field(default_factory=list)
    signature: SignatureStatus = "not checked"
    signer: str | None = None
    signature_reason: str | None = None
    recalculation: list[str] = field(default_factory=list)  # each difference
    compared: list[str] = field(default_factory=list)
    remark: str | None = None  # one line for each thing to say
    files: int = 0
    steps: int = 0
    digest: str | None = None
    ok: bool = False


def _refuse_working_folder(bag: Bag) -> None:
    """A project's or a period's, which is no damaged archive."""
    if not bag.payload and ("project.yaml" in bag.members or "period.yaml" in bag.members):
        cure = "Name one of the zip files that `seal` writes into the project's folder archive/."
        raise Refusal("missing-file", Place(bag.label), f"This is a working folder, and not an archive. {cure}")


def _recalculate(bag: Bag, verified: Verified) -> None:
    try:
        with unpacked(bag) as project:
            found = recalculate(project)
            verified.recalculation = found.faults
            verified.compared = found.compared
            verified.steps = found.steps
            if found.headline:
                verified.remark = "\n".join(remarks_on(project, found.headline)) or None
        verified.digest = bag.digest
    except DiskFailure:
        raise
    except Refusal as refusal:
        verified.recalculation.append(str(refusal))


def verify_archive(path: Path, *, signers: Path | None, signed_on: date | None) -> Verified:
    findings = Findings()
    verified = Verified()
    with reporting_failures(findings), open_bag(path, str(path)) as bag:
        _refuse_working_folder(bag)
        verified.files = len(bag.members)
        verified.checksums = bag.faults()
        verified.litter = bag.litter
        signature = check_signature(bag, read_signers(signers) if signers else None, signed_on)
        verified.signature = signature.status
        verified.signer = signature.signer
        verified.signature_reason = signature.reason
        _recalculate(bag, verified)
        # Someone who names the signers expects a signature, so stripping it must not pass.
        vouched_for = signature.status == "valid" if signers else signature.status != "invalid"
        verified.ok = vouched_for and not verified.checksums and not verified.recalculation
    verified.findings = list(findings)
    return verified
