"""Reads a theme's gettext catalogue, and refuses one that would break a page."""

import gettext
import io
import re
from collections import defaultdict
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from jcm_report.findings import Place, Refusal, placeholders_in

if TYPE_CHECKING:
    from babel.messages import Catalog, Message

TAG = re.compile(r"<[^<>]*>")
PLACEHOLDER = re.compile(r"%\(\w+\)s")
_PAGE_NUMBERS = ["%(page)s", "%(pages)s"]  # print.css counts them in this order
_COUNTS_TRIED = range(200)  # enough to reach every branch of a plural rule

# The contexts of texts that come from other files than templates. These are plain, with placeholders in braces.
WORDS = "words.yaml"  # with its key, as in "words.yaml: states"
FINDINGS = "findings.yaml"
METHODOLOGY = "methodology"
FACT = "part of a finding"
_DATE_FORMS = f"{WORDS}: dates"
_PARTS_OF_A_DAY = {"day", "month", "year", "buddhist_year"}
_ENDS_OF_A_SPAN = {"first", "last", "first_without_year", "last_without_year"}


@dataclass(frozen=True)
class MessageCatalogue:
    """One language's translations, each under its English."""

    messages: gettext.NullTranslations = field(default_factory=gettext.NullTranslations)
    plain: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by context

    def texts(self, context: str) -> Mapping[str, str]:
        return self.plain.get(context, {})

    def translated(self, english: Any, context: str) -> Any:
        """A text, or all the texts in a list or a mapping."""
        if isinstance(english, dict):
            return {key: self.translated(value, context) for key, value in english.items()}
        if isinstance(english, list):
            return [self.translated(item, context) for item in english]
        return self.texts(context).get(english, english)

    def over(self, base: "MessageCatalogue") -> "MessageCatalogue":
        """What this one lacks is taken from `base`."""
        messages = copy(self.messages)
        messages.add_fallback(base.messages)
        plain = {context: {**base.texts(context), **self.texts(context)} for context in {*base.plain, *self.plain}}
        return MessageCatalogue(messages, plain)


def words_context(key: str) -> str:
    return f"{WORDS}: {key}"


def _is_plain(message: "Message") -> bool:
    context = message.context or ""
    return context in (FINDINGS, METHODOLOGY, FACT) or context.startswith(WORDS)


def _fault_in_braces(message: "Message", translation: str) -> str | None:
    wanted = placeholders_in(str(message.id))
    allowed = wanted
    if message.context == _DATE_FORMS and wanted:  # a date may be made of other parts
        allowed = _PARTS_OF_A_DAY if wanted <= _PARTS_OF_A_DAY else _ENDS_OF_A_SPAN
        wanted = set()
    found = placeholders_in(translation)
    if unknown := sorted(found - allowed):
        return f"The translation has {{{unknown[0]}}}, which the English lacks. Copy each placeholder exactly."
    if missing := sorted(wanted - found):
        return f"The translation leaves out {{{missing[0]}}}. Keep every placeholder of the English."
    return None


def _fault(message: "Message", translation: str) -> str | None:
    """What is wrong with one translation, and the cure."""
    if _is_plain(message):
        return _fault_in_braces(message, translation)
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


def _plain_texts(catalog: "Catalog") -> dict[str, dict[str, str]]:
    texts = defaultdict[str, dict[str, str]](dict)
    for message in catalog:
        if _is_plain(message) and message.string and not message.fuzzy:
            texts[str(message.context)][str(message.id)] = str(message.string)
    return dict(texts)


def read_translations(text: str, file: str) -> MessageCatalogue:
    """From the text of a .po file. A message that is empty or marked fuzzy stays in English."""
    from babel.messages.pofile import PoFileError, read_po

    cure = "Correct it, or save the file again from a .po editor."
    try:
        catalog = read_po(io.StringIO(text), abort_invalid=True)
        _check_messages(catalog, file)
        return MessageCatalogue(_compiled(catalog), _plain_texts(catalog))
    except PoFileError as problem:
        place = Place(file, problem.lineno + 1)
        raise Refusal("bad-theme", place, f"This line does not belong in a gettext catalogue. {cure}") from None
    except (ValueError, LookupError, ArithmeticError) as problem:
        cause = f"The catalogue has a header or a plural form that cannot be read ({problem})"
        raise Refusal("bad-theme", Place(file), f"{cause}. {cure}") from None
