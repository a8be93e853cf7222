"""A content folder: its settings, theme, methodologies and the names of its projects."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from jcm_report.engine.examples import run_examples
from jcm_report.findings import NOWHERE, Findings, Refusal
from jcm_report.history.reports import ProjectReports
from jcm_report.inputs.glyphs import check_glyphs
from jcm_report.inputs.portable_names import check_published_name
from jcm_report.inputs.project import PROJECT_FILE, content_of
from jcm_report.inputs.site import load_site
from jcm_report.inputs.translations import OwnTranslations, read_project_translations
from jcm_report.methodology.library import DIRECTORY, Library, bundled_library, library_of
from jcm_report.methodology.loaded import Methodology
from jcm_report.parsing.folder import Folder, absolute, known_name, sha256
from jcm_report.render.theme import Theme

_SIGNS_OF_CONTENT = ("projects", "site.yaml", "methodologies")


@dataclass(kw_only=True)
class Content:
    folder: Folder
    theme: Theme
    library: Library
    projects: dict[str, Path]
    _latest: ProjectReports | None = None
    _folders: dict[str, Folder] = field(default_factory=dict)  # by project. Each remembers its files' digests.

    def reports(self, name: str) -> ProjectReports:
        """The latest is kept, since a worker may get one project's periods one after another."""
        if self._latest is None or self._latest.name != name:
            if name not in self._folders:
                self._folders[name] = Folder(self.projects[name])
            self._latest = ProjectReports(self._folders[name], name, self.library)
        return self._latest

    def translations_of(self, reports: ProjectReports, findings: Findings) -> OwnTranslations:
        languages = self.theme.site.settings.languages
        return read_project_translations(reports.folder, reports.period_names, languages, findings)

    @cached_property
    def fingerprint(self) -> str:
        """Of all that a project's pages depend on outside its own folder."""
        return sha256(ascii((self.theme.fingerprint, self.library.files)).encode())


def methodologies_of(library: Library) -> list[Methodology]:
    """The bundled ones and the user's own, less any that has mistakes."""
    entries = (*bundled_library().entries(), *library.entries())
    return [entry.methodology for entry in entries if entry.methodology]


def check_library(library: Library, findings: Findings) -> None:
    findings.extend(library.findings)
    for entry in library.entries():
        findings.extend(entry.findings)
        if entry.methodology:
            run_examples(entry.methodology, findings)


def known_methodologies(path: Path, findings: Findings) -> list[Methodology]:
    library = library_of(None)
    with findings.catching():
        library = library_of(Folder(path))
    check_library(library, findings)
    return methodologies_of(library)


def _lone_project(project: Folder, findings: Findings) -> Content:
    around = content_of(project.root)
    return Content(
        folder=around or project,
        theme=Theme(load_site(around, findings), findings),
        library=library_of(around),
        projects={known_name(project.root): project.root},
    )


def _where_content_is(path: Path) -> str:
    around = absolute(path).parent
    for above in (around, *around.parents):
        is_within = above == around or around.is_relative_to(above / "projects")
        if is_within and any(above.glob(f"projects/*/{PROJECT_FILE}")):
            return f"It lies within one, {above}. Name that, or run the command from the folder above it."
    return "Name the folder that holds projects/, or start one: jcm-report new TH_AM002 content/projects/my-project"


def load_content(path: Path, findings: Findings) -> Content:
    """A lone project folder will do as well."""
    folder = Folder(path)
    if folder.exists(PROJECT_FILE):
        return _lone_project(folder, findings)
    if not any(folder.exists(name) for name in _SIGNS_OF_CONTENT):
        raise Refusal("missing-file", NOWHERE, f"{path} is not a content folder. {_where_content_is(path)}")
    theme = Theme(load_site(folder, findings), findings)
    settings = theme.site.settings
    printed = [(settings.at("title"), settings.title or ""), (settings.at("footer"), settings.footer or "")]
    check_glyphs(printed, findings)
    names = [name for name in folder.names("projects") if folder.is_directory(f"projects/{name}")]
    projects = {name: folder.root / folder.on_disk(f"projects/{name}") for name in names}
    for name in names:
        check_published_name(folder, f"projects/{name}", findings)
    library = library_of(folder)
    for name in library.files:
        check_published_name(folder, f"{DIRECTORY}/{name}", findings)
    return Content(folder=folder, theme=theme, library=library, projects=projects)
