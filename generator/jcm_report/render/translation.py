"""Reads a theme's gettext catalogue, and refuses one that would break a page."""

import gettext
import io
import re
from typing import TYPE_CHECKING

from jcm_report.findings import Place, Refusal

if TYPE_CHECKING:
    from babel.messages import Catalog, Message

TAG = re.compile(r"<[^<>]*>")
PLACEHOLDER = re.compile(r"%\(\w+\)s")
_PAGE_NUMBERS = ["%(page)s", "%(pages)s"]  # print.css counts them in this order
_COUNTS_TRIED = range(200)  # enough to reach every branch of a plural rule


def _fault(message: "Message", translation: str) -> str | None:
    """What is wrong with one translation, and the cure."""
    original = message.id if isinstance(message.id, str) else message.id[-1]
    wanted = PLACEHOLDER.findall(original)
    found = PLACEHOLDER.findall(translation)
    if unknown := [name for name in found if name not in wanted]:
        return f"The translation has {unknown[0]}, which the English lacks. Copy each placeholder exactly."
    if "%" in PLACEHOLDER.sub("", translation.replace("%%", "")):
        return "The translation has a stray %. Write a placeholder as %(name)s, and a percent sign as %%."
    # One form of a plural may say its number in words.
    optional = ["%(num)s"] if message.pluralizable else []
    if missing := [name for name in wanted if name not in found + optional]:
        return f"The translation leaves out {missing[0]}. Keep every placeholder of the English."
    if wanted == _PAGE_NUMBERS and found != wanted:
        return "The translation has %(pages)s before %(page)s, which a PDF cannot print. Put %(page)s first."
    if sorted(TAG.findall(translation)) != sorted(TAG.findall(original)):
        return "The translation's HTML tags differ from those of the English. Copy each tag exactly."
    return None


def _check_messages(catalog: "Catalog", file: str) -> None:
    for message in catalog:
        if not message.id or message.fuzzy:
            continue
        forms = [message.string] if isinstance(message.string, str) else message.string or []
        for translation in filter(None, forms):
            if fault := _fault(message, translation):
                raise Refusal("bad-theme", Place(file, message.lineno), fault)


def _compiled(catalog: "Catalog") -> gettext.GNUTranslations:
    from babel.messages.mofile import write_mo

    plural_form = gettext.c2py(catalog.plural_expr)
    for count in _COUNTS_TRIED:
        plural_form(count)
    catalog.charset = "utf-8"
    compiled = io.BytesIO()
    write_mo(compiled, catalog)
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def read_translations(text: str, file: str) -> gettext.NullTranslations:
    """From the text of a .po file. A message that is empty or marked fuzzy stays in English."""
    from babel.messages.pofile import PoFileError, read_po

    cure = "Correct it, or save the file again from a .po editor."
    try:
        catalog = read_po(io.StringIO(text), abort_invalid=True)
        _check_messages(catalog, file)
        return _compiled(catalog)
    except PoFileError as problem:
        place = Place(file, problem.lineno + 1)
        raise Refusal("bad-theme", place, f"This line does not belong in a gettext catalogue. {cure}") from None
    except (ValueError, LookupError, ArithmeticError) as problem:
        cause = f"The catalogue has a header or a plural form that cannot be read ({problem})"
        raise Refusal("bad-theme", Place(file), f"{cause}. {cure}") from None
