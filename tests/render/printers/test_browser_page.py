import pytest

from jcm_report.render.printers.browser_page import page_for_browser
from jcm_report.render.printers.printout import Printout


@pytest.mark.parametrize(
    ("selector", "html", "literal"),
    [
        (".head", '<div class="a head">\n One <b>2</b>\n</div>', r'"One\0000202"'),
        ("h1", "<h1>One</h1>", '"One"'),
        ("h2", "<h2>One</h2><h2>Two</h2>", '""'),
        (".head", '<div class="heading">One</div>', '""'),
    ],
)
def test_a_running_head_is_right_or_empty(selector, html, literal):
    css = f"@page {{ @top-left {{ content: string(top) }} }} {selector} {{ string-set: top content() }}"

    assert f"content: {literal} " in page_for_browser(Printout(html=html, css=css)).decode()
