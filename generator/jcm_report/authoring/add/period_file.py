"""Writes a description into period.yaml. Every other character of that file stays as it is."""

import codecs
import json
import re

import yaml

from jcm_report.authoring.add.draft import Keys
from jcm_report.findings import Findings, Place, Refusal
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.text import fold, fold_key
from jcm_report.parsing.yaml_file import read_yaml

_BARE = re.compile(r"\w[\w ./-]*(?<! )")  # text that needs no quotes
_NULLS = ("null", "Null", "NULL")
_INDENT = 2


def _inline(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_inline(key)}: {_inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    text = "" if value is None else str(value)
    is_bare = _BARE.fullmatch(re.sub("[ั-๎]", "_", text)) and text not in _NULLS  # Thai marks are no \w
    return text if is_bare else json.dumps(text, ensure_ascii=False)


def description_lines(keys: Keys) -> list[str]:
    """As an item of a list."""
    lines = []
    for key, value in keys.items():
        if key == "columns":
            lines.append("columns:")
            lines += [f"  {_inline(name)}: {_inline(column or {})}" for name, column in value.items()]
        else:
            lines.append(f"{key}: {_inline(value)}")
    return [f"- {lines[0]}", *(f"  {line}" for line in lines[1:])]


def _block(keys: Keys, indent: int) -> str:
    return "".join(f"{' ' * indent}{line}\n" for line in description_lines(keys))


def _last_character(node: yaml.Node) -> int:
    """A block's own end lies past the comments that follow it."""
    if isinstance(node, yaml.CollectionNode) and not node.flow_style and node.value:
        last = node.value[-1]
        return _last_character(last[1] if isinstance(last, tuple) else last)
    return int(node.end_mark.index) - 1


def _line_start(text: str, index: int) -> int:
    return text.rfind("\n", 0, index) + 1


def _next_line(text: str, index: int) -> int:
    return text.index("\n", index) + 1


def _with_item(text: str, keys: Keys, in_place_of: int | None) -> str:
    """`text` ends in a line feed."""
    document = yaml.compose(text, yaml.BaseLoader)
    assert document is not None, "it has the period's dates"
    listed = [(key, value) for key, value in document.value if fold_key(key.value) == "readings"]
    if not listed:
        indent = document.start_mark.column
        return f"{text}\n{' ' * indent}readings:\n{_block(keys, indent + _INDENT)}"
    key, items = listed[0]
    if not items.value:  # blank, or []
        start = items.start_mark.index if isinstance(items, yaml.SequenceNode) else items.end_mark.index
        text = text[:start].rstrip(" ") + text[items.end_mark.index :]
        at = _next_line(text, key.end_mark.index)
        return text[:at] + _block(keys, key.start_mark.column + _INDENT) + text[at:]
    if not isinstance(items, yaml.SequenceNode):
        raise yaml.YAMLError
    item = items.value[-1 if in_place_of is None else in_place_of]
    if items.flow_style and in_place_of is None:
        return f"{text[: item.end_mark.index]}, {_inline(keys)}{text[item.end_mark.index :]}"
    if items.flow_style:
        return text[: item.start_mark.index] + _inline(keys) + text[item.end_mark.index :]
    end = _next_line(text, _last_character(item))
    if in_place_of is None:
        return text[:end] + _block(keys, items.start_mark.column) + text[end:]
    start = _line_start(text, text.rindex("-", 0, item.start_mark.index))
    comments = re.findall(r"(?m)(?:^|(?<=\s))#.*$", text[start:end])
    kept = "".join(f"{' ' * items.start_mark.column}{comment}\n" for comment in comments)
    return text[:start] + kept + _block(keys, items.start_mark.column) + text[end:]


def _but_columns(keys: Keys) -> dict[str, str]:
    return {key: _inline(value) for key, value in keys.items() if key != "columns"}


def _is_about_same_rows(earlier: Keys, keys: Keys) -> bool:
    is_same_table = fold(earlier["file"]) == fold(keys["file"]) and earlier.get("sheet") in (None, keys.get("sheet"))
    return is_same_table and earlier.get("where") == keys.get("where")


def placed_among(descriptions: list[Keys], keys: Keys) -> list[tuple[int | None, Keys]]:
    """The items to write for a new description, each with the position of the one that it replaces, if any.

    What was said of the same columns gives way. What was said of a file's other columns stays.
    """
    rivals = {at: earlier for at, earlier in enumerate(descriptions) if _is_about_same_rows(earlier, keys)}
    for at, earlier in rivals.items():
        columns = earlier.get("columns") or keys["columns"]
        others = {name: column for name, column in columns.items() if name not in keys["columns"]}
        if not others:
            return [(at, keys)]
        if len(others) < len(columns) and _but_columns(earlier) != _but_columns(keys):
            return [(at, earlier | {"columns": others}), (None, keys)]
        if len(others) < len(columns):
            return [(at, keys | {"columns": columns | keys["columns"]})]
    for at, earlier in rivals.items():
        if _but_columns(earlier) == _but_columns(keys):
            return [(at, keys | {"columns": earlier["columns"] | keys["columns"]})]
    return [(None, keys)]


def _encoded_like(text: str, before: bytes) -> bytes:
    if before.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return text.encode("utf-16")
    return text.encode("utf-8-sig" if before.startswith(codecs.BOM_UTF8) else "utf-8")


def _is_as_meant(before: bytes, after: bytes, keys: Keys, in_place_of: int | None) -> bool:
    old = {fold_key(key): value for key, value in read_yaml(before, "", Findings()).items()}
    new = {fold_key(key): value for key, value in read_yaml(after, "", Findings()).items()}
    items = list(old.get("readings") or [])
    item = read_yaml(f"item: {_inline(keys)}".encode(), "", Findings())["item"]
    if in_place_of is None:
        items.append(item)
    else:
        items[in_place_of] = item
    return new == old | {"readings": items}


def with_description(before: bytes, file: str, keys: Keys, *, in_place_of: int | None = None) -> bytes:
    """`in_place_of` is the position of an item of `readings:`, whose comments are kept."""
    text = decode(before, file, setting=None, findings=Findings())
    line_end = "\r\n" if "\r\n" in text else "\n"
    text = text.replace("\r\n", "\n")
    try:
        text = _with_item(text if text.endswith("\n") else f"{text}\n", keys, in_place_of)
        after = _encoded_like(text.replace("\n", line_end), before)
        if _is_as_meant(before, after, keys, in_place_of):
            return after
    except (yaml.YAMLError, Refusal):
        pass
    cause = "A description cannot be added to this file without changing the rest of it"
    cure = "Indent it with spaces, and open each item of `readings:` with a dash. Then run again."
    raise Refusal("bad-yaml", Place(file), f"{cause}. {cure}")
