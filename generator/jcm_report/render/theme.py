"""The default theme, with a user's files laid over it one by one."""

import base64
import mimetypes
import re
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from gettext import NullTranslations
from typing import Any

import jinja2

from jcm_report.findings import Findings, Place, Refusal, catalogue
from jcm_report.inputs.site import Site
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.folder import sha256
from jcm_report.parsing.yaml_file import read_yaml
from jcm_report.product import DEFAULT_THEME, VERSION
from jcm_report.render.compiled_templates import CompiledTemplates
from jcm_report.render.filters import filters_for
from jcm_report.render.former_names import TemplateEnvironment
from jcm_report.render.translation import read_translations
from jcm_report.render.typeset import Words
from jcm_report.render.wording import Wording
from jcm_report.system.cache import Cache

_ACCENT = "#0b5a6b"  # as the default styles have it
_PRINT_STYLES = ("assets/common.css", "print.css", "assets/custom.css")
_INDENTATION = re.compile(r"^ +", re.MULTILINE)


@cache
def default_files() -> dict[str, bytes]:
    paths = sorted(path for path in DEFAULT_THEME.rglob("*") if path.is_file() and not path.name.startswith("."))
    return {path.relative_to(DEFAULT_THEME).as_posix(): path.read_bytes() for path in paths}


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


class Theme:
    def __init__(self, site: Site, findings: Findings) -> None:
        self.site = site
        self.files = default_files() | site.theme_files
        default_words = read_yaml(default_files()["words.yaml"], "", findings)
        self.words = self._overlaid("words.yaml", default_words, findings)
        self.findings = self._overlaid("findings.yaml", catalogue(), findings)
        self.wording = Wording(self.words, self._translations(findings))
        self.environment = self._environment()
        self._compile_own_templates(findings)

    def _path(self, name: str) -> str:
        """A theme's file, as the user knows it."""
        return f"{self.site.settings.theme}/{name}" if name in self.site.theme_files else name

    def _overlaid(self, name: str, default: Words, findings: Findings) -> Words:
        words = default
        if name in self.site.theme_files:
            with findings.catching():
                words = _overlay(default, read_yaml(self.files[name], self._path(name), findings))
        return words

    def _translations(self, findings: Findings) -> NullTranslations:
        name = f"translations/{self.words['language']}.po"
        if name in self.files:
            with findings.catching():
                return read_translations(self.text(name), self._path(name))
        return NullTranslations()

    def _environment(self) -> jinja2.Environment:
        environment = TemplateEnvironment(
            loader=jinja2.FunctionLoader(self._load_template),
            autoescape=_is_escaped,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            bytecode_cache=CompiledTemplates(Cache(None)),
            finalize=lambda value: "" if value is None else value,
        )
        self.wording.install_in(environment)
        environment.filters.update(filters_for(self.words, self.findings))
        environment.globals.update(
            words=self.words,
            site=self.site.settings,
            site_title=self.title,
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
        return self.site.settings.title or str(self.words["site_title"])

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
        return "\n".join(self.text(name) for name in _PRINT_STYLES)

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
        return sha256(ascii((files, settings)).encode())
