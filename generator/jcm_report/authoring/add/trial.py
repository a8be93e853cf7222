"""Reads a period as it would be with the new files, before anything is written."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, cast

import numpy as np

from jcm_report.authoring.add.describing import plain_copy
from jcm_report.authoring.add.draft import Keys
from jcm_report.authoring.add.figures import count_rises
from jcm_report.authoring.add.summary import summary_of
from jcm_report.engine.combined import calculate_whole_period
from jcm_report.findings import MOST_ALIKE, Finding, Findings, Place
from jcm_report.history.reports import ProjectReports
from jcm_report.inputs.period import Period, load_period
from jcm_report.inputs.project import Project, peek_at_period, read_settings
from jcm_report.inputs.readings.files import descriptions_of
from jcm_report.inputs.readings.merging import merge
from jcm_report.inputs.readings.one_file import read_file
from jcm_report.inputs.readings.series import Series, join
from jcm_report.inputs.spans import span_of
from jcm_report.parsing import limits
from jcm_report.parsing.dates import DAY, show_span
from jcm_report.parsing.folder import Folder, sha256
from jcm_report.parsing.tables.table import SUFFIXES
from jcm_report.parsing.text import fold_key, natural

# Faults of single lines, which corrections.csv mends once the file is in place.
_MENDED_BY_CORRECTIONS = ("bad-value", "register-falls")
_FEW_FAULTS = 0.02  # of a file's readings. More show that it is misunderstood.
_NEAR_THE_PERIOD = 62 * DAY  # a register's closing reading may lie this far beyond it
_SHOWN_BY_THE_SUMMARY = ("gap", "prorated", "outside-period", "columns-ignored")


class ProposedFolder(Folder):
    """A project's folder, with files that are not yet written."""

    def __init__(self, root: Path, proposed: Mapping[str, bytes]) -> None:
        super().__init__(root)
        self._proposed = dict(proposed)

    def exists(self, name: str) -> bool:
        return name in self._proposed or super().exists(name)

    def names(self, directory: str = "") -> list[str]:
        proposed = [file.split("/")[-1] for file in self._proposed if file.rpartition("/")[0] == directory]
        return sorted({*super().names(directory), *proposed}, key=natural)

    def read(self, name: str, most: int = limits.FILE_BYTES) -> bytes:
        return self._proposed[name] if name in self._proposed else super().read(name, most)

    def digest(self, name: str, most: int = limits.FILE_BYTES) -> str:
        return sha256(self._proposed[name]) if name in self._proposed else super().digest(name, most)


def descriptions_in(folder: Folder, file: str) -> list[Keys]:
    """The items of `readings:` in project.yaml or a period.yaml. None, if any is not in order."""
    unheard = Findings()
    with unheard.catching():
        document = {fold_key(key): value for key, value in read_settings(folder, file, unheard).items()}
        listed = document.get("readings") or []
        items = cast("list[Keys]", plain_copy(listed if isinstance(listed, list) else [listed]))
        if all(isinstance(item, dict) and isinstance(item.get("file"), str) for item in items):
            return items
    return []


def _keeps_rising(piece: Series) -> bool:
    return not piece.is_register and len(piece) > 1 and count_rises(join([piece]).value.astype(np.float64)) > 0


def is_sound_as_it_is(project: Project, folder: Folder, period: str, file: str) -> bool:
    """Whether a description that is there already reads the file, or it is a plain one that raises no doubt."""
    settings = peek_at_period(folder, period)
    assert settings is not None, "it has been read"
    exports = descriptions_of(file.split("/")[-1], project, settings)
    is_described = any(export.columns for export in exports)
    span = span_of(settings.start, settings.end)
    findings = Findings()
    pieces = []
    for export in exports:
        with findings.catching():
            with_file = replace(project, folder=folder)
            pieces += read_file(file, export, project=with_file, period=span, corrections=[], findings=findings)
    if is_described:
        return bool(pieces)
    merge(pieces, span, findings)
    is_quiet = all(finding.severity == "note" for finding in findings)
    return bool(pieces) and is_quiet and file.lower().endswith(SUFFIXES) and not any(map(_keeps_rising, pieces))


@dataclass(frozen=True, kw_only=True)
class Trial:
    findings: list[Finding]  # about the new files
    summaries: dict[str, list[str]]
    is_acceptable: bool


class _Meter(NamedTuple):
    series: Series  # from all its files
    unit: str  # that it is calculated in


def _meters_from(period: Period, file: str) -> list[_Meter]:
    """One that several methodologies share stands once."""
    found = {}
    for component in period.components:
        for point, meters in component.readings.points.items():
            for meter in meters:
                if any(source.file == file for source in meter.sources):
                    found[meter.label] = _Meter(meter, component.project.equipment.unit(point.row, point.parameter))
    return list(found.values())


def _is_about(finding: Finding, files: list[str]) -> bool:
    return finding.file in files or (finding.severity == "error" and any(file in finding.message for file in files))


def _check_dates(file: str, meters: list[Series], period: Period, findings: Findings) -> None:
    own = [meter.take(np.array([source.file == file for source in meter.sources])[meter.source]) for meter in meters]
    own = [series for series in own if len(series)]
    span = period.span
    is_near = [(each.end > span.start - _NEAR_THE_PERIOD) & (each.start < span.end + _NEAR_THE_PERIOD) for each in own]
    if own and not any(near.any() for near in is_near):
        dates = show_span(int(own[0].start[0]), int(own[0].end[-1]))
        cause = f"These readings are for {dates}, but the period is {show_span(*span)}"
        findings.error("bad-value", Place(file), f"{cause}. Check the period, and the order of day and month.")


def try_files(reports: ProjectReports, folder: Folder, name: str, files: list[str]) -> Trial:
    project = ProjectReports(folder, reports.name, reports.library).loaded(peek_at_period(folder, name)).made
    found = Findings()
    period = load_period(project, name, found) if project else None
    errors_in_reading = [finding for finding in found if finding.severity == "error"]
    if period is None:
        return Trial(findings=errors_in_reading, summaries={}, is_acceptable=False)
    if not errors_in_reading:
        with found.catching():
            calculate_whole_period(period, found)
    period_file = f"periods/{name}/period.yaml"
    findings = Findings(each for each in found if _is_about(each, files) and each.code not in _SHOWN_BY_THE_SUMMARY)
    findings.extend(each for each in errors_in_reading if each.file == period_file)

    summaries: dict[str, list[str]] = {}
    count = 0
    for file in files:
        meters = _meters_from(period, file)
        _check_dates(file, [meter.series for meter in meters], period, findings)
        summaries[file] = []
        for meter in meters:
            summaries[file] += summary_of(meter.series, file, period=period.span, unit=meter.unit)
            count += len(meter.series)
        if not meters and not findings.errors:
            findings.error("bad-value", Place(file), "This gives no reading. Check the column, and the rows picked.")
    errors = [finding for finding in findings if finding.severity == "error"]
    are_mendable = all(each.code in _MENDED_BY_CORRECTIONS and each.line and each.file in files for each in errors)
    are_few = len(errors) <= min(MOST_ALIKE, 1 + _FEW_FAULTS * count)
    return Trial(findings=list(findings), summaries=summaries, is_acceptable=are_mendable and are_few and count > 0)
