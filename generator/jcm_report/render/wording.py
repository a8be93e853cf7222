"""All that a theme says in its language: words.yaml, the forms of dates, and translated messages."""

import re
from collections.abc import Callable
from functools import cache
from gettext import NullTranslations

import jinja2
from jinja2.nodes import EvalContext
from markupsafe import Markup

from jcm_report.render.calendar import Calendar
from jcm_report.render.quick_templates import as_html, safe_html
from jcm_report.render.texts import Texts
from jcm_report.render.typeset import Words

_QUOTE_OUTSIDE_TAGS = re.compile(r'"(?![^<>]*>)')


@cache
def _message_html(message: str) -> Markup:
    """A message is HTML. It may stand in an attribute, which a translator's quotation mark would end."""
    return Markup(_QUOTE_OUTSIDE_TAGS.sub("&quot;", message))


def _filled(message: str, values: dict[str, object]) -> Markup:
    """As `Markup` would format it, with less work for each value. A number stays one, for `%(count)d`."""
    html = _message_html(message)
    if "%" not in html:
        return html
    escaped = {name: value if type(value) in (int, float) else as_html(value) for name, value in values.items()}
    return safe_html(str.__mod__(html, escaped))


def _for_templates(translate: Callable[..., str]) -> Callable[..., str]:
    @jinja2.pass_eval_context
    def translated(context: EvalContext, *message: object) -> str:
        text = translate(*message)
        return _message_html(text) if context.autoescape else text

    return translated


class Wording:
    """Views translate as templates do: a message is HTML, and the values put into it are escaped.

    A view passes each text of a methodology or a user through `texts`, unless a template reads it as an attribute.
    """

    def __init__(self, words: Words, translations: NullTranslations, texts: Texts) -> None:
        self.words = words
        self.texts = texts
        self.calendar = Calendar(words)
        self._translations = translations

    def gettext(self, message: str, /, **values: object) -> Markup:
        return _filled(self._translations.gettext(message), values)

    def pgettext(self, context: str, message: str, /, **values: object) -> Markup:
        return _filled(self._translations.pgettext(context, message), values)

    def ngettext(self, singular: str, plural: str, count: int, /, **values: object) -> Markup:
        return _filled(self._translations.ngettext(singular, plural, count), {"num": count, **values})

    def install_in(self, environment: jinja2.Environment) -> None:
        environment.add_extension("jinja2.ext.i18n")
        environment.install_gettext_callables(  # type: ignore[attr-defined]
            gettext=_for_templates(self._translations.gettext),
            ngettext=_for_templates(self._translations.ngettext),
            pgettext=_for_templates(self._translations.pgettext),
            npgettext=_for_templates(self._translations.npgettext),
            newstyle=True,
        )

        @jinja2.pass_eval_context
        def short_gettext(context: EvalContext, message: str, /, **values: object) -> str:
            return (
                self.gettext(message, **values) if context.autoescape else self._translations.gettext(message) % values
            )

        environment.globals["_"] = short_gettext  # Jinja's own takes three calls to get here
