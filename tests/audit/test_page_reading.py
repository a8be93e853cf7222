"""The quick way through plain tags must see a page just as the standard parser does."""

from hypothesis import given, settings
from hypothesis import strategies as st

from jcm_report.audit import page_reading

FIGURE = '<data data-step="ER" value="5">5</data>'
PIECES = [
    *(FIGURE, '<a href="#RE" title="a &amp; b">', "</a>", '<tr id="PE">', "</tr>", '<span class="math">', "</span>"),
    *("<span hidden>", "<SPAN Hidden=''>", "<br/>", "<p>", "</p>", "<p title='", "'>", "<p title=", '"', "<", ">"),
    *("<!--", "-->", "<script>", "</script>", "<title>", "</title>", "<template>", "</template>", "<![CDATA["),
    *("9", " ", "&amp;", "&minus", "&#49", "&"),
]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=14))
def test_any_markup(pieces):
    html = "".join(pieces) + FIGURE
    standard = page_reading._PageReader()
    standard.feed(html)
    standard.close()
    assert page_reading.read_page(html.encode()) == standard.contents


def test_a_figure_in_a_long_comment_is_not_shown():
    html = f"<p><!-- {FIGURE * 1000} --></p>{FIGURE}"
    assert [figure.text for figure in page_reading.read_page(html.encode()).figures] == ["5"]
