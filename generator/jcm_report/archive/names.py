"""The names under which users' files are archived and published, and the names that are litter or unsafe."""

import re

from jcm_report.parsing.folder import sha256

PAYLOAD = "data/"
METHODOLOGY = "methodology/"  # within the payload

# A browser would run a web page or an SVG file in the site's name, so only these keep their ending.
_INERT_ENDINGS = {
    *("csv", "tsv", "txt", "md", "yaml", "yml", "json"),
    *("xlsx", "xls", "ods", "pdf", "docx", "doc", "pptx", "zip", "eml", "msg"),
    *("png", "jpg", "jpeg", "gif", "webp", "tif", "tiff"),
}
_NOT_ON_WINDOWS = re.compile(r'[%\\:*?"<>|]|[ .](?=/|$)')  # and %, which a manifest would have to escape
_LITTER = re.compile(r"(?i)\.DS_Store|\._.+|Thumbs\.db|desktop\.ini|~\$.+|\.~lock\..+#")
_MAC_FOLDER = "__MACOSX"

_NAME_BYTES = 255  # the most that file systems allow for one name
_KEPT_BYTES = 200  # of a longer name, which leaves room for its mark and ending
_ENDING_LETTERS = 10
_PATH_LETTERS = 2000


def _mark(name: str) -> str:
    """Keeps names apart that have been altered into the same one."""
    return sha256(name.encode())[:8]


def _shortened(name: str) -> str:
    if len(name.encode()) <= _NAME_BYTES:
        return name
    opening = name.encode()[:_KEPT_BYTES].decode(errors="ignore")
    ending = name.rpartition(".")[2][-_ENDING_LETTERS:]
    return f"{opening}.{_mark(name)}.{ending}"


def writable_path(path: str) -> str:
    """The path, altered only if a file system would refuse it."""
    return "/".join(_shortened(name.replace(":", "_")) for name in path.split("/"))


def stored_name(file: str) -> str:
    """Where a project's file lies in an archive's payload, and in the project's part of a site."""
    name = _NOT_ON_WINDOWS.sub("_", file)
    if name != file:
        stem, dot, ending = name.rpartition(".")
        name = f"{stem}{dot}{_mark(file)}.{ending}"
    if name.rpartition(".")[2].lower() not in _INERT_ENDINGS:
        name += ".download"
    return f"files/{writable_path(name)}"


def is_safe_path(path: str) -> bool:
    """Whether a path stays inside the folder that it is unpacked to, on every system."""
    if path.startswith(PAYLOAD + METHODOLOGY):  # the first edition sealed these names with their colons
        path = path.replace(":", "_")
    if re.search(r"[\\:\x00-\x1f]", path) or len(path) >= _PATH_LETTERS:
        return False
    return {"", ".", ".."}.isdisjoint(path.split("/"))


def is_desktop_litter(path: str) -> bool:
    """What macOS, Windows and office programs leave in a folder that someone has looked into."""
    names = path.split("/")
    return names[0] == _MAC_FOLDER or _LITTER.fullmatch(names[-1]) is not None
