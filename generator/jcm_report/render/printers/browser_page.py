"""A printout as one file for a browser: it holds its styles and fonts, and can reach nothing else."""

import base64
import re
from html import escape, unescape

from jcm_report.render.fonts import fonts_for, printable
from jcm_report.render.printers.printout import Printout

TITLE_MARK = "jcm-report:"  # opens the title, by which our page is told from a browser's own notice

# It stands before all that a theme writes, and nothing later can loosen it.
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; base-uri 'none'"
# The policy does not stop these from leading to another address, or from connecting to one in advance.
_UNGOVERNED_TAG = re.compile(r"<(?:meta|link|iframe|frame)(?![\w-])[^>]*>?", re.IGNORECASE)

# Where a browser's habits differ from WeasyPrint's.
_BROWSER_STYLES = """
html { print-color-adjust: exact; -webkit-print-color-adjust: exact; text-rendering: geometricPrecision; }
"""

_STRING_SET = re.compile(
    r"(?:^|(?<=[}/]))\s*(?P<selector>\.?[\w-]+)\s*\{[^{}]*?string-set:\s*(?P<name>[\w-]+)\s+content\((?:text)?\)"
)
_STRING_USE = re.compile(r"(?<![\w-])string\(\s*(?P<name>[\w-]+)[^)]*\)")
_TITLE = re.compile(r"<title>(?P<text>[^<]*)</title>")
_HEADING = re.compile(r"<h[1-6](?:\s[^>]*)?>(?P<content>.*?)</h[1-6]>", re.DOTALL)
_TAG = re.compile(r"<[^>]*>")
_WHITE_SPACE = re.compile(r"[ \t\r\n\f]+")
_NOT_PLAIN = re.compile(r"[^A-Za-z0-9]")


def page_for_browser(printout: Printout) -> bytes:
    html = _UNGOVERNED_TAG.sub("<!---->", printable(printout.html))
    css = _with_running_heads(printout.css, html)
    css = _with_fonts(css, text=unescape(html) + printout.css).replace("</", r"<\/")
    head = f'<!doctype html><meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
    title = escape(f"{TITLE_MARK} {_title(html)}")
    # A byte order mark outranks any encoding that the page names.
    return f"{head}<title>{title}</title><style>{_BROWSER_STYLES}{css}</style>{html}".encode("utf-8-sig")


def headings_of(printout: Printout) -> list[str]:
    return [printable(_text_of(heading["content"])) for heading in _HEADING.finditer(printout.html)]


def _title(html: str) -> str:
    title = _TITLE.search(html)
    return unescape(title["text"]) if title else ""


def _with_running_heads(css: str, html: str) -> str:
    """A browser has no `string-set`, so each `string(name)` becomes the text that it stands for."""
    texts = {rule["name"]: _only_text(rule["selector"], html) for rule in _STRING_SET.finditer(css)}
    return _STRING_USE.sub(lambda use: _css_string(texts.get(use["name"], "")), css)


def _only_text(selector: str, html: str) -> str:
    """Of the one element with this class or tag. Several would differ from page to page, so they give none."""
    name = re.escape(selector.removeprefix("."))
    if selector.startswith("."):
        opening = rf'<(?P<tag>\w+)\s[^<>]*?class="(?:[^"]*\s)?{name}(?:\s[^"]*)?"[^>]*>'
    else:
        opening = rf"<(?P<tag>{name})(?:\s[^>]*)?>"
    elements = list(re.finditer(rf"{opening}(?P<content>.*?)</(?P=tag)>", html, re.DOTALL))
    return _text_of(elements[0]["content"]) if len(elements) == 1 else ""


def _text_of(markup: str) -> str:
    text = unescape(_TAG.sub("", markup))
    return _WHITE_SPACE.sub(" ", text).strip(" ")


def _css_string(text: str) -> str:
    """All but letters and digits are escaped, so no text can end the string or the style sheet."""
    escaped = _NOT_PLAIN.sub(lambda found: f"\\{ord(found[0]):06x}", text)
    return f'"{escaped}"'


def _with_fonts(css: str, *, text: str) -> str:
    """The Japanese font is cut down to the text. Whole, it makes a PDF give 見 as the radical that looks like it."""
    for name, data in fonts_for(text).items():
        css = css.replace(f'url("fonts/{name}")', f'url("data:font/sfnt;base64,{base64.b64encode(data).decode()}")')
    return css
