"""A printed formula, read back as a stranger would, has the value that is printed beside it."""

import re
from decimal import Decimal
from html.parser import HTMLParser
from typing import NamedTuple

from hypothesis import given, settings

from jcm_report.findings import Findings
from jcm_report.inputs.site import Site
from jcm_report.render.formulas import FormulaTypesetter
from jcm_report.render.theme import Theme
from jcm_report.render.typeset import step_text
from printed_formulas import STEPS, agrees

WORDS = Theme(Site(), Findings()).words


class Element(NamedTuple):
    look: str | None  # its class
    opening: str = ""  # what a reader would type where it begins
    closing: str = ""


def element_of(tag, look):
    if tag == "sup":
        return Element(look, opening="**(", closing=")")
    if tag != "span" or look == "unseen":
        return Element(look)
    if look == "under":
        return Element(look, opening="/(", closing=")")
    return Element(look, opening="(", closing=")")


class Eye(HTMLParser):
    """Reads what is drawn: a fraction bar, a raised exponent or tall brackets group; hidden text is not there."""

    def __init__(self, html):
        super().__init__()
        self.text = ""
        self.open = []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        element = element_of(tag, dict(attrs).get("class"))
        self.text += element.opening
        self.open.append(element)

    def handle_endtag(self, tag):
        self.text += self.open.pop().closing

    def handle_data(self, data):
        if all(element.look != "unseen" for element in self.open):
            self.text += data


def typed(text):
    return text.translate(str.maketrans({",": "", ";": ",", "×": "*", "−": "-", "^": "**"}))


@settings(max_examples=600)
@given(STEPS)
def test_printed_formula_has_the_printed_value(step):
    shown = Decimal(typed(step_text(step, WORDS)))
    on_screen = FormulaTypesetter(WORDS, screen=True).numbers(step)
    on_paper = FormulaTypesetter(WORDS, screen=False).numbers(step)
    assert agrees(typed(Eye(on_screen).text), shown)
    assert agrees(typed(Eye(on_paper).text), shown)
    assert agrees(typed(re.sub("<[^>]*>", "", on_screen)), shown)  # as it is copied, or read aloud


def test_every_line_of_the_example_traces_can_be_redone(examples):
    redone = 0
    for page in examples.glob("projects/*/*/trace.html"):
        for row in re.findall(r"<tr\s+id=.*?</tr>", page.read_text(), re.DOTALL):
            working = re.search(r'<div class="math">= (.*?)</div>', row)
            if not working:
                continue
            text = typed(Eye(working[1]).text)
            if "[" in text or "count" in text:  # a calculator has no look-ups and counts no rows
                continue
            shown = Decimal(typed(re.search(r">([^<]*)</data>", row)[1]))
            assert agrees(re.sub(r"\|([^|]*)\|", r"abs(\1)", text), shown), row
            redone += 1
    assert redone > 200
