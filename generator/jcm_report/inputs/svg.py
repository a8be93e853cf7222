"""Writes an SVG image anew from the parts that only draw, so that it runs nothing and loads nothing."""

import base64
import codecs
import re
from contextlib import suppress
from typing import NamedTuple
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from jcm_report.inputs.images import image_type
from jcm_report.inputs.svg_styles import self_contained
from jcm_report.parsing import limits

_SVG = "http://www.w3.org/2000/svg"
_XLINK = "http://www.w3.org/1999/xlink"
_XML = "http://www.w3.org/XML/1998/namespace"
_XHTML = "http://www.w3.org/1999/xhtml"

_ANIMATIONS = {"animate", "animateMotion", "animateTransform", "set"}
_ELEMENTS = {
    *("svg", "g", "a", "defs", "symbol", "use", "switch", "view", "title", "desc", "style", "image"),
    *("path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "text", "tspan", "textPath"),
    *("linearGradient", "radialGradient", "stop", "pattern", "clipPath", "mask", "marker", "filter"),
    *("feBlend", "feColorMatrix", "feComponentTransfer", "feComposite", "feConvolveMatrix", "feDiffuseLighting"),
    *("feDisplacementMap", "feDistantLight", "feDropShadow", "feFlood", "feFuncA", "feFuncB", "feFuncG", "feFuncR"),
    *("feGaussianBlur", "feImage", "feMerge", "feMergeNode", "feMorphology", "feOffset", "fePointLight"),
    *("feSpecularLighting", "feSpotLight", "feTile", "feTurbulence", "mpath", *_ANIMATIONS),
}
_PREFIXED_ATTRIBUTES = {f"{_XLINK} href": "xlink:href", f"{_XML} space": "xml:space", f"{_XML} lang": "xml:lang"}
_MAY_BE_ANIMATED = re.compile(r"(?!on|href$)[a-z][a-z\d-]*", re.IGNORECASE)
_RUNNING_ADDRESS = re.compile(r"javascript:|data:", re.IGNORECASE)
_EMBEDDED = re.compile(r"data:[^,]*;base64,(?P<data>.*)", re.DOTALL)
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?P<name>[\w.-]+)""")
_REFERENCE = re.compile(r"&(?!#|amp;|lt;|gt;|quot;|apos;)")  # to an entity of the file's own
_DEEPEST = 200  # elements within one another


class CleanSvg(NamedTuple):
    content: bytes
    held_script: bool  # or something else that could run one


class NotSvg(ValueError):
    """Its text says what is wrong with the file."""


def _text_of(data: bytes) -> str:
    """expat itself knows no Japanese or Thai encoding."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    if data.startswith(b"<\0"):
        return data.decode("utf-16-le")
    if data.startswith(b"\0<"):
        return data.decode("utf-16-be")
    declared = _DECLARED_ENCODING.match(data)
    name = declared["name"].decode().lower() if declared else "utf-8-sig"
    as_browsers_read = {"shift_jis": "cp932", "windows-874": "cp874", "utf-16": "utf-8"}
    return data.decode(as_browsers_read.get(name, name))


class _Rewriter:
    def __init__(self, text: str, *, is_embedded: bool) -> None:
        self._text = text.lstrip()
        self._is_embedded = is_embedded
        self._references = len(_REFERENCE.findall(text))
        self._written: list[str] = []
        self._open: list[str | None] = []  # the elements around this point, with None for those left out
        self._style_sheet: list[str] = []
        self._held_script = False

    def rewrite(self) -> CleanSvg:
        parser = expat.ParserCreate(namespace_separator=" ")
        parser.specified_attributes = True
        parser.EntityDeclHandler = self._check_entity
        parser.AttlistDeclHandler = self._note_hidden_markup
        parser.ProcessingInstructionHandler = self._note_instruction
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = self._characters
        parser.EndElementHandler = self._end
        parser.Parse(self._text, True)
        return CleanSvg(content="".join(self._written).encode(), held_script=self._held_script)

    def _check_entity(self, name: str, is_parameter: bool, value: str | None, *source: str | None) -> None:
        """Illustrator names its namespaces and styles by entities, so plain ones are filled in. No file is read."""
        if value and (_REFERENCE.search(value) or len(value) * self._references > limits.IMAGE_BYTES):
            raise NotSvg(f"its entities nest, or fill in more than {limits.IMAGE_BYTES // limits.MIB} MiB of text")

    def _note_hidden_markup(self, element: str, attribute: str, *definition: object) -> None:
        """A DOCTYPE can give elements attributes that they do not show."""
        self._held_script |= not attribute.startswith("xmlns")

    def _note_instruction(self, target: str, data: str) -> None:
        self._held_script |= target == "xml-stylesheet"

    def _is_kept(self, namespace: str, tag: str, attributes: dict[str, str]) -> bool:
        if self._open and self._open[-1] in (None, "style"):
            return False
        if tag in _ANIMATIONS and not _MAY_BE_ANIMATED.fullmatch(attributes.get("attributeName", "transform")):
            self._held_script = True
            return False
        return namespace in (_SVG, "") and tag in _ELEMENTS

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        namespace, _, tag = name.rpartition(" ")
        if not self._open and (tag != "svg" or namespace not in (_SVG, "")):
            raise NotSvg("it is another kind of XML")
        if len(self._open) > _DEEPEST:
            raise NotSvg("its elements nest too deeply")
        self._held_script |= tag == "script" or namespace == _XHTML
        cleaned = self._cleaned_attributes(tag, attributes)
        if not self._is_kept(namespace, tag, attributes):
            self._open.append(None)
            return
        if not self._open:
            cleaned = {"xmlns": _SVG, "xmlns:xlink": _XLINK} | cleaned
        listed = "".join(f" {key}={quoteattr(value)}" for key, value in cleaned.items())
        self._written.append(f"<{tag}{listed}>")
        self._open.append(tag)

    def _cleaned_attributes(self, tag: str, attributes: dict[str, str]) -> dict[str, str]:
        cleaned = {}
        for full_name, value in attributes.items():
            name = _PREFIXED_ATTRIBUTES.get(full_name, full_name)
            if " " in name:  # in an editor's own namespace
                continue
            if name.lower().startswith("on"):
                self._held_script = True
            elif name.lower() not in ("href", "xlink:href"):
                cleaned[name] = self_contained(value)
            elif address := self._cleaned_address(tag, value.strip()):
                cleaned[name] = address
        return cleaned

    def _cleaned_address(self, tag: str, address: str) -> str | None:
        if address.startswith("#"):
            return address
        if tag in ("image", "feImage"):
            return self._embedded_image(address)
        self._held_script |= _RUNNING_ADDRESS.match("".join(address.split())) is not None
        return None

    def _embedded_image(self, address: str) -> str | None:
        """It is judged by its bytes, since editors give it all sorts of types."""
        embedded = _EMBEDDED.fullmatch(address)
        if embedded is None:
            return None
        with suppress(ValueError):
            data = base64.b64decode(embedded["data"])
            if media_type := image_type(data):
                return f"data:{media_type};base64,{base64.b64encode(data).decode()}"
            if not self._is_embedded:
                inner = clean_svg(data, is_embedded=True)
                return f"data:image/svg+xml;base64,{base64.b64encode(inner.content).decode()}"
        return None

    def _characters(self, text: str) -> None:
        if self._open[-1] == "style":
            self._style_sheet.append(text)  # which may come in pieces, and is judged whole
        elif self._open[-1]:
            self._written.append(escape(text))

    def _end(self, name: str) -> None:
        tag = self._open.pop()
        if tag == "style":
            self._written.append(escape(self_contained("".join(self._style_sheet))))
            self._style_sheet.clear()
        if tag:
            self._written.append(f"</{tag}>")


def clean_svg(data: bytes, *, is_embedded: bool = False) -> CleanSvg:
    try:
        return _Rewriter(_text_of(data), is_embedded=is_embedded).rewrite()
    except (UnicodeError, LookupError):
        raise NotSvg("its text is not in the encoding that it states") from None
    except expat.ExpatError as problem:
        raise NotSvg(f"its XML is faulty in line {problem.lineno} ({expat.ErrorString(problem.code)})") from None
    except RecursionError:
        raise NotSvg("its styles nest too deeply") from None
