"""Compares any two states of a period, each an archive or a period's folder."""

import os
from dataclasses import replace
from pathlib import Path

from jcm_report.archive.bag import open_bag
from jcm_report.archive.revision import Difference
from jcm_report.findings import Findings
from jcm_report.history import difference
from jcm_report.history.reports import open_period


def _snapshot(path: Path, findings: Findings) -> difference.Snapshot | None:
    with findings.catching():
        if (path / "period.yaml").exists() or (path / "project.yaml").exists():
            reports, name = open_period(path)
            report, found = reports.report(name)
            errors = (finding for finding in found if finding.severity == "error")
            findings.extend(replace(each, file=os.path.normpath(path / "../.." / (each.file or ""))) for each in errors)
            return difference.of_report(report) if report else None
        with open_bag(path, str(path)) as bag:
            bag.must_be_sound()
            return difference.of_bag(bag)
    return None


def compare_paths(before: Path, after: Path, findings: Findings) -> Difference | None:
    old, new = _snapshot(before, findings), _snapshot(after, findings)
    return difference.compare(old, new) if old and new else None
