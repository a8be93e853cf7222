"""A theme that was written for format 1 keeps working. The fixture is that release's default theme; never remake it."""

import re
import shutil

import jinja2
import pytest

from renderings import renderings_of, visible_lines, write_content
from support import ROOT, write

FORMER_THEME = ROOT / "tests/fixtures/format-1-theme"
FORMER_TEMPLATES = FORMER_THEME / "templates"
OUTSIDE_THE_SITE = {
    "nothing.html": {},
    "preview.html": {"builds": 1, "status": "/status", "script": ""},
    "share.html": {"sealed": "", "script": "", "messages": {"blocked": ["Blocked"]}},
}
NAMES = sorted(path.relative_to(FORMER_TEMPLATES).as_posix() for path in FORMER_TEMPLATES.rglob("*.html"))


class MixedLoader(jinja2.BaseLoader):
    """Gives the former template for these names, and today's for all others."""

    def __init__(self, former_names, default_loader):
        self.former_names = former_names
        self.default_loader = default_loader
        self.loaded = set()

    def get_source(self, environment, template):
        self.loaded.add(template)
        if template in self.former_names:
            return (FORMER_TEMPLATES / template).read_text(), None, None
        return self.default_loader.get_source(environment, template)


class MixedThemes:
    """Renders pages again from the contexts of one build, so that each mix of templates costs little."""

    def __init__(self, renderings):
        self.default = renderings[0].theme.environment
        self.renderings = renderings
        self.expected = [substance(rendering.html) for rendering in renderings]
        self.templates_used = [self._templates_used(rendering) for rendering in renderings]

    def _environment(self, former_names):
        loader = MixedLoader(former_names, self.default.loader)
        return self.default.overlay(loader=loader)

    def _templates_used(self, rendering):
        environment = self._environment(former_names=())
        environment.get_template(rendering.template).render(rendering.context)
        return environment.loader.loaded

    def assert_same_figures(self, former_names, using):
        environment = self._environment(former_names)
        chosen = [index for index, used in enumerate(self.templates_used) if using in used]
        assert chosen
        for index in chosen:
            rendering = self.renderings[index]
            html = environment.get_template(rendering.template).render(rendering.context)
            assert substance(html) == self.expected[index]


def substance(html):
    """Its title and the steps' figures. Today's pages may say more than the former ones, but never other figures."""
    title = " ".join(re.findall(r"(?s)<h1>(.*?)</h1>", html)).split()
    return title, set(re.findall(r'data-step="(\w[^"]*)">([^<]*)<', html))


def sample_of(renderings):
    """The longest page and the longest PDF of each kind, and the reports that have revisions."""
    shortest_first = sorted(renderings, key=lambda rendering: len(visible_lines(rendering.html)))
    by_kind = {(rendering.template, rendering.context["at"].print): rendering for rendering in shortest_first}
    with_history = [rendering for rendering in renderings if 'id="history"' in rendering.html]
    return [*by_kind.values(), *with_history]


@pytest.fixture(scope="module")
def renderings(tmp_path_factory):
    folder = tmp_path_factory.mktemp("default-theme")
    return renderings_of(write_content(folder / "content"), folder / "site")


@pytest.fixture(scope="module")
def mixed(renderings):
    first = renderings[0]
    further = [
        first._replace(template=template, context=context, html=first.theme.render(template, **context))
        for template, context in OUTSIDE_THE_SITE.items()
    ]
    return MixedThemes(sample_of(renderings) + further)


@pytest.mark.parametrize("name", NAMES)
def test_one_former_template_among_the_present_ones(mixed, name):
    mixed.assert_same_figures(former_names={name}, using=name)


@pytest.mark.parametrize("name", NAMES)
def test_one_present_template_among_the_former_ones(mixed, name):
    mixed.assert_same_figures(former_names=set(NAMES) - {name}, using=name)


def test_whole_former_theme_builds_every_page_and_pdf(renderings, content, tmp_path):
    write_content(content)
    shutil.copytree(FORMER_THEME, content / "look")
    write(content, {"site.yaml": (content / "site.yaml").read_text() + "theme: look\n"})

    former = renderings_of(content, tmp_path / "site")

    printed = {rendering.template for rendering in former if rendering.context["at"].print}
    assert printed >= {"report.html", "trace.html", "verification.html", "eligibility.html", "plan.html"}
    for before, today in zip(former, renderings, strict=True):
        assert substance(before.html) == substance(today.html)
