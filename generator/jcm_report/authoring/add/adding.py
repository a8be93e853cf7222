"""Adds exports to a period: describes each, tries them on the period as it would be, and only then writes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from jcm_report.authoring.add.describing import Described, describe
from jcm_report.authoring.add.draft import Circumstances
from jcm_report.authoring.add.period_file import description_lines, placed_among, with_description
from jcm_report.authoring.add.precedents import Precedent, lasting
from jcm_report.authoring.add.questions import Asker, Request
from jcm_report.authoring.add.trial import ProposedFolder, descriptions_in, is_sound_as_it_is, try_files
from jcm_report.findings import NOWHERE, Finding, Findings, Place, Refusal
from jcm_report.history.reports import open_period
from jcm_report.inputs.project import Project, read_settings
from jcm_report.inputs.readings.binding import EquipmentPoints
from jcm_report.inputs.readings.files import is_named_by
from jcm_report.inputs.settings import PeriodSettings
from jcm_report.inputs.spans import span_of
from jcm_report.parsing.disk import real_path
from jcm_report.parsing.file_names import is_litter, portable
from jcm_report.parsing.folder import Folder, absolute, sha256
from jcm_report.parsing.schema import validate
from jcm_report.parsing.text import fold
from jcm_report.system.files import write_together
from jcm_report.system.scratch import clear_abandoned


@dataclass(kw_only=True)
class AddedFile:
    path: Path  # in readings/
    description: list[str] = field(default_factory=list)  # lines of YAML; none where it needs no new one
    summary: list[str] = field(default_factory=list)


def _read_export(path: Path) -> bytes:
    if is_litter(path.name):
        raise Refusal("unreadable", NOWHERE, f"{path} is named like a hidden or a lock file. Rename it.")
    real = real_path(path)
    try:
        return Folder(real.parent).read(real.name)
    except Refusal as refusal:
        raise Refusal(refusal.finding.code, NOWHERE, f"{path}: {refusal}") from None


class _Addition:
    """The period as it would be. Nothing is written before `write`."""

    def __init__(self, project: Project, period: str, circumstances: Circumstances) -> None:
        self._project = project
        self._period = period
        self._circumstances = circumstances
        self._period_file = f"periods/{period}/period.yaml"
        self._directory = f"periods/{period}/readings"
        self._root = project.folder.root
        self._as_it_was = project.folder.read(self._period_file)
        self._proposed = {self._period_file: self._as_it_was}
        self._given: dict[str, Path] = {}
        self.files: dict[str, AddedFile] = {}

    @property
    def folder(self) -> ProposedFolder:
        return ProposedFolder(self._root, self._proposed)

    def _place_for(self, name: str, data: bytes) -> str:
        """A portal gives each month's file the same name. None is written over."""
        folder = self.folder
        taken = {fold(other): other for other in folder.names(self._directory)}
        path = Path(name)
        number = 1
        while fold(name) in taken:
            file = f"{self._directory}/{taken[fold(name)]}"
            if not folder.is_directory(file) and folder.digest(file) == sha256(data):
                return file
            number += 1
            name = f"{path.stem} ({number}){path.suffix}"
        return f"{self._directory}/{name}"

    def _precedents(self, *, apart_from: str) -> list[Precedent]:
        """Latest first, and each once. The project's descriptions hold in every period."""
        folder = self.folder
        of_project = descriptions_in(folder, "project.yaml")
        periods = sorted(folder.names("periods"), key=lambda name: name == self._period)
        found: dict[str, Precedent] = {}
        for period in reversed(periods):
            names = folder.names(f"periods/{period}/readings")
            for keys in reversed(of_project + descriptions_in(folder, f"periods/{period}/period.yaml")):
                files = [f"periods/{period}/readings/{name}" for name in names if is_named_by(keys["file"], name)]
                files = [file for file in files if file != apart_from]
                if files and isinstance(keys.get("columns"), dict) and keys["columns"]:
                    kind = f"{Path(files[-1]).suffix} {lasting(keys)}"
                    found.setdefault(kind, Precedent(keys=keys, folder=folder, file=files[-1]))
        return list(found.values())

    def _write_description(self, file: str, described: Described) -> None:
        keys = described.keys
        if not is_named_by(keys["file"], file.split("/")[-1]):
            raise Refusal("bad-value", Place(file), f"The pattern {keys['file']} does not fit this file's name.")
        for at, item in placed_among(descriptions_in(self.folder, self._period_file), keys):
            before = self._proposed[self._period_file]
            self._proposed[self._period_file] = with_description(before, self._period_file, item, in_place_of=at)
        self.files[file].description = description_lines(keys)
        if described.source:
            self.files[file].summary.append(described.source)

    def propose(self, path: Path) -> None:
        data = _read_export(path)
        file = self._place_for(portable(path.name), data)
        self._proposed[file] = data
        self._given[file] = absolute(path)
        self.files[file] = AddedFile(path=self._root / self._project.folder.on_disk(file))
        if self._circumstances.request.is_blank and is_sound_as_it_is(self._project, self.folder, self._period, file):
            return
        precedents = self._precedents(apart_from=file)
        self._write_description(file, describe(self.folder, file, self._circumstances, precedents))

    def where_it_lies(self, finding: Finding) -> Finding:
        """An export that is refused has no copy in readings/ to look at."""
        given = self._given.get(finding.file or "")
        return replace(finding, file=str(given)) if given else finding

    def write(self) -> None:
        """All or nothing."""
        folder = Folder(self._root)
        if folder.read(self._period_file) != self._as_it_was:
            raise Refusal(
                "unreadable", Place(self._period_file), "This file changed while it was being read. Run again."
            )
        period_path = folder.path(self._period_file)
        clear_abandoned(period_path.parent)
        clear_abandoned(folder.path(self._directory))
        new = {folder.path(file): self._proposed[file] for file in self.files if not folder.exists(file)}
        settings = self._proposed[self._period_file]
        write_together(new=new, replaced=None if settings == self._as_it_was else (period_path, settings))


def _errors_in(findings: Findings) -> Findings:
    return Findings(finding for finding in findings if finding.severity == "error")


def add_exports(
    period_folder: Path, paths: Sequence[Path], request: Request, *, asker: Asker | None, findings: Findings
) -> list[AddedFile]:
    """None are added unless all can be."""
    reports, name = open_period(period_folder)
    found = Findings()
    settings = validate(PeriodSettings, read_settings(reports.folder, f"periods/{name}/period.yaml", found), found)
    project, of_project = reports.loaded(settings)
    if settings is None or found.errors or project is None or not project.whole:
        findings.extend(_errors_in(found))
        findings.extend(_errors_in(of_project))
        return []
    span = span_of(settings.start, settings.end)
    project = project.during(span)
    circumstances = Circumstances(points=EquipmentPoints(project.equipment), period=span, request=request, asker=asker)
    addition = _Addition(project, name, circumstances)
    try:
        for path in paths:
            addition.propose(path)
    except Refusal as refusal:
        findings.add(addition.where_it_lies(refusal.finding))
        return []
    trial = try_files(reports, addition.folder, name, list(addition.files))
    if not trial.is_acceptable:
        findings.extend(map(addition.where_it_lies, trial.findings))
        return []
    findings.extend(trial.findings)
    for file, added in addition.files.items():
        added.summary += trial.summaries[file]
    addition.write()
    return list(addition.files.values())
