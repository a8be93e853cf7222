"""What veraPDF would find, tested without it. `make conformance` runs the whole of it."""

import io
import re

import pypdf
import pytest
from fontTools.ttLib import TTFont

from jcm_report.inputs.glyphs import FONTS
from jcm_report.product import DEFAULT_THEME
from jcm_report.render.fonts import fonts_for, whole_fonts
from jcm_report.render.pdf import Printout, to_pdf
from jcm_report.render.pdf_fonts import font_for_pdf

CSS = (DEFAULT_THEME / "assets/common.css").read_text() + (DEFAULT_THEME / "print.css").read_text()
JAPANESE = "見本株式会社の「排出削減量」"
SAMPLE = f"""
<h1 id="top">Title</h1>
<h4>Skips two levels</h4>
<p>{JAPANESE} <b style="color: #f00">報告書</b> ผู้ซื้อ
<p><a href="#top">EC<sub>PJ</sub></a>
<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" aria-hidden="true"><rect width="9" height="9"/></svg>
"""


def printed(body):
    html = f'<html lang="en"><title>Sample</title>{body}'
    return pypdf.PdfReader(io.BytesIO(to_pdf(Printout(html=html, css=CSS))))


@pytest.fixture(scope="module")
def sample():
    return printed(SAMPLE)


def tags_under(element):
    yield element["/S"]
    for kid in element["/K"]:
        if isinstance(kid.get_object(), dict) and "/S" in kid.get_object():
            yield from tags_under(kid.get_object())


def test_every_glyph_of_the_japanese_font_has_its_number_as_its_cid():
    with TTFont(FONTS["japanese.otf"]) as original, TTFont(io.BytesIO(font_for_pdf("japanese.otf"))) as renumbered:
        expected = [".notdef", *(f"cid{number:05}" for number in range(1, original["maxp"].numGlyphs))]
        assert renumbered.getGlyphOrder() == expected != original.getGlyphOrder()


def test_each_japanese_character_is_found_by_its_cid(sample):
    """Ghostscript and Acrobat look a code up among the font's CIDs. Poppler takes it for a glyph's number."""
    fonts = sample.pages[0]["/Resources"]["/Font"].values()
    (font,) = [font for font in fonts if font["/BaseFont"].endswith("Report-Japanese")]
    embedded = TTFont(io.BytesIO(font["/DescendantFonts"][0]["/FontDescriptor"]["/FontFile3"].get_data()))
    mappings = font["/ToUnicode"].get_data().decode().partition("beginbfchar")[2]
    codes = {chr(int(letter, 16)): int(code, 16) for code, letter in re.findall(r"<(\w{4})> <(\w{4})>", mappings)}

    for letter in JAPANESE:
        assert embedded.getBestCmap()[ord(letter)] == f"cid{codes[letter]:05}"


def test_bold_japanese_alone_is_stroked_and_in_its_own_colour(sample):
    drawing = sample.pages[0].get_contents().get_data()

    assert drawing.count(b"2 Tr") == 1
    assert re.search(rb"1 0 0 RG\n[\d.]+ w\n1 j\n2 Tr", drawing)


def test_tags_keep_the_rules_of_pdf_ua(sample):
    tags = list(tags_under(sample.root_object["/StructTreeRoot"]["/K"][0].get_object()))

    assert [tag for tag in tags if re.fullmatch(r"/H\d", tag)] == ["/H1", "/H2"]
    assert "/Figure" not in tags
    assert len(sample.pages[0]["/Annots"]) == tags.count("/Link") == 1


def test_each_font_has_its_own_licence():
    files = whole_fonts()

    assert b"Sarabun" in files["LICENSE.txt"]
    with TTFont(FONTS["japanese.otf"], lazy=True) as font:
        assert font["name"].getDebugName(0).encode() in files["LICENSE-japanese.txt"]  # its notice of copyright
    assert b"Open Font License" in files["LICENSE-japanese.txt"]


def topic(heading, text):
    return f'<tr><th scope="row">{heading}</th><td>{text}</td></tr>'


def test_no_page_break_parts_a_heading_from_its_text():
    table = topic("Changes since registration of it", "Begins<br>Ends") + topic("Other", "Text")
    section = f'<h2>Topics</h2><table class="facts topics">{table}</table>'
    pages = [
        f'<div style="break-before: page; height: {height}mm"></div>{section}'
        for height in range(226, 252, 3)  # of 257, so that the foot of the page falls on each line in turn
    ]

    for page in printed("".join(pages)).pages:
        text = page.extract_text()
        assert len({word in text for word in ("Topics", "Changes", "registration", "Begins", "Ends")}) == 1


def test_row_taller_than_a_page_loses_nothing():
    lines = [f"Line{number}." for number in range(90)]

    pdf = printed(f'<h2>Topics</h2><table class="facts topics">{topic("Long", "<br>".join(lines))}</table>')

    texts = [page.extract_text() for page in pdf.pages]
    assert all(line in "".join(texts) for line in lines)


def test_pages_that_stand_alone_bring_the_japanese_font_only_for_japanese():
    assert "japanese.otf" not in fonts_for("η ↕ ไทย")
    with TTFont(io.BytesIO(fonts_for("η 排出")["japanese.otf"])) as font:
        assert set(map(chr, font.getBestCmap())) == set("η排出□")
