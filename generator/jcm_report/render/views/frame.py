"""What the frame around every page shows."""

from dataclasses import dataclass, field
from typing import NamedTuple

from markupsafe import Markup

from jcm_report.findings import Place, fill
from jcm_report.history.report import Report
from jcm_report.history.summaries import ProjectSummary
from jcm_report.inputs.project import Project
from jcm_report.render.wording import Wording

_PAGES_OF_EVERY_PERIOD = ("trace", "sources")
_CUT = "\0"


class PageNumbering(NamedTuple):
    """The words around the two numbers of "page 1 of 9", which only the PDF's styles can count."""

    before: Markup
    between: Markup
    after: Markup


@dataclass(frozen=True, kw_only=True)
class FrameView:
    wording: Wording
    page: str
    project: Project | None
    summary: ProjectSummary | None
    report: Report | None
    _place_texts: dict[tuple[object, ...], Markup] = field(default_factory=dict)

    @property
    def subject(self) -> str:
        """The title of the project that the page is about, if it is about one."""
        about = self.project or self.summary
        return self.wording.texts.text(about.title) if about else ""

    @property
    def shows_subject(self) -> bool:
        """A project's own page has it as its title already."""
        return bool(self.subject) and self.page != "project"

    @property
    def invented(self) -> bool:
        if self.project:
            return self.project.settings.example
        return self.summary is not None and self.summary.example

    @property
    def entered_notices(self) -> list[str]:
        """One for each of the project's methodologies that follows a pattern."""
        codes = []
        if self.project:
            codes = [each.definition.code for each in self.project.methodologies if each.definition.pattern]
        elif self.summary:
            codes = [each.code for each in self.summary.methodologies if each.pattern]
        return [fill(self.wording.words["entered"], {"code": code}) for code in codes]

    @property
    def is_draft(self) -> bool:
        return self.report is not None and self.report.state == "draft"

    @property
    def neighbour_page(self) -> str:
        """Where the links to the previous and the next period lead."""
        return f"{self.page}.html" if self.page in _PAGES_OF_EVERY_PERIOD else "index.html"

    @property
    def page_numbering(self) -> PageNumbering:
        # Translators: in the margin of a PDF. The page's number must come before the number of pages.
        text = self.wording.gettext("page %(page)s of %(pages)s", page=_CUT, pages=_CUT)
        before, between, after = (part.strip() for part in text.split(_CUT))
        return PageNumbering(before, between, after)

    def place_text(self, place: Place, last_line: int | str | None, sheet: str | None) -> Markup:
        """A file with its sheet and lines. On a period's pages, its own folder goes without saying."""
        key = (place, last_line, sheet)
        if key not in self._place_texts:
            self._place_texts[key] = self._worded(place, last_line, sheet)
        return self._place_texts[key]

    def _worded(self, place: Place, last_line: int | str | None, sheet: str | None) -> Markup:
        gettext = self.wording.gettext
        file = place.file or ""
        if self.report:
            file = file.replace(f"periods/{self.report.result.period.name}/", "")
        if last_line and int(last_line) != place.line:
            lines = f"{place.line}–{last_line}"
            if sheet:
                return gettext("%(file)s, sheet %(sheet)s, lines %(lines)s", file=file, sheet=sheet, lines=lines)
            return gettext("%(file)s, lines %(lines)s", file=file, lines=lines)
        if place.line and sheet:
            return gettext("%(file)s, sheet %(sheet)s, line %(line)s", file=file, sheet=sheet, line=place.line)
        if place.line:
            return gettext("%(file)s, line %(line)s", file=file, line=place.line)
        if sheet:
            return gettext("%(file)s, sheet %(sheet)s", file=file, sheet=sheet)
        return Markup.escape(file)
