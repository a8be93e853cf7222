"""The anchors of findings on a page."""

from collections import Counter
from typing import NamedTuple

from jcm_report.engine.steps.trace import anchor_text
from jcm_report.findings import Finding
from jcm_report.parsing.folder import sha256

_NAMING_FACTS = ("id", "parameter", "criterion", "month", "year", "name", "column")
_NAMED_BY_DATES = ("calibration-lapsed", "meter-error")  # one meter may have several of these
_DIGEST_LENGTH = 6


class AnchoredFinding(NamedTuple):
    anchor: str
    finding: Finding


def _anchor(finding: Finding) -> str:
    about = [finding.facts.get(name) for name in _NAMING_FACTS]
    dates = finding.facts.get("dates") if finding.code in _NAMED_BY_DATES else None
    digest = sha256(ascii((finding.file, about, dates)).encode())
    return f"finding-{anchor_text(finding.code)}-{digest[:_DIGEST_LENGTH]}"


def anchored(findings: list[Finding]) -> list[AnchoredFinding]:
    """Each finding with an anchor that depends on what it is about, not on its place in the list."""
    taken = Counter[str]()
    found = []
    for finding in findings:
        anchor = _anchor(finding)
        taken[anchor] += 1
        if taken[anchor] > 1:
            anchor = f"{anchor}-{taken[anchor]}"
        found.append(AnchoredFinding(anchor, finding))
    return found
