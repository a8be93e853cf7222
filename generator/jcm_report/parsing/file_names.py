"""File names as Linux, Windows and macOS each see them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

NOT_ON_WINDOWS = r'\\:*?"<>|\x00-\x1f'  # for a character class
NAME_BYTES = 255  # the most that file systems allow for one name

_FORBIDDEN = re.compile(f"[{NOT_ON_WINDOWS}]")
_DEVICE = re.compile(r"(?i)(CON|CONIN\$|CONOUT\$|PRN|AUX|NUL|(COM|LPT)[1-9¹²³]) *(?=\.|$)")
_SURROGATES = re.compile("[\ud800-\udfff]")  # how Python hands over the bytes of a name that are no text
_DESKTOP_FILES = ("thumbs.db", "ehthumbs.db", "desktop.ini", "__macosx", "icon\r")


def is_litter(name: str) -> bool:
    """Lock files and the like, which programs leave beside the real ones."""
    return name.startswith((".", "~$")) or name.lower() in _DESKTOP_FILES


def is_text(name: str) -> bool:
    if name.isprintable():
        return True
    return min(name) >= " " and not _SURROGATES.search(name)


def composed(name: str) -> str:
    """A Mac may write が as か and a mark. This is the form that has it as one character."""
    return unicodedata.normalize("NFC", name)


def caseless(name: str) -> str:
    """The same for all names that Windows or macOS takes for one."""
    return composed(unicodedata.normalize("NFD", name).casefold())


def groups_of_twins(names: Iterable[str]) -> list[list[str]]:
    """Twins differ only in letter case or Unicode form, so that only Linux keeps them apart."""
    alike = defaultdict(list)
    for name in sorted(names):
        alike[caseless(name)].append(name)
    return [group for group in alike.values() if len(group) > 1]


def is_device(name: str) -> bool:
    """Windows keeps CON, AUX and some more for devices, whatever their ending."""
    return _DEVICE.match(name) is not None


def windows_objection(name: str) -> str | None:
    """Why Windows has no room for this name, to follow "since"."""
    if forbidden := _FORBIDDEN.search(name):
        return f"it holds {forbidden[0]!r}"
    if name.endswith((".", " ")):
        return "it ends in a full stop or a space"
    if device := _DEVICE.match(name):
        return f"{device[1].upper()} is the name of a device there"
    return None


def portable(name: str) -> str:
    """The name, or else the nearest that every system allows."""
    allowed = _FORBIDDEN.sub("_", _SURROGATES.sub("_", composed(name))).rstrip(". ") or "_"
    return f"_{allowed}" if is_device(allowed) else allowed
