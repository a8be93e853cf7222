"""The other programs' side of each comparison. As a script, it renders saved documents with plain WeasyPrint."""

import pickle
import sys
from html.parser import HTMLParser
from pathlib import Path

from data import write

_ALWAYS_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item></oor:items>"""
_CELL_TAGS = ("td", "th")

Command = list[object]
TableRow = list[str]
Table = list[TableRow]


def libreoffice(workbook: Path, folder: Path) -> Command:
    write(folder / "profile/user/registrymodifications.xcu", _ALWAYS_RECALCULATE)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    return ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, workbook]


class _TableCollector(HTMLParser):
    """Collects a page's tables, with their text alone."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[Table] = []
        self._row: TableRow = []
        self._in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append([])
        elif tag == "tr":
            self._row = []
            self.tables[-1].append(self._row)
        elif tag in _CELL_TAGS:
            self._row.append("")
            self._in_cell = True

    def handle_endtag(self, tag: str) -> None:
        if tag in _CELL_TAGS:
            self._in_cell = False

    def handle_data(self, data: str) -> None:
        if self._in_cell:
            self._row[-1] += data


def _markdown_table(table: Table) -> str:
    header, *rows = table
    rule = "|" + "---|" * len(header)
    return "\n".join([_markdown_row(header), rule, *map(_markdown_row, rows)])


def _markdown_row(row: TableRow) -> str:
    cells = [" ".join(cell.replace("|", "¦").split()) for cell in row]
    return f"| {' | '.join(cells)} |"


def mkdocs(site: Path, folder: Path) -> Command:
    """Writes the site's tables as Markdown pages."""
    for page in site.rglob("*.html"):
        collector = _TableCollector()
        collector.feed(page.read_text(encoding="utf-8"))
        if collector.tables:
            tables = "\n\n".join(_markdown_table(table) for table in collector.tables)
            target = folder / "docs" / page.relative_to(site).with_suffix(".md")
            write(target, f"# {page.stem}\n\n{tables}\n")
    write(folder / "mkdocs.yml", "site_name: Benchmark\ntheme: {name: material, font: false}\n")
    return [sys.executable, "-m", "mkdocs", "build", "--quiet", "--config-file", folder / "mkdocs.yml"]


def weasyprint(content: Path, folder: Path) -> Command:
    """Saves the very documents that a build would render."""
    from jcm_report.content.folder import load_content
    from jcm_report.findings import Findings
    from jcm_report.inputs.glyphs import FONTS
    from jcm_report.publish.project_site import BuildOptions, ProjectSite

    loaded = load_content(content, Findings())
    documents = []  # as plain dictionaries, so that the script can read them without importing our code
    options = BuildOptions(stage=folder, pdf=True, cache_directory=None, common_directory=None)
    for name in loaded.projects:
        for task in ProjectSite(loaded, name, options).build().pdfs:
            printout = pickle.loads(task.path.read_bytes())
            css = printout.css
            for font, path in FONTS.items():
                css = css.replace(f"fonts/{font}", path.as_uri())
            documents.append({"html": printout.html, "css": css, "attachments": printout.attachments})
    (folder / "documents").write_bytes(pickle.dumps(documents))
    return [sys.executable, __file__, folder]


def _render_one_by_one(folder: Path) -> None:
    from weasyprint import CSS, HTML, Attachment
    from weasyprint.text.fonts import FontConfiguration

    documents = pickle.loads((folder / "documents").read_bytes())
    for number, document in enumerate(documents):
        fonts = FontConfiguration()
        HTML(string=document["html"]).write_pdf(
            folder / f"{number}.pdf",
            stylesheets=[CSS(string=document["css"], font_config=fonts)],
            font_config=fonts,
            attachments=[Attachment(string=data, name=name) for name, data in document["attachments"]],
            pdf_variant="pdf/a-3u",
            pdf_tags=True,
        )


if __name__ == "__main__":
    _render_one_by_one(Path(sys.argv[1]))
