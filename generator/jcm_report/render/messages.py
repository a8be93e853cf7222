"""Lists the messages for translators, as a gettext template.

python -m jcm_report.render.messages jcm-report.pot [THEME-FOLDER]
"""

import argparse
import io
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog
from babel.messages.extract import extract
from babel.messages.pofile import write_po

from jcm_report.product import DEFAULT_THEME, PACKAGE, VERSION


class MessageSource(NamedTuple):
    path: Path
    label: str  # as the template names it
    extractor: str


def _templates_in(theme: Path) -> Iterator[MessageSource]:
    for path in sorted((theme / "templates").rglob("*")):
        if path.suffix in (".html", ".txt"):
            yield MessageSource(path, path.relative_to(theme).as_posix(), "jinja2.ext:babel_extract")


def _views() -> Iterator[MessageSource]:
    for path in sorted((PACKAGE / "render" / "views").glob("*.py")):
        yield MessageSource(path, path.relative_to(PACKAGE).as_posix(), "python")


def message_template(own_theme: Path | None = None) -> Catalog:
    """The messages of the default theme and its views, and those of a user's own templates."""
    sources = [*_templates_in(DEFAULT_THEME), *_views()]
    if own_theme:
        sources.extend(_templates_in(own_theme))
    catalog = Catalog(project="jcm-report", version=VERSION, header_comment="# The messages of jcm-report's pages.")
    for source in sources:
        text = io.BytesIO(source.path.read_bytes())
        found = extract(source.extractor, text, comment_tags=["Translators:"], options={"newstyle_gettext": "true"})
        for line, message, comments, context in found:
            catalog.add(message, locations=[(source.label, line)], auto_comments=comments, context=context)
    return catalog


def main() -> None:
    parser = argparse.ArgumentParser(description="Write the gettext template that a translation starts from.")
    parser.add_argument("output", type=Path, help="the .pot file to write")
    parser.add_argument("theme", type=Path, nargs="?", help="a theme folder whose own templates have messages too")
    arguments = parser.parse_args()
    if arguments.output.suffix != ".pot":
        parser.error(f"{arguments.output} is no name for a gettext template. Name a file that ends in .pot.")
    if arguments.theme and not arguments.theme.is_dir():
        parser.error(f"There is no theme folder {arguments.theme}. Check its name.")
    template = io.BytesIO()
    write_po(template, message_template(arguments.theme))
    try:
        arguments.output.write_bytes(template.getvalue())
    except OSError as problem:
        parser.error(f"{arguments.output} cannot be written ({problem.strerror}). Name another file.")


if __name__ == "__main__":
    main()
