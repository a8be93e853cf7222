"""A site in English, Thai and Japanese."""

import io
import pickle
import re
from urllib.parse import unquote

import pytest
from babel.messages.pofile import read_po
from pypdf import PdfReader

import jcm_report
from jcm_report.render.messages import message_template
from jcm_report.render.pdf import to_pdf
from jcm_report.render.translation import read_translations
from renderings import visible_lines
from sealing import seal
from support import COMPRESSORS, ROOT, VERIFICATION, compressors, errors_of, project_yaml, write

LANGUAGES = {"site.yaml": "languages: [en, th, ja]"}
TITLE = "texts:\n  - {en: North plant, th: โรงงานเหนือ, ja: 北工場}\n"


def titled(more=""):
    return "title: North plant\n" + re.sub(r"(?m)^title:.*\n", "", project_yaml(more=more))


def text_of(page):
    return "\n".join(visible_lines(page.read_text()))


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def broken_links(site):
    broken = []
    for page in site.rglob("*.html"):
        for address in re.findall(r' (?:href|src|action)="([^"#]+)', page.read_text()):
            if not address.startswith(("data:", "https:")) and not (page.parent / unquote(address)).is_file():
                broken.append((page, address))
    return broken


@pytest.mark.parametrize("language", ["th", "ja"])
def test_every_message_is_translated_with_its_placeholders(language):
    """docs/languages.md says how to bring a catalogue up to date."""
    path = ROOT / f"themes/default/translations/{language}.po"
    read_translations(path.read_text(), path.name)  # which refuses a broken placeholder or tag
    with path.open() as file:
        catalog = read_po(file)
    untranslated = []
    for wanted in message_template():
        found = catalog.get(wanted.id, wanted.context)
        if wanted.id and (found is None or found.fuzzy or not any(found.string)):
            untranslated.append(wanted.id)
    assert untranslated == []


@pytest.mark.parametrize(
    ("languages", "folders"), [("[en, th, ja]", ["", "th", "ja"]), ("[th]", ["en", ""])], ids=["English first", "Thai"]
)
def test_pages_have_copies_and_all_else_exists_once(project, content, build, languages, folders):
    write(project, {"evidence/100% ใบรับรอง.txt": "Proof", "periods/p1/verification.yaml": VERIFICATION})
    alone = files_in(build("alone"))
    write(content, {"site.yaml": f"languages: {languages}"})

    site = build()

    copied = {name for name in alone if name.endswith((".html", "search-index.js"))}
    assert files_in(site) == alone | {f"{folder}/{name}" for folder in folders if folder for name in copied}
    assert broken_links(site) == []
    pages = [(site / folder / "projects/plant/p1/trace.html").read_text() for folder in folders]
    assert [re.search(r'<html lang="(\w+)"', page)[1] for page in pages] == ["en", "th", "ja"][: len(pages)]
    for pattern in (r"<data [^>]*>", r' id="[^"]*"'):
        assert re.findall(pattern, pages[1]) == re.findall(pattern, pages[0]) != []
    assert ['class="translated"' in page for page in pages] == [False, True, True][: len(pages)]


def test_switch_leads_to_the_same_page(project, content, build):
    write(content, LANGUAGES)
    page = (build() / "th/projects/plant/p1/trace.html").read_text()
    assert 'href="../../../../projects/plant/p1/trace.html" lang="en"' in page
    assert 'href="../../../../ja/projects/plant/p1/trace.html" lang="ja"' in page


def test_findings_have_their_facts_and_dates_translated(project, content, build):
    write(content, LANGUAGES)
    readings = "month,id,EC_PJ (MWh)\n2024-01,C1,50\n2024-02,C2,40\n"
    write(
        project,
        {
            "compressors.csv": compressors("160,2,3,0.7,293,no,no,yes,2"),
            "periods/p1/period.yaml": "start: 2024-01-01\nend: 2024-02-29\n",
            "periods/p1/readings/power.csv": readings,
        },
    )
    site = build()
    thai = text_of(site / "th/projects/plant/p1/index.html")
    japanese = text_of(site / "ja/projects/plant/p1/index.html")
    assert "ไม่มีค่าที่อ่านได้ในช่วง 1 ก.พ. 2567 – 29 ก.พ. 2567" in thai
    assert "นับเป็นศูนย์ หากเริ่มใช้งานภายหลัง" in thai
    assert "扱います。後から稼働を始めた" in japanese
    assert "要件1を満たしていません：オイルフリー (C1)" in japanese
    assert "C1 の補正比動力は 3 kW·min/m³ で" in japanese  # the methodology's own check
    assert "2024年1月1日～2月29日" in japanese
    assert "欠測" in (site / "ja/assets/search-index.js").read_text()


def test_own_texts_are_translated_stay_text_and_follow_edits(project, content, build):
    write(content, LANGUAGES)
    notes = {"periods/p1/notes.md": "Notes", "periods/p1/notes.ja.md": "覚え書き"}
    write(project, {"project.yaml": titled(), "translations.yaml": TITLE} | notes)
    site = build()
    assert "北工場" in text_of(site / "ja/index.html")
    assert "覚え書き" in text_of(site / "ja/projects/plant/p1/index.html")
    assert "Notes" in visible_lines((site / "th/projects/plant/p1/index.html").read_text())
    assert "北工場" not in text_of(site / "projects/plant/p1/index.html") + (site / "projects.json").read_text()

    write(project, {"translations.yaml": TITLE.replace("北工場", "<i>北</i>"), "periods/p1/notes.ja.md": "追記"})
    write(content, {"translations.yaml": "texts:\n  - {en: Air compressors, ja: コンプレッサー}\n"})
    page = (build() / "ja/projects/plant/p1/index.html").read_text()
    assert all(text in page for text in ("&lt;i&gt;北&lt;/i&gt;", "追記", "コンプレッサー"))


def test_translating_leaves_a_sealed_period_and_its_revision_alone(project, content, build):
    seal(project / "periods/p1")
    before = build("before") / "projects/plant/p1"
    write(content, LANGUAGES)
    write(project, {"translations.yaml": TITLE})
    after = build() / "projects/plant/p1"
    for name in ("results.json", "workbook.xlsx", "r1/index.html"):
        assert (after / name).read_bytes() == (before / name).read_bytes()
    assert broken_links(after.parents[2] / "th") == []


@pytest.mark.parametrize("publish", ["summary", "none"])
def test_what_is_private_stays_so_in_every_language(content, build, publish):
    write(content, LANGUAGES)
    private = {
        "project.yaml": titled(f"publish: {publish}\neligibility: {{1: {{statement: Hush}}}}"),
        "description.md": "Hush",
        "description.th.md": "ปิดเงียบ",
        "translations.yaml": TITLE + "  - {en: Hush, th: ปิดเงียบ}\n",
    }
    write(content / "projects/plant", COMPRESSORS | private)
    site = build()
    everything = b"".join((site / name).read_bytes() for name in files_in(site))
    assert "ปิดเงียบ".encode() not in everything
    assert ("โรงงานเหนือ".encode() in everything) == (publish == "summary")


def test_theme_corrects_single_messages(project, content, build):
    catalogue = 'msgid "Scope"\nmsgstr "範囲"\n\nmsgctxt "methodology"\nmsgid "Oil-free"\nmsgstr "無給油"\n'
    write(content, {"site.yaml": "theme: look\nlanguages: [en, ja]", "look/translations/ja.po": catalogue})
    lines = visible_lines((build() / "ja/projects/plant/eligibility.html").read_text())
    assert {"範囲", "無給油", "適格性要件チェックリスト", "圧縮段数"} <= set(lines)


@pytest.mark.parametrize(
    ("file", "text", "line", "cause"),
    [
        ("site.yaml", "languages: [en, jp]", 1, "no translation into jp"),
        ("site.yaml", "languages: [../up]", 1, "language codes"),
        ("projects/plant/translations.yaml", "texts:\n  - th: ก\n", 2, "`en` is needed"),
        ("translations.yaml", "texts:\n  - en: '{id} leaks'\n    th: ก\n", 3, "braces"),
        ("translations.yaml", "texts:\n  - {en: A, th: ก}\n  - {en: A, th: ข}\n", 3, "another translation"),
        ("index.th.md", "ก", None, "index.md, which is not there"),
    ],
)
def test_mistakes_are_told_by_line(project, content, file, text, line, cause):
    write(content, LANGUAGES | {file: text})
    (error,) = errors_of(jcm_report.check(content))
    assert (error.file, error.line) == (file.removeprefix("projects/plant/"), line)
    assert cause in error.message


def test_no_view_lets_a_methodologys_english_through(project, content, build):
    write(content, LANGUAGES)
    pages = [page for page in (build() / "ja").rglob("*.html") if page.name != "sources.html"]
    shown = "\n".join(line for page in pages for line in visible_lines(page.read_text()) if "正式名称" not in line)
    english = [message.id for message in message_template() if message.context == "methodology"]
    assert [text for text in english if " " in text and text in shown] == []


def test_three_kinds_of_pdf_are_printed_in_each_language(project, content, build):
    write(content, LANGUAGES)
    write(project, {"periods/p1/verification.yaml": VERIFICATION})
    with pytest.MonkeyPatch.context() as patch:  # each PDF then holds what it would be printed from
        patch.setattr("jcm_report.publish.printing.to_pdf", lambda printout, printer: pickle.dumps(printout))
        site = build(pdf=True, cache=False)

    for language, notice in (("th", "แบบจ"), ("ja", "言語モデル")):
        folder = site / language / "projects/plant"
        pdfs = {name for name in files_in(folder) if name.endswith(".pdf")}
        assert pdfs == {"eligibility.pdf", "p1/report.pdf", "p1/verification.pdf"}
        printed = PdfReader(io.BytesIO(to_pdf(pickle.loads((folder / "eligibility.pdf").read_bytes()))))
        assert printed.root_object["/Lang"] == language
        assert notice in printed.pages[0].extract_text()
    assert broken_links(site) == []
