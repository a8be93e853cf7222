"""Builds content that reaches most branches of the templates, and keeps what each page was rendered from."""

import re
from dataclasses import replace
from html import unescape
from typing import NamedTuple

import pytest

import jcm_report
from jcm_report.render.pages import Pages
from jcm_report.render.theme import Theme
from support import (
    COMPRESSORS,
    VERIFICATION,
    compressors,
    copy_examples_in_english,
    errors_of,
    project_yaml,
    write,
)

# Beside the examples, which are all in good order.
FURTHER_PROJECTS = {
    "provisional": {
        "compressors.csv": compressors("160,2,5,0.7,293,no,,yes,2"),
        "periods/p1/verification.yaml": "entity: Invented Assurance\ninputs_digest: abcdef012345\n",
    },
    "ineligible": {
        "compressors.csv": compressors("90,2,5,0.7,293,no,yes,yes,2"),
        "periods/p1/verification.yaml": f"{VERIFICATION}assurance: limited\nissued: {{date: 2025-06-01}}\n",
    },
    "confidential": {"project.yaml": project_yaml(more="publish: summary")},
}
_TAG_WITHIN_A_LINE = re.compile(r"</?(a|b|code|data|span|sub|sup)\b[^>]*>")
_SPOKEN_ATTRIBUTE = re.compile(r'\s(?:aria-label|alt|title|placeholder|data-(?:done|failed|some|most|none))="([^"]*)"')


class Rendering(NamedTuple):
    theme: Theme
    template: str
    context: dict
    html: str


def write_content(content):
    copy_examples_in_english(content)
    for name, files in FURTHER_PROJECTS.items():
        write(content / "projects" / name, COMPRESSORS | files)
    return content


def renderings_of(content, site):
    """Every page, and the HTML of every PDF. No PDF is laid out, since that is slow."""
    renderings = []
    render = Theme.render
    add_pdf = Pages.add_pdf

    def render_and_keep(theme, template, **context):
        html = render(theme, template, **context)
        renderings.append(Rendering(theme, template, context, html))
        return html

    def render_pdf_aside(pages, *arguments, **context):
        aside = Pages(pages.theme, replace(pages.links, pdf=True), **pages.context)
        add_pdf(aside, *arguments, **context)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Theme, "render", render_and_keep)
        patch.setattr(Pages, "add_pdf", render_pdf_aside)
        built = jcm_report.build(content, site, pdf=False, jobs=1)
    assert errors_of(built.findings) == []
    return renderings


def visible_lines(html):
    """A page's text, block by block, and then what its attributes say to a reader."""
    html = re.sub(r"(?s)<(script|style)\b.*?</\1>", "", html)
    blocks = re.split(r"<[^>]*>", _TAG_WITHIN_A_LINE.sub("", html))
    lines = [" ".join(unescape(text).split()) for text in blocks + _SPOKEN_ATTRIBUTE.findall(html)]
    return [line for line in lines if line]
