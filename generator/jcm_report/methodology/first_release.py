"""The bundled files as the first release had them, for own methodologies that today's would break or alter.

A user's file is laid over what it includes key by key, so it rests on every name there.
"""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from jcm_report.methodology.expression import Name, parse_formula, walk
from jcm_report.parsing.text import fold_key
from jcm_report.parsing.yaml_file import Map

_FOLDER = Path(__file__).parent / "bundled" / "first"
_GROUPS_OF_A_TABLE = ("inputs", "monitored", "rules", "checks")
_GROUPS_OF_A_FILE = ("constants", "lookups", "totals")
_FORMULA_KEYS = ("formula", "otherwise")
_KEYS_THAT_DECIDE_A_VALUE = (*_FORMULA_KEYS, "type", "optional")
_KEYS_OF_A_DEFINITION = ("about", "message")  # a quantity needs the one, and a check the other


class _EntryKey(NamedTuple):
    table: str | None
    name: str


@cache
def first_files() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in sorted(_FOLDER.glob("*.yaml"))}


def _blocks(parent: Map, key: str) -> Iterator[tuple[str, Map]]:
    """Those under one key, by name. The document has not been validated yet."""
    for written, group in parent.items():
        if fold_key(written) == key and isinstance(group, Map):
            yield from ((name, block) for name, block in group.items() if isinstance(block, Map))


def _entries(document: Map) -> dict[_EntryKey, Map]:
    """Its quantities and checks."""
    entries = {}
    for group in _GROUPS_OF_A_FILE:
        entries.update({_EntryKey(None, name): block for name, block in _blocks(document, group)})
    for table_name, table in _blocks(document, "tables"):
        for group in _GROUPS_OF_A_TABLE:
            entries.update({_EntryKey(table_name, name): block for name, block in _blocks(table, group)})
    return entries


def _sets_any(block: Map, keys: tuple[str, ...]) -> bool:
    return any(fold_key(key) in keys for key in block)


class LaterAdditions:
    """How one bundled file differs from the first release's, as far as a user's file could notice."""

    def __init__(self, *, first: Map, today: Map) -> None:
        self._first = _entries(first)
        self._today = _entries(today)

    def alter(self, own: Map) -> bool:
        """Whether the user's file would mean something else on today's, even where it still loads."""
        entries = _entries(own)
        new_names = {key.name for key in self._new()}
        operands = self._operands_of_reworked_formulas(entries)
        for key, block in entries.items():
            if key.name in new_names and _sets_any(block, _KEYS_OF_A_DEFINITION):
                return True
            if key.name in operands and _sets_any(block, _KEYS_THAT_DECIDE_A_VALUE):
                return True
            if self._leaves_range_in_another_unit(key, block):
                return True
        return False

    def _new(self) -> list[_EntryKey]:
        defined = [key for key, block in self._today.items() if _sets_any(block, _KEYS_OF_A_DEFINITION)]
        return [key for key in defined if key not in self._first]

    def _operands_of_reworked_formulas(self, own: dict[_EntryKey, Map]) -> set[str]:
        """A formula was reworked for the file's own meaning of its names. One that the user replaces does not count."""
        names: set[str] = set()
        for key, first in self._first.items():
            for formula_key in _FORMULA_KEYS:
                formula = self._today.get(key, Map()).get(formula_key)
                if formula and formula != first.get(formula_key) and formula_key not in own.get(key, ()):
                    names.update(node.name for node in walk(parse_formula(formula)) if isinstance(node, Name))
        return names

    def _leaves_range_in_another_unit(self, key: _EntryKey, block: Map) -> bool:
        today = self._today.get(key, Map())
        if "usual" not in today or "usual" in block or "unit" not in block:
            return False
        return bool(block["unit"] != today.get("unit"))
