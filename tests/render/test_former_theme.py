"""A theme that was written for format 1 keeps working. The fixture is that release's default theme; never remake it."""

import shutil

import pytest

from support import ROOT, write

FORMER_THEME = ROOT / "tests/fixtures/format-1-theme"
PARTS = {
    "every file": lambda name: True,
    "pages over today's parts": lambda name: "/parts/" not in name and name != "templates/base.html",
    "parts under today's pages": lambda name: "/parts/" in name or name == "templates/base.html",
}


@pytest.mark.parametrize("chosen", PARTS)
def test_former_templates_render_the_examples(content, build, chosen):
    shutil.copytree(ROOT / "content", content)
    files = {path.relative_to(FORMER_THEME).as_posix(): path for path in FORMER_THEME.rglob("*.*")}
    write(content / "look", {name: path.read_bytes() for name, path in files.items() if PARTS[chosen](name)})
    write(content, {"site.yaml": "theme: look"})

    period = build() / "projects/ayutthaya-cleanrooms/2025"

    assert "Each unit’s share" in (period / "index.html").read_text()
    assert "Sum of " in (period / "trace.html").read_text()
