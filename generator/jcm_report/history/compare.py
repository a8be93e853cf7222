"""Compares any two states of a period, each an archive or a period's folder."""

import os
from dataclasses import replace
from pathlib import Path

from jcm_report.archive.opening import open_bag
from jcm_report.archive.revision import Difference
from jcm_report.findings import Findings
from jcm_report.history.difference import Snapshot, compare, snapshot_of_bag, snapshot_of_result
from jcm_report.history.reports import open_period
from jcm_report.parsing.disk import verbatim


def _of_folder(path: Path, findings: Findings) -> Snapshot | None:
    reports, name = open_period(path)
    result, found = reports.calculate(name)
    for finding in found:
        if finding.severity == "error":
            findings.add(replace(finding, file=os.path.normpath(path / "../.." / (finding.file or ""))))
    return snapshot_of_result(result) if result else None


def _is_period_or_project(path: Path) -> bool:
    names = {entry.name.lower() for entry in verbatim(path).iterdir()} if verbatim(path).is_dir() else set()
    return "period.yaml" in names or "project.yaml" in names


def _snapshot(path: Path, findings: Findings) -> Snapshot | None:
    with findings.catching():
        if _is_period_or_project(path):
            return _of_folder(path, findings)
        with open_bag(path, str(path)) as bag:
            bag.must_be_sound()
            return snapshot_of_bag(bag)
    return None


def compare_paths(before: Path, after: Path, findings: Findings) -> Difference | None:
    old = _snapshot(before, findings)
    new = _snapshot(after, findings)
    return compare(old, new) if old and new else None
