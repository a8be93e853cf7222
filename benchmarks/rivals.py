"""The other programs' side of each comparison. As a script, it renders saved documents with plain WeasyPrint."""

import pickle
import sys
from html.parser import HTMLParser
from pathlib import Path

from data import write

_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item></oor:items>"""


def libreoffice(workbook: Path, folder: Path) -> list[object]:
    write(folder / "profile/user/registrymodifications.xcu", _RECALCULATE)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    return ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, workbook]


class _Tables(HTMLParser):
    """A page's tables as Markdown, with their text alone."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[str]]] = []
        self.in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append([])
        elif tag == "tr":
            self.tables[-1].append([])
        elif tag in ("td", "th"):
            self.tables[-1][-1].append("")
            self.in_cell = True

    def handle_endtag(self, tag: str) -> None:
        self.in_cell &= tag not in ("td", "th")

    def handle_data(self, data: str) -> None:
        if self.in_cell:
            self.tables[-1][-1][-1] += data

    def markdown(self) -> str:
        blocks = []
        for rows in self.tables:
            lines = ["| " + " | ".join(" ".join(cell.replace("|", "¦").split()) for cell in row) + " |" for row in rows]
            blocks.append("\n".join([lines[0], "|" + "---|" * len(rows[0]), *lines[1:]]))
        return "\n\n".join(blocks)


def mkdocs(site: Path, folder: Path) -> list[object]:
    for page in site.rglob("*.html"):
        tables = _Tables()
        tables.feed(page.read_text(encoding="utf-8"))
        if tables.tables:
            write(
                folder / "docs" / page.relative_to(site).with_suffix(".md"), f"# {page.stem}\n\n{tables.markdown()}\n"
            )
    write(folder / "mkdocs.yml", "site_name: Benchmark\ntheme: {name: material, font: false}\n")
    return [sys.executable, "-m", "mkdocs", "build", "--quiet", "--config-file", folder / "mkdocs.yml"]


def weasyprint(content: Path, folder: Path) -> list[object]:
    """Saves the very documents that a build would render."""
    from jcm_report.content.folder import load_content
    from jcm_report.findings import Findings
    from jcm_report.inputs.glyphs import FONTS
    from jcm_report.publish.project_site import ProjectSite
    from jcm_report.system.cache import Cache

    loaded, documents = load_content(content, Findings()), []
    for name in loaded.projects:
        for task in ProjectSite(loaded, name, folder, True, Cache(None)).build().pdfs:
            printout = pickle.loads(task.path.read_bytes())
            css = printout.css
            for font, path in FONTS.items():
                css = css.replace(f"fonts/{font}", path.as_uri())
            documents.append((printout.html, css, printout.attachments))
    (folder / "documents").write_bytes(pickle.dumps(documents))
    return [sys.executable, __file__, folder]


def _render_one_by_one(folder: Path) -> None:
    from weasyprint import CSS, HTML, Attachment
    from weasyprint.text.fonts import FontConfiguration

    for number, (html, css, attached) in enumerate(pickle.loads((folder / "documents").read_bytes())):
        fonts = FontConfiguration()
        HTML(string=html).write_pdf(
            folder / f"{number}.pdf",
            stylesheets=[CSS(string=css, font_config=fonts)],
            font_config=fonts,
            attachments=[Attachment(string=data, name=name) for name, data in attached],
            pdf_variant="pdf/a-3u",
            pdf_tags=True,
        )


if __name__ == "__main__":
    _render_one_by_one(Path(sys.argv[1]))
