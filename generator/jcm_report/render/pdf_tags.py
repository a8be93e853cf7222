"""Mends what WeasyPrint's tags lack for PDF/UA-1 (ISO 14289-1), on which screen readers rely."""

import re
from typing import Any

_HEADING = re.compile(r"/H(?P<level>[1-6])")


def drop_repeated_links(document: Any) -> None:
    """A subscript within a link would get a second annotation, with no Link tag of its own (section 7.18.5)."""
    for page in document.pages:
        page.links = [(kind, target, area, box) for kind, target, area, box in page.links if box.element_tag == "a"]


def mend_tags(pdf: Any) -> None:
    elements = [each for each in pdf.objects if isinstance(each, dict) and each.get("Type") == "/StructElem"]
    _untag_decorations(elements)
    _close_up_headings(elements)


def _untag_decorations(elements: list[Any]) -> None:
    """A picture with no description, such as the bar beside a number, is no figure (section 7.3)."""
    for element in elements:
        if element["S"] == "/Figure" and "Alt" not in element:
            element["S"] = "/NonStruct"
            del element["A"]


def _close_up_headings(elements: list[Any]) -> None:
    """No level may be skipped on the way down (section 7.4.2), though users' Markdown may skip one."""
    open_levels: list[int] = []  # as written, of the headings that this one stands under
    for element in elements:
        heading = _HEADING.fullmatch(element["S"])
        if heading:
            level = int(heading["level"])
            open_levels = [above for above in open_levels if above < level]
            open_levels.append(level)
            element["S"] = f"/H{len(open_levels)}"
