"""The default theme, with a user's files laid over it one by one."""

import base64
import mimetypes
import re
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import cache, cached_property, partial
from typing import Any

import jinja2

from jcm_report.findings import Findings, Place, Refusal, catalogue
from jcm_report.inputs.settings import BUNDLED_LANGUAGES, ENGLISH
from jcm_report.inputs.site import Site
from jcm_report.inputs.translations import OwnTexts, OwnTranslations
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.folder import sha256
from jcm_report.parsing.yaml_file import read_yaml
from jcm_report.product import DEFAULT_THEME, VERSION
from jcm_report.render.calendar import Calendar
from jcm_report.render.compiled_templates import CompiledTemplates
from jcm_report.render.copies import language_choice
from jcm_report.render.filters import filters_for
from jcm_report.render.former_names import TemplateEnvironment
from jcm_report.render.printers.printout import PRINT_STYLES
from jcm_report.render.texts import AS_WRITTEN, TranslatedTexts
from jcm_report.render.translation import (
    FACT,
    FINDINGS,
    METHODOLOGY,
    MessageCatalogue,
    read_translations,
    words_context,
)
from jcm_report.render.typeset import Words
from jcm_report.render.wording import Wording
from jcm_report.system.cache import Cache

_ACCENT = "#0b5a6b"  # as the default styles have it
_INDENTATION = re.compile(r"^ +", re.MULTILINE)


@cache
def default_files() -> dict[str, bytes]:
    paths = sorted(path for path in DEFAULT_THEME.rglob("*") if path.is_file() and not path.name.startswith("."))
    return {path.relative_to(DEFAULT_THEME).as_posix(): path.read_bytes() for path in paths}


@cache
def default_words() -> Words:
    return read_yaml(default_files()["words.yaml"], "", Findings())


def _default_template(name: str) -> str | None:
    """A page's indentation is dropped. It does not show, and would swell a long trace."""
    data = default_files().get(f"templates/{name}")
    if data is None:
        return None
    return _INDENTATION.sub("", data.decode()) if name.endswith(".html") else data.decode()


def _overlay(default: Any, own: Any) -> Any:
    """What a user's file leaves out, or gives in the wrong shape, stays as it was."""
    if isinstance(default, dict) and isinstance(own, dict):
        return own | {key: _overlay(value, own.get(key)) for key, value in default.items()}
    if isinstance(default, list) and isinstance(own, list):
        return own if len(own) == len(default) else default
    return own if type(own) is type(default) else default


def _is_escaped(template: str | None) -> bool:
    return not (template or "").endswith(".txt")


class _TranslatingEnvironment(TemplateEnvironment):
    """Templates get the texts of methodologies and users in the page's language, and need not ask for that."""

    def __init__(self, texts: TranslatedTexts, **options: Any) -> None:
        super().__init__(**options)
        self._texts = texts

    def getattr(self, obj: Any, attribute: str) -> Any:
        return self._texts.attribute(obj, attribute, super().getattr(obj, attribute))


def _catalogue_file(language: str) -> str:
    return f"translations/{language}.po"


@cache
def _bundled_catalogue(language: str) -> MessageCatalogue:
    file = _catalogue_file(language)
    return read_translations(default_files()[file].decode(), file) if file in default_files() else MessageCatalogue()


class Theme:
    """As it words the record. `in_each_language` gives its translations."""

    is_translation = False

    def __init__(self, site: Site, findings: Findings) -> None:
        self.site = site
        self.files = default_files() | site.theme_files
        self._own_words = self._read_own("words.yaml", findings)
        self._own_findings = self._read_own("findings.yaml", findings)
        self.words = _overlay(default_words(), self._own_words)
        self.findings = _overlay(catalogue(), self._own_findings)
        self._own_language = self.words["language"]
        if site.settings.languages and self._own_language != ENGLISH:  # those words are then for that copy alone
            self.words = default_words()
            self.findings = catalogue()
        self._own_catalogues = {
            language: self._read_own_catalogue(language, findings)
            for language in site.settings.languages or [self._own_language]
        }
        self._check_languages(findings)
        self.wording = Wording(self.words, self._own_catalogues[self.language].messages, AS_WRITTEN)
        self.environment = self._environment(TemplateEnvironment)
        self._compile_own_templates(findings)

    @property
    def language(self) -> str:
        return str(self.words["language"])

    def in_each_language(self, own: OwnTranslations | None = None) -> list["Theme"]:
        """Itself first. `own` are a project's translations, which no other project's pages get."""
        own = own or OwnTranslations(languages=[])
        others = self.site.translations.languages
        return [self, *(self._translated(language, own.by_language[language]) for language in others)]

    def _translated(self, language: str, own: OwnTexts) -> "Theme":
        messages = self._own_catalogues[language].over(_bundled_catalogue(language))
        theme = copy(self)
        theme.is_translation = True
        theme.words = {key: messages.translated(value, words_context(key)) for key, value in self.words.items()}
        theme.words["language"] = language
        theme.findings = messages.translated(self.findings, FINDINGS)
        if language == self._own_language:
            theme.words = _overlay(theme.words, self._own_words)
            theme.findings = _overlay(theme.findings, self._own_findings)

        of_site = self.site.translations.by_language[language]
        texts = TranslatedTexts(
            calendar=Calendar(theme.words),
            texts={**messages.texts(FINDINGS), **messages.texts(METHODOLOGY), **of_site.texts, **own.texts},
            phrases=messages.texts(FACT),
            prose=of_site.prose | own.prose,
        )
        theme.wording = Wording(theme.words, messages.messages, texts)
        theme.environment = theme._environment(partial(_TranslatingEnvironment, texts))
        theme.environment.bytecode_cache = self.environment.bytecode_cache
        return theme

    def _path(self, name: str) -> str:
        """A theme's file, as the user knows it."""
        return f"{self.site.settings.theme}/{name}" if name in self.site.theme_files else name

    def _read_own(self, name: str, findings: Findings) -> Words | None:
        if name in self.site.theme_files:
            with findings.catching():
                return read_yaml(self.files[name], self._path(name), findings)
        return None

    def _read_own_catalogue(self, language: str, findings: Findings) -> MessageCatalogue:
        name = _catalogue_file(language)
        if name in self.site.theme_files:
            with findings.catching():
                return read_translations(self.text(name), self._path(name))
        return MessageCatalogue()

    def _check_languages(self, findings: Findings) -> None:
        for language in self.site.translations.languages:
            if _catalogue_file(language) not in self.files:
                known = ", ".join([ENGLISH, *BUNDLED_LANGUAGES])
                cure = f"Choose among {known}, or give your theme a {_catalogue_file(language)}."
                message = f"There is no translation into {language}. {cure}"
                findings.error("bad-value", self.site.settings.at("languages"), message)

    def _environment(self, kind: Callable[..., jinja2.Environment]) -> jinja2.Environment:
        environment = kind(
            loader=jinja2.FunctionLoader(self._load_template),
            autoescape=_is_escaped,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            optimized=False,  # folding constants takes longer than it ever saves
            bytecode_cache=CompiledTemplates(Cache(None)),
            finalize=lambda value: "" if value is None else value,
        )
        self.wording.install_in(environment)
        environment.filters.update(filters_for(self.wording, self.findings))
        environment.globals.update(
            words=self.words,
            site=self.site.settings,
            site_title=self.title,
            languages=[language_choice(code) for code in self.site.settings.languages],
            is_translation=self.is_translation,
            is_model_made=self.is_translation and self.language in BUNDLED_LANGUAGES,
            version=VERSION,
            logo=self.logo_name,
            accent=self.site.settings.colour or _ACCENT,
        )
        return environment

    def _compile_own_templates(self, findings: Findings) -> None:
        """So that a mistake is told even where no page needs the template."""
        for file in self.site.theme_files:
            if file.startswith("templates/"):
                name = file.removeprefix("templates/")
                with findings.catching(), self._blaming_own_templates(name):
                    self.environment.get_template(name)

    def text(self, name: str) -> str:
        return decode(self.files[name], self._path(name), None, Findings())

    def _load_template(self, name: str) -> tuple[str, str, None] | None:
        """Its source and file name. `default/base.html` is the default theme's own, which a user's can extend."""
        if name.startswith("default/") and (source := _default_template(name.removeprefix("default/"))):
            return source, name, None
        file = f"templates/{name}"
        source = self.text(file) if file in self.site.theme_files else _default_template(name)
        return None if source is None else (source, file, None)

    def _place_of(self, problem: Exception, template: str) -> Place | None:
        """Where the user's templates went wrong, or None if the fault is not theirs."""
        for frame in reversed(traceback.extract_tb(problem.__traceback__)):
            if frame.filename in self.site.theme_files:
                return Place(self._path(frame.filename), frame.lineno)
        if self.site.theme_files and isinstance(problem, jinja2.TemplateError):
            return Place(self._path(f"templates/{template}"))
        return None

    @contextmanager
    def _blaming_own_templates(self, template: str) -> Iterator[None]:
        try:
            yield
        except MemoryError:
            raise
        except Exception as problem:
            place = self._place_of(problem, template)
            if place is None:
                raise
            cause = f"{type(problem).__name__}: {problem}".rstrip(".")
            message = f"The template fails with {cause}. Compare it with the default theme."
            raise Refusal("bad-theme", place, message) from None

    def render(self, name: str, **context: Any) -> str:
        with self._blaming_own_templates(name):
            return self.environment.get_template(name).render(context)

    @property
    def title(self) -> str:
        return self.wording.texts.text(self.site.settings.title or "") or str(self.words["site_title"])

    @property
    def logo_name(self) -> str | None:
        if self.site.logo is None:
            return None
        media_type, _ = self.site.logo
        return f"logo{mimetypes.guess_extension(media_type) or '.img'}"

    @cached_property
    def logo_address(self) -> str | None:
        if self.site.logo is None:
            return None
        media_type, image = self.site.logo
        return f"data:{media_type};base64,{base64.b64encode(image).decode()}"

    @cached_property
    def print_css(self) -> str:
        return "\n".join(self.text(name) for name in PRINT_STYLES)

    @property
    def assets(self) -> dict[str, bytes]:
        """By their path in a site. The fonts come on top of these."""
        assets = {name: data for name, data in self.files.items() if name.startswith("assets/")}
        if self.site.logo:
            _, image = self.site.logo
            assets[f"assets/{self.logo_name}"] = image
        return assets

    @cached_property
    def fingerprint(self) -> str:
        files = [(name, sha256(data)) for name, data in (self.files | self.assets).items()]
        settings = self.site.settings.model_dump(exclude={"origin"})
        own_texts = [self.site.translations.by_language[language] for language in self.site.translations.languages]
        return sha256(ascii((files, settings, own_texts)).encode())
