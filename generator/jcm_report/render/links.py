"""Where things lie, seen from a page. Every link is relative; a PDF has none that leave it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from html import unescape
from urllib.parse import quote, unquote

from markupsafe import Markup

from jcm_report.archive.names import stored_name
from jcm_report.engine.steps.trace import anchor_text
from jcm_report.findings import Place
from jcm_report.inputs.excerpts import Excerpt
from jcm_report.inputs.prose import FILE_LINK, Prose


@dataclass(frozen=True)
class Links:
    assets: str
    root: str | None = None  # None where the pages stand alone, in an archive or a shared page
    project: str = ""
    methodology: str = ""
    pdf: bool = False  # there are PDFs to link to
    print: bool = False  # this is a PDF
    excerpts: Mapping[str, list[Excerpt]] = field(default_factory=dict)

    def file(self, name: str) -> str:
        return self.project + quote(stored_name(name))

    def anchor(self, excerpt: Excerpt, line: int | None = None) -> str:
        sheet = "" if excerpt is self.excerpts[excerpt.file][0] else f"-{anchor_text(excerpt.sheet or '')}"
        return anchor_text(excerpt.file.replace("/", "--").replace(".", "_")) + sheet + (f"-L{line}" if line else "")

    def source(self, place: Place, sheet: str | None = None) -> str | None:
        if self.print or not (found := self.excerpts.get(place.file or "")):
            return None
        excerpt = next((each for each in found if each.sheet == sheet), found[0])
        return f"sources.html#{self.anchor(excerpt, place.line if place.line in excerpt.lines else None)}"

    def prose(self, prose: Prose) -> Markup:
        def aim(found: re.Match[str]) -> str:
            return "<a" if self.print else f'<a href="{self.file(unquote(unescape(found[1])))}"'

        return Markup(re.sub(f'<a href="{FILE_LINK}([^"]*)"', aim, prose.html))


def methodology_page(name: str) -> str:
    return f"methodologies/{name}.html"


def site_links(depth: int, methodology: str = "", pdf: bool = False) -> Links:
    """For a page so many folders below the site's top: 2 for a project's, 3 for a period's."""
    root = "../" * depth
    return Links(f"{root}assets/", root, "../" * (depth - 2), root + methodology_page(methodology), pdf)


STANDALONE = Links("assets/", methodology="methodology.html", pdf=True)
