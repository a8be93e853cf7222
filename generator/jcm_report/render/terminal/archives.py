"""What `verify` and `diff` print."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING

from jcm_report.parsing.numbers import brief
from jcm_report.render.terminal.text import shown_value

if TYPE_CHECKING:
    from jcm_report.archive.revision import Difference, StepChange
    from jcm_report.history.audit.verify import Verified

_MOST_LISTED = 25  # of the differences that a recalculation finds
_SIGNATURE_PROBLEMS = {
    "invalid": "FAILED: no allowed signer made this signature for this tag manifest",
    "unsigned": "unsigned: nothing shows who made this archive",
    "not checked": "not checked: name the allowed signers with --signers",
}


def verified_lines(verified: Verified) -> Iterator[str]:
    yield from _checksum_lines(verified)
    yield _signature_line(verified)
    yield from _recalculation_lines(verified)
    if verified.digest:
        yield f"Digest of this revision: {verified.digest}"


def _checksum_lines(verified: Verified) -> Iterator[str]:
    outcome = "FAILED" if verified.checksums else f"ok ({verified.files} files)"
    yield f"Checksums:     {outcome}"
    for file, fault in verified.checksums.items():
        yield f"  {fault}: {file}"


def _signature_line(verified: Verified) -> str:
    outcome = _SIGNATURE_PROBLEMS.get(verified.signature, f"valid, by {verified.signer}")
    return f"Signature:     {outcome}"


def _recalculation_lines(verified: Verified) -> Iterator[str]:
    if verified.recalculation:
        outcome = "FAILED"
    else:
        outcome = f"ok ({verified.steps:,} steps agree with the results, the HTML pages and the workbook's totals)"
    yield f"Recalculation: {outcome}"

    details = list(verified.recalculation)
    if verified.remark:
        details.append(verified.remark)
    for detail in details[:_MOST_LISTED]:
        yield f"  {detail}"
    if len(details) > _MOST_LISTED:
        yield f"  and {len(details) - _MOST_LISTED:,} more"


def difference_lines(difference: Difference) -> Iterator[str]:
    if not (difference.files or difference.inputs or difference.steps):
        yield "Nothing has changed."
        return
    yield from _section("Files", [f"{file}: {how}" for file, how in difference.files.items()])
    yield from _section("Inputs that changed", [_change_line(change) for change in difference.inputs])
    yield from _section("Steps that followed", [_change_line(change) for change in difference.steps])
    yield "Effect, tCO2:"
    for name, (before, after) in difference.figures.items():
        yield f"  {name}: {shown_value(before)} -> {shown_value(after)}{_in_brackets(difference.effect(name))}"


def _section(title: str, lines: list[str]) -> Iterator[str]:
    yield f"{title}:"
    for line in lines or ["none"]:
        yield f"  {line}"


def _change_line(change: StepChange) -> str:
    line = f"{change.id}: {shown_value(change.before)} -> {shown_value(change.after)} {change.unit}".rstrip()
    if change.file:
        line += f"  ({change.file}:{change.line})"
    return line


def _in_brackets(effect: Decimal | None) -> str:
    if effect is None:
        return ""
    if effect == 0:
        return " (no change)"
    sign = "+" if effect > 0 else ""
    return f" ({sign}{brief(effect)})"
