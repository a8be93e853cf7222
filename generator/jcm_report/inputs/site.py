"""Loads what a content folder holds beside its projects."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.attachments import Attachments
from jcm_report.inputs.images import image_type
from jcm_report.inputs.project import read_settings
from jcm_report.inputs.prose import Prose, read_prose
from jcm_report.inputs.settings import SiteSettings
from jcm_report.inputs.strays import SITE_FILE, warn_of_stray_site_file
from jcm_report.inputs.translations import OwnTranslations, read_site_translations
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import validate
from jcm_report.parsing.text import quote

_SVG_TAG = re.compile(rb"<(?:\w+:)?svg\b")


class Logo(NamedTuple):
    media_type: str
    content: bytes


@dataclass(kw_only=True)
class Site:
    settings: SiteSettings = field(default_factory=SiteSettings)
    theme_files: dict[str, bytes] = field(default_factory=dict)  # by their path within the theme
    logo: Logo | None = None
    introduction: Prose | None = None
    translations: OwnTranslations = field(default_factory=lambda: OwnTranslations(languages=[]))


def _read_theme(content: Folder, settings: SiteSettings) -> dict[str, bytes]:
    directory = (settings.theme or "").replace("\\", "/").strip("/")
    if not directory or (directory == "default" and not content.exists(directory)):
        return {}
    if not content.path(directory).is_dir():
        cure = "Name a folder within the content folder, or remove the line."
        raise Refusal("missing-file", settings.at("theme"), f"There is no theme folder {quote(directory)}. {cure}")
    files = [file for file in content.walk(directory) if not file.endswith("/")]
    return {file.removeprefix(f"{directory}/"): content.read(file, limits.IMAGE_BYTES) for file in files}


def _svg_logo(data: bytes, settings: SiteSettings) -> Logo:
    """Pages, PDFs, archives and shared pages all get this cleaned copy."""
    from jcm_report.inputs.svg import NotSvg, clean_svg

    try:
        return Logo("image/svg+xml", clean_svg(data).content)
    except NotSvg as problem:
        cause = f"The logo {quote(settings.logo)} cannot be read as SVG: {problem}"
        raise Refusal("bad-value", settings.at("logo"), f"{cause}. Export it again, as plain SVG or PNG.") from None


def _read_logo(content: Folder, settings: SiteSettings) -> Logo | None:
    if settings.logo is None:
        return None
    data = content.read(settings.logo, limits.IMAGE_BYTES) if content.exists(settings.logo) else b""
    if media_type := image_type(data):
        return Logo(media_type, data)
    if _SVG_TAG.search(data.replace(b"\0", b"")):  # UTF-16 has a zero beside each letter
        return _svg_logo(data, settings)
    cause = f"The logo {quote(settings.logo)} is not a PNG, JPEG or SVG file in the content folder"
    if data:
        cause += f", or has more than {limits.IMAGE_PIXELS:,} pixels"
    raise Refusal("bad-value", settings.at("logo"), f"{cause}. Check its name.")


def load_site(content: Folder | None, findings: Findings) -> Site:
    site = Site()
    if content is None:
        return site
    with findings.catching():
        if content.exists(SITE_FILE):
            document = read_settings(content, SITE_FILE, findings)
            site.settings = validate(SiteSettings, document, findings) or site.settings
        else:
            warn_of_stray_site_file(content, findings)
    with findings.catching():
        site.theme_files = _read_theme(content, site.settings)
    with findings.catching():
        site.logo = _read_logo(content, site.settings)
    attachments = Attachments(content, directory="", findings=findings, closed=("projects/",))
    site.introduction = read_prose("index.md", attachments, findings, links=False)
    site.translations = read_site_translations(content, site.settings.languages, findings)
    return site
