"""Imports WeasyPrint, without the parts of that which are slow and of no use here."""

import contextlib
import ctypes.util
import io
import logging
import sys
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

_SUBSETTER = "fontTools.subset"  # for want of HarfBuzz's own
_INSTANCER = "fontTools.varLib.instancer"  # for variable fonts


@contextlib.contextmanager
def _no_search_for_libraries() -> Iterator[None]:
    """On Linux each search starts other programs, and can only find a name that WeasyPrint tries next in any case."""
    search = ctypes.util.find_library
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search


@cache
def load_weasyprint() -> Any:
    """None where Pango cannot be loaded."""
    unheard = io.StringIO()
    try:
        with _no_search_for_libraries(), contextlib.redirect_stdout(unheard), contextlib.redirect_stderr(unheard):
            import weasyprint
    except (OSError, ImportError, AttributeError):  # the last from another program's Pango, which lacks a function
        return None
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    return weasyprint


class _StandIn(ModuleType):
    """For a module of functions and classes, which is imported when one of them is first called."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return lambda *arguments, **named: getattr(import_module(self.__name__), name)(*arguments, **named)


@contextlib.contextmanager
def putting_off_font_tools() -> Iterator[None]:
    """These two take a quarter of the time of importing WeasyPrint, and are seldom needed."""
    unloaded = [name for name in (_SUBSETTER, _INSTANCER) if name not in sys.modules]
    sys.modules.update({name: _StandIn(name) for name in unloaded})
    try:
        yield
    finally:
        for name in unloaded:
            del sys.modules[name]
