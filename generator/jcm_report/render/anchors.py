"""The anchors of findings on a page."""

from collections import Counter

from jcm_report.engine.steps.trace import anchor_text
from jcm_report.findings import Finding
from jcm_report.parsing.folder import sha256


def anchored(findings: list[Finding]) -> list[tuple[str, Finding]]:
    """Each finding with an anchor that depends on what it is about, not on its place in the list."""
    taken, found = Counter[str](), []
    for finding in findings:
        about = [finding.facts.get(key) for key in ("id", "parameter", "criterion", "month", "year", "name", "column")]
        dates = finding.facts.get("dates") if finding.code in ("calibration-lapsed", "meter-error") else None
        anchor = f"finding-{anchor_text(finding.code)}-{sha256(ascii((finding.file, about, dates)).encode())[:6]}"
        taken[anchor] += 1
        found.append((anchor if taken[anchor] == 1 else f"{anchor}-{taken[anchor]}", finding))
    return found
