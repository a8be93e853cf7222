"""Takes out of an SVG's CSS whatever would load something from elsewhere."""

import re
from typing import Any

import tinycss2
from tinycss2.ast import IdentToken

_WITHIN_THE_FILE = re.compile(
    r"#|data:(?:image/(?:png|jpeg|gif|webp)|font/[\w-]+|application/(?:[\w-]*font[\w-]*|octet-stream)|)[;,]",
    re.IGNORECASE,
)
_LOADING_FUNCTIONS = {"src", "image", "image-set", "-webkit-image-set", "expression"}

Token = Any  # tinycss2 has no types


def _loads_from_elsewhere(token: Token) -> bool:
    if token.type == "url":
        return not _WITHIN_THE_FILE.match(token.value)
    if token.type == "error":
        return bool(token.kind == "bad-url")
    if token.type != "function":
        return False
    if token.lower_name == "url":
        addresses = [argument.value for argument in token.arguments if argument.type == "string"]
        return not (addresses and _WITHIN_THE_FILE.match(addresses[0]))
    return token.lower_name in _LOADING_FUNCTIONS


def _without_imports(tokens: list[Token]) -> list[Token]:
    kept = []
    in_import = False
    for token in tokens:
        if token.type == "at-keyword" and token.lower_value == "import":
            in_import = True
        if not in_import:
            kept.append(token)
        elif token == ";":
            in_import = False
    return kept


def _clean(tokens: list[Token]) -> bool:
    """Alters the list, and those within it. Gives whether there was anything to alter."""
    kept = _without_imports(tokens)
    altered = len(kept) < len(tokens)
    tokens[:] = kept
    for position, token in enumerate(tokens):
        if _loads_from_elsewhere(token):
            tokens[position] = IdentToken(token.source_line, token.source_column, "none")
            altered = True
        elif token.type == "function":
            altered |= _clean(token.arguments)
        elif token.type.endswith(" block"):
            altered |= _clean(token.content)
    return altered


def self_contained(css: str) -> str:
    """For a style sheet or an attribute's value. What needs no cleaning stays as it is written."""
    if "(" not in css and "@" not in css:
        return css
    tokens = tinycss2.parse_component_value_list(css)
    return str(tinycss2.serialize(tokens)) if _clean(tokens) else css
