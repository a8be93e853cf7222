"""The default theme, with a user's files laid over it one by one."""

import base64
import mimetypes
import traceback
from functools import cache, cached_property
from typing import Any

import jinja2

from jcm_report.findings import Findings, Place, Refusal, catalogue
from jcm_report.inputs.site import Site
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.folder import sha256
from jcm_report.parsing.yaml_file import read_yaml
from jcm_report.product import DEFAULT_THEME, VERSION
from jcm_report.render.filters import filters_for
from jcm_report.render.former_names import TemplateEnvironment
from jcm_report.render.typeset import Words

_ACCENT = "#0b5a6b"  # as the default styles have it


@cache
def default_files() -> dict[str, bytes]:
    paths = sorted(path for path in DEFAULT_THEME.rglob("*") if path.is_file() and not path.name.startswith("."))
    return {path.relative_to(DEFAULT_THEME).as_posix(): path.read_bytes() for path in paths}


def _overlay(base: Any, over: Any) -> Any:
    """What a translation leaves out, or gives in the wrong shape, stays as it was."""
    if isinstance(base, dict) and isinstance(over, dict):
        return {**over, **{key: _overlay(value, over.get(key)) for key, value in base.items()}}
    fits = len(over) == len(base) if isinstance(base, list) and isinstance(over, list) else type(base) is type(over)
    return over if fits else base


class Theme:
    def __init__(self, site: Site, findings: Findings) -> None:
        self.site = site
        self.files = default_files() | site.theme_files
        self.words: Words = self._own("words.yaml", read_yaml(default_files()["words.yaml"], "", findings), findings)
        self.findings: Words = self._own("findings.yaml", catalogue(), findings)
        self.environment = TemplateEnvironment(
            loader=jinja2.FunctionLoader(self._template),
            autoescape=lambda name: not (name or "").endswith(".txt"),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            finalize=lambda value: "" if value is None else value,
        )
        self.environment.filters.update(filters_for(self.words, self.findings))
        self.environment.globals.update(words=self.words, site=site.settings, version=VERSION, logo=self.logo_name)
        self.environment.globals.update(site_title=self.title, accent=site.settings.colour or _ACCENT)
        for name in site.theme_files:
            if name.startswith("templates/"):
                with findings.catching():
                    self._guarded(name.removeprefix("templates/"), None)

    def _place(self, name: str, line: int | None = None) -> Place:
        return Place(f"{self.site.settings.theme}/{name}" if name in self.site.theme_files else name, line)

    def _own(self, name: str, default: Words, findings: Findings) -> Words:
        with findings.catching():
            if name in self.site.theme_files:
                default = _overlay(default, read_yaml(self.files[name], self._place(name).file or name, findings))
        return default

    def text(self, name: str) -> str:
        return decode(self.files[name], self._place(name).file or name, None, Findings())

    def _template(self, name: str) -> tuple[str, str, None] | None:
        """`default/base.html` is the default theme's own, so that a user's base.html can extend it."""
        if name.startswith("default/") and (data := default_files().get(f"templates/{name.removeprefix('default/')}")):
            return data.decode(), name, None
        file = f"templates/{name}"
        return (self.text(file), file, None) if file in self.files else None

    def _guarded(self, name: str, context: dict[str, Any] | None) -> str:
        try:
            template = self.environment.get_template(name)
            return "" if context is None else template.render(context)
        except Exception as problem:
            frames = [
                each for each in traceback.extract_tb(problem.__traceback__) if each.filename in self.site.theme_files
            ]
            if not frames and not (self.site.theme_files and isinstance(problem, jinja2.TemplateError)):
                raise
            place = self._place(frames[-1].filename, frames[-1].lineno) if frames else self._place(f"templates/{name}")
            cause = f"{type(problem).__name__}: {problem}".rstrip(".")
            raise Refusal(
                "bad-theme", place, f"The template fails with {cause}. Compare it with the default theme."
            ) from None

    def render(self, name: str, **context: Any) -> str:
        return self._guarded(name, context)

    @property
    def title(self) -> str:
        return self.site.settings.title or str(self.words["site_title"])

    @property
    def logo_name(self) -> str | None:
        return f"logo{mimetypes.guess_extension(self.site.logo[0]) or '.img'}" if self.site.logo else None

    @cached_property
    def logo_address(self) -> str | None:
        return (
            f"data:{self.site.logo[0]};base64,{base64.b64encode(self.site.logo[1]).decode()}"
            if self.site.logo
            else None
        )

    @cached_property
    def print_css(self) -> str:
        return "\n".join(self.text(name) for name in ("assets/common.css", "print.css", "assets/custom.css"))

    @property
    def assets(self) -> dict[str, bytes]:
        """By their path in a site. The fonts come on top of these."""
        logo = {f"assets/{self.logo_name}": self.site.logo[1]} if self.site.logo else {}
        return {name: data for name, data in self.files.items() if name.startswith("assets/")} | logo

    @cached_property
    def fingerprint(self) -> str:
        files = [(name, sha256(data)) for name, data in (self.files | self.assets).items()]
        return sha256(ascii((files, self.site.settings.model_dump(exclude={"origin"}))).encode())
