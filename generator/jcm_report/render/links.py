"""Where things lie, seen from a page. Every link is relative; a PDF has none that leave it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from html import unescape
from urllib.parse import quote, unquote

from markupsafe import Markup

from jcm_report.archive.names import stored_name
from jcm_report.engine.steps.trace import anchor_text
from jcm_report.findings import Place
from jcm_report.inputs.excerpts import Excerpt
from jcm_report.inputs.prose import FILE_LINK, Prose
from jcm_report.parsing.folder import Folder

_PROJECT_DEPTH = 2  # projects/NAME/


@dataclass(frozen=True, kw_only=True)
class Links:
    assets: str
    root: str | None = None  # None where the pages stand alone, in an archive or a shared page
    project: str = ""
    methodology: str = ""
    pdf: bool = False  # there are PDFs to link to
    print: bool = False  # this is a PDF
    excerpts: Mapping[str, list[Excerpt]] = field(default_factory=dict)
    _folder: Folder | None = None  # the project's

    def into(self, folder: Folder) -> "Links":
        """With links to the files of this project's folder."""
        return replace(self, _folder=folder)

    def file(self, name: str) -> str:
        return self.project + quote(stored_name(name, self._folder))

    def page_of(self, methodology: str) -> str:
        """Of any methodology, by its name. `methodology` is the page of a project's only one."""
        if self.root is None:
            return f"methodology-{methodology}.html"
        return self.root + methodology_page(methodology)

    def revision_folder(self, number: int) -> str:
        """Within a period's folder on a site."""
        return f"r{number}"

    def archive(self, period: str, number: int) -> str:
        """Within that revision's folder."""
        return f"{quote(period)}-r{number}.zip"

    def anchor(self, excerpt: Excerpt, line: int | None = None) -> str:
        """Of a file, or of one line, on the page of source files."""
        anchor = _anchor_of_file(excerpt.file)
        is_first_sheet = excerpt is self.excerpts[excerpt.file][0]
        if not is_first_sheet:
            anchor += f"-{anchor_text(excerpt.sheet or '')}"
        if line:
            anchor += f"-L{line}"
        return anchor

    def source(self, place: Place, sheet: str | None = None) -> str | None:
        """The link to a line on the page of source files, or to its file where the line is not shown."""
        sheets = self.excerpts.get(place.file or "")
        if self.print or not sheets:
            return None
        excerpt = next((each for each in sheets if each.sheet == sheet), sheets[0])
        line = place.line if place.line in excerpt.lines else None
        return f"sources.html#{self.anchor(excerpt, line)}"

    def prose(self, prose: Prose) -> Markup:
        """A user's Markdown, with its links to the project's files aimed from this page."""

        def aim(link: re.Match[str]) -> str:
            if self.print:
                return "<a"
            file = unquote(unescape(link["file"]))
            return f'<a href="{self.file(file)}"'

        return Markup(re.sub(f'<a href="{FILE_LINK}(?P<file>[^"]*)"', aim, prose.html))


@lru_cache(maxsize=256)
def _anchor_of_file(file: str) -> str:
    return anchor_text(file.replace("/", "--").replace(".", "_"))


def methodology_page(name: str) -> str:
    return f"methodologies/{name}.html"


def site_links(depth: int, methodology: str = "", pdf: bool = False) -> Links:
    """For a page so many folders below the site's top: 2 for a project's, 3 for a period's."""
    root = "../" * depth
    return Links(
        assets=f"{root}assets/",
        root=root,
        project="../" * (depth - _PROJECT_DEPTH),
        methodology=root + methodology_page(methodology),
        pdf=pdf,
    )


STANDALONE = Links(assets="assets/", methodology="methodology.html", pdf=True)
