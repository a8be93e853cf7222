"""What can make a small Markdown file vast or slow: its tables, its links, its nesting and endless paragraphs."""

import re
from xml.etree.ElementTree import Element

from jcm_report.parsing import limits

_BLANK_LINE = re.compile(r"\n[ \t]*\n")
_UNDER_A_HEADER = re.compile(r"[-:| \t>]+")  # |---|--:|
_INLINE_SIGNS = "[*_`"
_NESTING_TAGS = ("ul", "ol", "li", "blockquote")


class MarkdownLimitError(Exception):
    """Its text names the limit and the cure."""


def too_deep() -> MarkdownLimitError:
    return MarkdownLimitError(
        f"Quotations may nest {limits.MARKDOWN_DEPTH} deep, and lists half as deep. Flatten them."
    )


def check_tables(text: str) -> None:
    """Before it is converted, since every row is filled up to its header's width."""
    cells = 0
    for block in _BLANK_LINE.split("\n".join(text.splitlines())):
        lines = block.split("\n")
        widths = [line.strip("|> \t").count("|") + 1 for line in lines if _UNDER_A_HEADER.fullmatch(line)]
        cells += max(widths, default=0) * len(lines)
    if cells > limits.MARKDOWN_CELLS:
        cause = f"The tables of a Markdown file may have {limits.MARKDOWN_CELLS:,} cells, blank ones included"
        raise MarkdownLimitError(f"{cause}. Put a large table in evidence/, and link to it.")


def check_paragraphs(root: Element) -> None:
    """Before their links and emphasis are read, since the end of each is sought through the whole paragraph."""
    searched = 0
    for element in root.iter():
        if element.tag != "code":
            text = (element.text or "") + (element.tail or "")
            searched += len(text) * sum(map(text.count, _INLINE_SIGNS))
    if searched > limits.MARKDOWN_SEARCH:
        counted = f"The length of each paragraph, times its number of the signs {' '.join(_INLINE_SIGNS)},"
        cause = f"{counted} may add up to {limits.MARKDOWN_SEARCH:,}"
        raise MarkdownLimitError(f"{cause}. Break up the longest with blank lines.")


def check_tree(root: Element) -> None:
    """Before it is written out, while a link's address is still held once."""
    link_characters = 0
    pending = [(root, 0)]
    while pending:
        element, depth = pending.pop()
        if element.tag in _NESTING_TAGS:
            depth += 1
        if depth > limits.MARKDOWN_DEPTH:
            raise too_deep()
        link_characters += sum(len(value) for value in element.attrib.values())
        pending.extend((child, depth) for child in element)
    if link_characters > limits.MARKDOWN_LINK_CHARACTERS:
        cause = f"The links of a Markdown file may come to {limits.MARKDOWN_LINK_CHARACTERS:,} characters"
        raise MarkdownLimitError(f"{cause}, counted each time they are used. Use a long address only once.")
