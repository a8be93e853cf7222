"""Finds the entries of translations.yaml whose English stands nowhere, as happens when a text is reworded.

The texts are taken from the files and not from the pages, so one that no page shows at present still counts.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from jcm_report.content.folder import Content
from jcm_report.findings import Finding, Findings, Refusal, placeholders_in
from jcm_report.history.reports import ProjectReports
from jcm_report.inputs.translations import TRANSLATIONS_FILE, OwnTranslations, on_one_line
from jcm_report.methodology.library import bundled_library
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.tables.settings import FileSettings
from jcm_report.parsing.tables.table import read_table
from jcm_report.parsing.text import clean, quote
from jcm_report.parsing.yaml_file import read_yaml


def _texts_within(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping):
        yield from _texts_within([*value, *value.values()])
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _texts_within(item)


def _yaml_texts(data: bytes) -> Iterator[str]:
    with suppress(Refusal):  # told where the file is read in earnest
        yield from _texts_within(read_yaml(data, "", Findings()))


def _table_texts(folder: Folder) -> Iterator[str]:
    """Of the tables that have been read from this folder, but for readings."""
    for file, encoding_by_sheet in list(folder.tables.items()):
        if "/readings/" in file:
            continue
        for sheet, encoding in list(encoding_by_sheet.items()):
            settings = FileSettings.model_construct(file=file, sheet=sheet, encoding=encoding)
            table = read_table(folder, file, settings, known=lambda header: False, findings=Findings())
            yield from _texts_within([table.titles, table.header_parts, table.headers])
            for row in range(len(table)):
                yield from table.texts(row)


def _project_texts(reports: ProjectReports) -> Iterator[str]:
    folder = reports.folder
    for directory in ("", *(f"periods/{name}/" for name in reports.period_names)):
        for name in folder.names(directory):
            if name.endswith(".yaml") and name != TRANSLATIONS_FILE:
                yield from _yaml_texts(folder.read(directory + name))
    yield from _table_texts(folder)
    for period in reports.archives.periods:
        for sealed in reports.archives.revisions(period):
            yield sealed.revision.reason or ""
            yield from _texts_within(sealed.verification and sealed.verification.model_dump())


def _comparable(text: str) -> str:
    return on_one_line(clean(text))


def texts_of_project(reports: ProjectReports) -> set[str] | None:
    """Once the project has been checked. None where they cannot all be known."""
    try:
        return set(map(_comparable, _project_texts(reports)))
    except Refusal:
        return None


def _shared_texts(content: Content) -> Iterator[str]:
    theme = content.theme
    yield from _texts_within([theme.site.settings.title, theme.site.settings.footer, theme.words, theme.findings])
    for library in (content.library, bundled_library()):
        for data in library.files.values():
            yield from _yaml_texts(data)


def unused_entries(translations: OwnTranslations, content: Content, project_texts: set[str]) -> list[Finding]:
    """An entry with words in braces is spared, since it may fit a sentence in more than one way."""
    unused = [english for english in translations.places if not placeholders_in(english)]
    unused = [english for english in unused if _comparable(english) not in project_texts]
    shared = set(map(_comparable, _shared_texts(content))) if unused else set()
    findings = Findings()
    for english in unused:
        if _comparable(english) not in shared:
            findings.tell("translation-unused", translations.places[english], text=quote(english))
    return list(findings)
