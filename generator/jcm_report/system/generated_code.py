"""Keeps the code that Python writes for dataclasses, named tuples and quoted types, from one build to the next.

Python compiles it anew at every start, which takes a third of the time of importing this package.
"""

import collections
import dataclasses
import marshal
import typing
from types import CodeType
from typing import Any

from jcm_report.system.cache import Cache, lasting_key

_ENTRY = "generated-code"

_compiled: dict[tuple[str, str], CodeType] = {}  # by source and mode
_unsaved: list[str] = []  # the sources that this process had to compile


def _code_of(source: str | CodeType, mode: str) -> CodeType:
    if isinstance(source, CodeType):
        return source
    if (source, mode) not in _compiled:
        _compiled[source, mode] = compile(source, "<string>", mode, dont_inherit=True)
        _unsaved.append(source)
    return _compiled[source, mode]


def _compile(source: str, filename: str, mode: str, *others: Any, **named: Any) -> Any:
    return compile(source, filename, mode, *others, **named) if others or named else _code_of(source, mode)


def _exec(source: str | CodeType, *namespaces: Any, **named: Any) -> None:
    exec(_code_of(source, "exec"), *namespaces, **named)


def _eval(source: str | CodeType, *namespaces: Any, **named: Any) -> Any:
    return eval(_code_of(source, "eval"), *namespaces, **named)


def reuse_generated_code(cache: Cache) -> None:
    """For the rest of the process, so only for one of our own. A module finds its own names before the built-ins."""
    kept = cache.load(lasting_key(_ENTRY))
    if isinstance(kept, bytes):
        _compiled.update(marshal.loads(kept))
    vars(dataclasses)["exec"] = _exec
    vars(collections)["eval"] = _eval
    vars(typing)["compile"] = _compile


def keep_generated_code(cache: Cache) -> None:
    if _unsaved:
        cache.store(lasting_key(_ENTRY), marshal.dumps(_compiled))
        _unsaved.clear()
