"""What `verify` prints."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from jcm_report.audit.verify import Verified

_MOST_LISTED = 25  # of the differences that a recalculation finds
_NOT_COMPARED = "Not compared: the PDFs, the workbook's other cells, and the pages' other text and figures."
_RETIRED_KEY = "If the key was retired after it signed, give a day on which it was valid with --signed-on."
_SIGNATURE_PROBLEMS = {
    "unsigned": "unsigned: nothing shows who made this archive",
    "not checked": "not checked: name the allowed signers with --signers",
}


def verified_lines(verified: Verified) -> Iterator[str]:
    yield from _checksum_lines(verified)
    yield from _signature_lines(verified)
    yield from _recalculation_lines(verified)
    if verified.digest:
        yield f"Digest of this revision: {verified.digest}"


def _checksum_lines(verified: Verified) -> Iterator[str]:
    outcome = "FAILED" if verified.checksums else f"ok ({verified.files} files)"
    yield f"Checksums:     {outcome}"
    for file, fault in verified.checksums.items():
        yield f"  {fault}: {file}"
    for file in verified.litter:
        yield f"  litter: {file} (left by a desktop program, and no part of the archive)"


def _signature_lines(verified: Verified) -> Iterator[str]:
    outcome = _SIGNATURE_PROBLEMS.get(verified.signature, f"valid, by {verified.signer}")
    if verified.signature_reason:
        outcome = f"FAILED: {verified.signature_reason}"
    yield f"Signature:     {outcome}"
    if "expired" in (verified.signature_reason or ""):
        yield f"  {_RETIRED_KEY}"


def _recalculation_lines(verified: Verified) -> Iterator[str]:
    faults = verified.recalculation
    yield f"Recalculation: {'FAILED' if faults else 'ok'}"
    for fault in faults[:_MOST_LISTED]:
        yield f"  {fault}"
    if len(faults) > _MOST_LISTED:
        yield f"  and {len(faults) - _MOST_LISTED:,} more"
    if verified.compared:
        yield "Compared with the recalculation:"
        yield from (f"  {what}" for what in verified.compared)
        yield _NOT_COMPARED
    if verified.remark:
        yield "Remarks:"
        yield from (f"  {line}" for line in verified.remark.splitlines())
