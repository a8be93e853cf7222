"""Checks an archive by itself. Its three results are kept apart, since each proves something else."""

from dataclasses import dataclass, field
from pathlib import Path

from jcm_report.archive.bag import open_bag
from jcm_report.archive.signature import SignatureStatus, check_signature
from jcm_report.findings import Finding, Findings, Refusal
from jcm_report.history.audit.recalculation import recalculate


@dataclass
class Verified:
    """`checksums` maps each faulty file to "changed", "missing" or "unexpected". `findings` kept it from being read."""

    findings: list[Finding] = field(default_factory=list)
    checksums: dict[str, str] = field(default_factory=dict)
    signature: SignatureStatus = "not checked"
    signer: str | None = None
    recalculation: list[str] = field(default_factory=list)  # each difference
    remark: str | None = None
    files: int = 0
    steps: int = 0
    digest: str | None = None
    ok: bool = False


def verify_archive(path: Path, signers: Path | None) -> Verified:
    findings, verified = Findings(), Verified()
    with findings.catching(), open_bag(path, str(path)) as bag:
        verified.files, verified.checksums = len(bag.members), bag.faults()
        verified.signature, verified.signer = check_signature(bag, signers)
        try:
            verified.recalculation, verified.steps, verified.remark = recalculate(bag)
            verified.digest = bag.digest
        except Refusal as refusal:
            verified.recalculation.append(str(refusal))
        # Someone who names the signers expects a signature: stripping it must not pass.
        vouched = verified.signature == "valid" or signers is None
        verified.ok = vouched and not verified.checksums and not verified.recalculation
    verified.findings = list(findings)
    return verified
