"""Users' Markdown, cleaned. Images are built in, and links to project files are left for the page to aim."""

import re
from dataclasses import dataclass, field
from string import ascii_lowercase
from urllib.parse import quote as quote_url
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.attachments import Attachments
from jcm_report.inputs.images import PageImages
from jcm_report.inputs.markdown_limits import MarkdownLimitError, check_paragraphs, check_tables, check_tree, too_deep
from jcm_report.parsing import limits
from jcm_report.parsing.disk import DiskFailure
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.text import quote

FILE_LINK = "jcm-file:"
_BLOCK_TAGS = {"p", "br", "hr", "ul", "ol", "li", "blockquote", "pre"}
_HEADING_TAGS = {"h3", "h4", "h5", "h6"}
_TABLE_TAGS = {"table", "thead", "tbody", "tr", "th", "td"}
_INLINE_TAGS = {"code", "em", "strong", "a", "img"}
_TAGS = _BLOCK_TAGS | _HEADING_TAGS | _TABLE_TAGS | _INLINE_TAGS
_ATTRIBUTES = {"a": {"href"}, "img": {"src", "alt"}, "th": {"align"}, "td": {"align"}, "ol": {"start"}}
_PRODUCT = r"(?<=[A-Za-z0-9)])(\*)(?=[A-Za-z0-9(])"  # EG*EF is arithmetic, not the start of italics
_PRODUCT_PRIORITY = 75  # among Python-Markdown's inline patterns: just ahead of those for emphasis
_BEFORE_INLINE_PATTERNS = 25  # priorities among its tree processors
_AFTER_INLINE_PATTERNS = 15
_TOP_HEADING = 3  # the page has its own h1 and h2
_LOWEST_HEADING = 6
_WEB_OR_MAIL = re.compile(r"(?i)https?://|mailto:")
_IMAGE_OF_A_FILE = re.compile(f'(?P<before><img(?: alt="[^"]*")?) src="{FILE_LINK}(?P<file>[^"]*)"')
_IMAGE_WITHOUT_SOURCE = re.compile(r'<img(?: alt="(?P<alt>[^"<>]*)")?>')
# `_Targets` decides what stays. A scheme that is not listed here would be dropped with no warning.
_DRIVE_LETTERS = set(ascii_lowercase)
_SCHEMES = {"http", "https", "mailto", "data", "file", "ftp", FILE_LINK.removesuffix(":")} | _DRIVE_LETTERS


@dataclass(frozen=True)
class Prose:
    file: str
    html: str


def _with_headings_lowered(html: str) -> str:
    """The levels that are used run on from `_TOP_HEADING`, with none skipped."""
    levels = sorted(set(re.findall(r"<h([1-6])>", html)))

    def lowered(tag: re.Match[str]) -> str:
        level = min(_TOP_HEADING + levels.index(tag["level"]), _LOWEST_HEADING)
        return f"<{tag['slash']}h{level}>"

    return re.sub(r"<(?P<slash>/?)h(?P<level>[1-6])>", lowered, html)


def _to_html(text: str) -> str:
    import markdown
    from markdown.inlinepatterns import SimpleTextInlineProcessor
    from markdown.treeprocessors import Treeprocessor

    class ParagraphsCheck(Treeprocessor):
        def run(self, root: Element) -> None:
            check_paragraphs(root)

    class TreeCheck(Treeprocessor):
        def run(self, root: Element) -> None:
            check_tree(root)

    check_tables(text)
    converter = markdown.Markdown(
        extensions=["tables", "fenced_code", "sane_lists"],
        extension_configs={"tables": {"use_align_attribute": True}},
    )
    converter.preprocessors.deregister("html_block")  # tags that a user types stay text
    converter.inlinePatterns.deregister("html")
    converter.inlinePatterns.register(SimpleTextInlineProcessor(_PRODUCT), "product", _PRODUCT_PRIORITY)
    converter.treeprocessors.register(ParagraphsCheck(), "paragraphs", _BEFORE_INLINE_PATTERNS)
    converter.treeprocessors.register(TreeCheck(), "tree", _AFTER_INLINE_PATTERNS)
    try:
        html = converter.convert(text)
    except RecursionError:
        raise too_deep() from None
    return _with_headings_lowered(html)


@dataclass(frozen=True, kw_only=True)
class _Targets:
    """Decides where the links and images of one Markdown file lead."""

    file: str
    text: str
    attachments: Attachments
    findings: Findings
    can_link_to_files: bool
    images: PageImages
    places: dict[str, Place] = field(default_factory=dict)  # by target

    def aim(self, tag: str, attribute: str, value: str) -> str | None:
        """An attribute's value on the page, or None to drop it."""
        if attribute not in ("href", "src"):
            return value
        if tag == "a" and _WEB_OR_MAIL.match(value):
            return value
        place = self._place_of(value)
        try:
            if address := self._address_of_file(tag, value, place):
                return address
        except DiskFailure as failure:
            self.findings.add(failure.finding)
        except Refusal:
            pass  # told below, as for any other target that cannot be used
        self.findings.tell(
            "link-dropped",
            place,
            target=quote(value),
            mebibytes=limits.IMAGE_BYTES // limits.MIB,
            megapixels=limits.IMAGE_PIXELS // 1_000_000,
        )
        return None

    def _place_of(self, target: str) -> Place:
        if target not in self.places:
            position = self.text.find(target)
            line = None if position < 0 else self.text.count("\n", 0, position) + 1
            self.places[target] = Place(self.file, line)
        return self.places[target]

    def _address_of_file(self, tag: str, target: str, place: Place) -> str | None:
        if ":" in target:
            return None
        path, _, _ = target.partition("#")
        file = self.attachments.locate(unquote(path), place)
        if not file:
            return None
        if tag == "a":
            return FILE_LINK + quote_url(file) if self.can_link_to_files else None
        return FILE_LINK + quote_url(file) if self.images.count(file) else None


def _cleaned(html: str, targets: _Targets) -> str:
    import nh3

    html = nh3.clean(html, tags=_TAGS, attributes=_ATTRIBUTES, attribute_filter=targets.aim, url_schemes=_SCHEMES)
    addresses = targets.images.addresses()

    def built_in(source: re.Match[str]) -> str:
        address = addresses.get(unquote(source["file"]))
        return f'{source["before"]} src="{address}"' if address else source["before"]

    html = _IMAGE_OF_A_FILE.sub(built_in, html)
    return _IMAGE_WITHOUT_SOURCE.sub(lambda image: image["alt"] or "", html)


def read_prose(name: str, attachments: Attachments, findings: Findings, *, links: bool = True) -> Prose | None:
    """`links` says whether the page can link to files; a home page cannot."""
    file = f"{attachments.directory}/{name}".lstrip("/")
    if not attachments.folder.exists(file):
        return None
    with findings.catching():
        data = attachments.folder.read(file, limits.MARKDOWN_BYTES)
        text = decode(data, file, setting=None, findings=findings)
        attachments.keep(file)
        try:
            html = _to_html(text)
        except MarkdownLimitError as beyond:
            findings.error("too-much-to-show", Place(file), str(beyond))
            return None
        targets = _Targets(
            file=file,
            text="\n".join(text.splitlines()),
            attachments=attachments,
            findings=findings,
            can_link_to_files=links,
            images=PageImages(attachments.folder, Place(file), findings),
        )
        html = _cleaned(html, targets)
        if html.strip():
            return Prose(file, html)
    return None
