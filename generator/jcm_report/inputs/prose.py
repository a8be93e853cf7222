"""Users' Markdown, cleaned. Images are built in, and links to project files are left for the page to aim."""

import base64
import io
import re
import warnings
from dataclasses import dataclass
from string import ascii_lowercase
from urllib.parse import quote as quote_url
from urllib.parse import unquote

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.attachments import Attachments
from jcm_report.parsing import limits
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.text import quote

FILE_LINK = "jcm-file:"
_TAGS = "p br hr h3 h4 h5 h6 ul ol li blockquote pre code em strong a img table thead tbody tr th td"
_ATTRIBUTES = {"a": {"href"}, "img": {"src", "alt"}, "th": {"align"}, "td": {"align"}, "ol": {"start"}}
_PRODUCT = r"(?<=[A-Za-z0-9)])(\*)(?=[A-Za-z0-9(])"  # EG*EF is arithmetic, not the start of italics


@dataclass(frozen=True)
class Prose:
    file: str
    html: str


def image_address(data: bytes) -> str | None:
    """A `data:` address for a PNG, JPEG, GIF or WebP image; None for anything else."""
    from PIL import Image

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")  # an image that unpacks to a huge size only warns
            with Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "WEBP")) as image:
                image.load()
                return f"data:{Image.MIME[image.format or '']};base64,{base64.b64encode(data).decode()}"
    except Exception:  # a damaged image can raise anything from within Pillow
        return None


def _to_html(text: str, place: Place) -> str:
    import markdown
    from markdown.inlinepatterns import SimpleTextInlineProcessor

    converter = markdown.Markdown(
        extensions=["tables", "fenced_code", "sane_lists"], extension_configs={"tables": {"use_align_attribute": True}}
    )
    converter.preprocessors.deregister("html_block")  # tags that a user types stay text
    converter.inlinePatterns.deregister("html")
    converter.inlinePatterns.register(SimpleTextInlineProcessor(_PRODUCT), "product", 75)
    try:
        html = converter.convert(text)
    except RecursionError:
        raise Refusal("too-large", place, "Lists or quotations nest too deeply here. Flatten them.") from None
    # The page has its own h1 and h2.
    levels = sorted(set(re.findall(r"<h([1-6])>", html)))
    return re.sub(r"<(/?)h([1-6])>", lambda tag: f"<{tag[1]}h{min(6, 3 + levels.index(tag[2]))}>", html)


def read_prose(name: str, attachments: Attachments, findings: Findings, links: bool = True) -> Prose | None:
    """`links` says whether the page can link to files; a home page cannot."""
    file = f"{attachments.directory}/{name}".lstrip("/")
    if not attachments.folder.exists(file):
        return None
    import nh3

    def aim(tag: str, attribute: str, value: str) -> str | None:
        if attribute not in ("href", "src"):
            return value
        if tag == "a" and re.match(r"(?i)https?://|mailto:", value):
            return value
        line = next((n for n, each in enumerate(text.splitlines(), 1) if value in each), None)
        try:
            found = None if ":" in value else attachments.locate(unquote(value.partition("#")[0]), Place(file, line))
            if found and tag == "a" and links:
                return FILE_LINK + quote_url(found)
            if (
                found
                and tag == "img"
                and (address := image_address(attachments.folder.read(found, limits.IMAGE_BYTES)))
            ):
                return address
        except Refusal:
            pass  # told below, as for any other target that cannot be used
        findings.tell("link-dropped", Place(file, line), target=quote(value))
        return None

    with findings.catching():
        text = decode(attachments.folder.read(file, limits.MARKDOWN_BYTES), file, None, findings)
        attachments.files.add(file)
        html = nh3.clean(
            _to_html(text, Place(file)),
            tags=set(_TAGS.split()),
            attributes=_ATTRIBUTES,
            attribute_filter=aim,
            # `aim` decides. A scheme that is not listed here would be dropped with no warning.
            url_schemes={"http", "https", "mailto", "data", "file", "ftp", *ascii_lowercase, FILE_LINK[:-1]},
        )
        html = re.sub(r'<img(?: alt="([^"<>]*)")?>', lambda image: image[1] or "", html)
        return Prose(file, html) if html.strip() else None
    return None
