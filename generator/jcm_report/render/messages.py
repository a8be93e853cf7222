"""Lists the messages for translators, as a gettext template, or brings a catalogue up to date.

python -m jcm_report.render.messages jcm-report.pot [THEME-FOLDER]
python -m jcm_report.render.messages translations/th.po [THEME-FOLDER]
"""

import argparse
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog
from babel.messages.extract import extract
from babel.messages.pofile import read_po, write_po

from jcm_report.findings import Findings, Refusal, catalogue
from jcm_report.inputs.translations import on_one_line
from jcm_report.methodology.library import bundled_library
from jcm_report.parsing.yaml_file import read_yaml
from jcm_report.product import DEFAULT_THEME, PACKAGE, VERSION
from jcm_report.render.texts import FACT_PHRASES
from jcm_report.render.translation import FACT, FINDINGS, METHODOLOGY, read_translations, words_context

_UNFILLED_HEADER = re.compile(rb'(?m)^"(POT-Creation-Date: |[\w-]+: .*(EMAIL@ADDRESS|YEAR-MO-DA|LL@li.org)).*\n')
_WORDS_THAT_STAY = ("language", "workbook")
# In a methodology file, all else is wording.
_KEYS_WITHOUT_WORDING = {
    *("format", "code", "version", "invented", "pattern", "include", "examples", "periodical_checks"),
    *("symbol", "unit", "section", "value", "values", "type", "choices", "default", "optional", "prefixes"),
    *("plausible", "low", "high", "mistaken_units", "other_units", "pressure", "needs_source"),
    *("formula", "otherwise", "test", "when", "on", "severity", "for_checks", "case", "gas", "counted"),
    *("table", "parent", "index", "ids", "dated", "fixed_in_advance", "option", "whole_period", "gapless"),
    *("certified", "capacity", "made_from", "most_hours_a_day", "dark_hours", "unit_per", "working", "official_title"),
}


class MessageSource(NamedTuple):
    path: Path
    label: str  # as the template names it
    extractor: str


class PlainText(NamedTuple):
    english: str
    context: str


def _templates_in(theme: Path) -> Iterator[MessageSource]:
    for path in sorted((theme / "templates").rglob("*")):
        if path.suffix in (".html", ".txt"):
            yield MessageSource(path, path.relative_to(theme).as_posix(), "jinja2.ext:babel_extract")


def _views() -> Iterator[MessageSource]:
    for path in sorted((PACKAGE / "render" / "views").glob("*.py")):
        yield MessageSource(path, path.relative_to(PACKAGE).as_posix(), "python")


def _texts_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from _texts_in(list(value.values()))
    elif isinstance(value, list):
        for item in value:
            yield from _texts_in(item)


def _wording_in(value: object) -> Iterator[str]:
    """Of a methodology file, or a part of one."""
    if isinstance(value, str):
        yield on_one_line(value)
    elif isinstance(value, list):
        for item in value:
            yield from _wording_in(item)
    elif isinstance(value, dict):
        for key, inner in value.items():
            is_a_name = isinstance(inner, dict) and "about" in inner  # a quantity may be called `pressure`
            if key == "row":
                yield inner.replace("_", " ")
            elif key == "terms":
                yield from _wording_in([*inner, *inner.values()])
            elif is_a_name or key not in _KEYS_WITHOUT_WORDING:
                yield from _wording_in(inner)


def _plain_texts() -> Iterator[PlainText]:
    for key, value in read_yaml((DEFAULT_THEME / "words.yaml").read_bytes(), "words.yaml", Findings()).items():
        if key not in _WORDS_THAT_STAY:
            yield from (PlainText(text, words_context(key)) for text in _texts_in(value))
    for entry in catalogue().values():
        yield PlainText(entry["title"], FINDINGS)
        yield PlainText(entry["message"], FINDINGS)
    for phrase in _texts_in(FACT_PHRASES):
        yield PlainText(phrase, FACT)
    for name, data in bundled_library().files.items():
        yield from (PlainText(text, METHODOLOGY) for text in _wording_in(read_yaml(data, name, Findings())))


def message_template(own_theme: Path | None = None) -> Catalog:
    """The messages of the default theme and the bundled methodologies, and those of a user's own templates."""
    sources = [*_templates_in(DEFAULT_THEME), *_views()]
    if own_theme:
        sources.extend(_templates_in(own_theme))
    catalog = Catalog(project="jcm-report", version=VERSION, header_comment="# The messages of jcm-report's pages.")
    for source in sources:
        text = io.BytesIO(source.path.read_bytes())
        found = extract(source.extractor, text, comment_tags=["Translators:"], options={"newstyle_gettext": "true"})
        for line, message, comments, context in found:
            catalog.add(message, locations=[(source.label, line)], auto_comments=comments, context=context)
    for english, context in _plain_texts():
        catalog.add(english, context=context).flags.discard("python-format")  # their per cent signs are only that
    return catalog


def _brought_up_to_date(path: Path, template: Catalog) -> bytes:
    """It gains each new message with no translation, and loses those that are gone."""
    text = path.read_text(encoding="utf-8-sig")
    read_translations(text, str(path))
    catalog = read_po(io.StringIO(text))
    catalog.update(template, no_fuzzy_matching=True, update_creation_date=False)
    written = io.BytesIO()
    write_po(written, catalog, width=0, no_location=True, ignore_obsolete=True)
    return _UNFILLED_HEADER.sub(b"", written.getvalue())


def _written_template(template: Catalog) -> bytes:
    written = io.BytesIO()
    write_po(written, template)
    return written.getvalue()


def main() -> None:
    parser = argparse.ArgumentParser(description="Write the gettext template that a translation starts from.")
    parser.add_argument("output", type=Path, help="the .pot file to write, or the .po file to bring up to date")
    parser.add_argument("theme", type=Path, nargs="?", help="a theme folder whose own templates have messages too")
    arguments = parser.parse_args()
    is_catalogue = arguments.output.suffix == ".po" and arguments.output.is_file()
    if arguments.output.suffix != ".pot" and not is_catalogue:
        parser.error(f"{arguments.output} is no catalogue. Name a .po file that exists, or a new .pot file.")
    if arguments.theme and not arguments.theme.is_dir():
        parser.error(f"There is no theme folder {arguments.theme}. Check its name.")
    template = message_template(arguments.theme)
    try:
        written = _brought_up_to_date(arguments.output, template) if is_catalogue else _written_template(template)
        arguments.output.write_bytes(written)
    except Refusal as refusal:
        parser.error(f"{arguments.output}, line {refusal.finding.line or 1}: {refusal}")
    except UnicodeDecodeError:
        parser.error(f"{arguments.output} is not UTF-8 text. Save it as that.")
    except OSError as problem:
        parser.error(f"{arguments.output} cannot be written ({problem.strerror}). Name another file.")


if __name__ == "__main__":
    main()
