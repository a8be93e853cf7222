"""Loads what a content folder holds beside its projects."""

from dataclasses import dataclass, field

from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.attachments import Attachments
from jcm_report.inputs.project import read_settings
from jcm_report.inputs.prose import Prose, image_address, read_prose
from jcm_report.inputs.settings import SiteSettings
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import validate
from jcm_report.parsing.text import quote


@dataclass
class Site:
    settings: SiteSettings = field(default_factory=SiteSettings)
    theme_files: dict[str, bytes] = field(default_factory=dict)  # by their path within the theme
    logo: tuple[str, bytes] | None = None  # its media type and content
    introduction: Prose | None = None


def _read_theme(content: Folder, settings: SiteSettings) -> dict[str, bytes]:
    directory = (settings.theme or "").replace("\\", "/").strip("/")
    if not directory or (directory == "default" and not content.exists(directory)):
        return {}
    if not content.path(directory).is_dir():
        cure = "Name a folder within the content folder, or remove the line."
        raise Refusal("missing-file", settings.at("theme"), f"There is no theme folder {quote(directory)}. {cure}")
    files = [file for file in content.walk(directory) if not file.endswith("/")]
    return {file.removeprefix(f"{directory}/"): content.read(file, limits.IMAGE_BYTES) for file in files}


def _read_logo(content: Folder, settings: SiteSettings) -> tuple[str, bytes] | None:
    if settings.logo is None:
        return None
    data = content.read(settings.logo, limits.IMAGE_BYTES) if content.exists(settings.logo) else b""
    if address := image_address(data):
        return address[len("data:") : address.index(";")], data
    if b"<svg" in data[:2000]:
        return "image/svg+xml", data
    cause = f"The logo {quote(settings.logo)} is not a PNG, JPEG or SVG file in the content folder"
    raise Refusal("bad-value", settings.at("logo"), f"{cause}. Check its name.")


def load_site(content: Folder | None, findings: Findings) -> Site:
    site = Site()
    if content is None:
        return site
    with findings.catching():
        if content.exists("site.yaml"):
            document = read_settings(content, "site.yaml", findings)
            site.settings = validate(SiteSettings, document, findings) or site.settings
    with findings.catching():
        site.theme_files = _read_theme(content, site.settings)
    with findings.catching():
        site.logo = _read_logo(content, site.settings)
    site.introduction = read_prose(
        "index.md", Attachments(content, "", findings, ("projects/",)), findings, links=False
    )
    return site
