"""Holds the users' text that can reach a report's PDF against the fonts."""

from collections.abc import Iterable, Iterator

from jcm_report.engine.combined import WholeResult
from jcm_report.findings import Findings, Place
from jcm_report.inputs.excerpts import excerpts
from jcm_report.inputs.glyphs import check_glyphs
from jcm_report.inputs.project import PROJECT_FILE, Project
from jcm_report.parsing.folder import Folder


def _is_printed(folder: Folder, file: str) -> bool:
    """Of readings and evidence, only the file's name is."""
    if "/readings/" in file or "evidence/" in file:
        return False
    return file in folder.tables or file.endswith((".yaml", ".md"))


def _printed_lines(folder: Folder, files: Iterable[str]) -> Iterator[tuple[Place, str]]:
    for file in files:
        yield Place(file), file
        if not _is_printed(folder, file) or folder.read(file).isascii():
            continue
        for excerpt in excerpts(folder, file):
            for number, text in excerpt.lines.items():
                if not text.lstrip().startswith("#"):
                    yield Place(file, number), text


def check_project_text(project: Project, findings: Findings) -> None:
    files = sorted({*project.inputs, *project.attachments.files})
    with findings.catching():
        check_glyphs([(Place(PROJECT_FILE), project.name), *_printed_lines(project.folder, files)], findings)


def check_period_text(result: WholeResult, findings: Findings) -> None:
    own_files = [file for file in result.period.files if file.startswith("periods/")]
    lines = list(_printed_lines(result.period.project.folder, own_files))
    for point in result.points:
        lines += [(meter.readings.series.place(0), meter.name) for meter in point.meters]
    check_glyphs(lines, findings)
