"""The names under which users' files are archived and published, and the names that are litter or unsafe."""

import re

from jcm_report.parsing.file_names import NAME_BYTES, is_device
from jcm_report.parsing.folder import Folder, sha256
from jcm_report.parsing.listing import joined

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

_KEPT_BYTES = 200  # of a longer name, which leaves room for its mark and ending
_ENDING_LETTERS = 10
_PATH_LETTERS = 2000
# Explorer unpacks no path of over 260 characters, and the folder that it unpacks to needs some of those.
_STORED_LETTERS = 160
_KEPT_LETTERS = 65  # of a longer path's directory, and of its name


def _mark(name: str) -> str:
    """Keeps names apart that have been altered into the same one."""
    return sha256(name.encode())[:8]


def _shortened(name: str) -> str:
    if len(name.encode()) <= NAME_BYTES:
        return name
    opening = name.encode()[:_KEPT_BYTES].decode(errors="ignore")
    ending = name.rpartition(".")[2][-_ENDING_LETTERS:]
    return f"{opening}.{_mark(name)}.{ending}"


def writable_path(path: str) -> str:
    """The path, altered only if a file system would refuse it."""
    return "/".join(_shortened(name.replace(":", "_")) for name in path.split("/"))


def _marked(name: str, original: str) -> str:
    stem, dot, ending = name.rpartition(".")
    return f"{stem}{dot}{_mark(original)}.{ending}"


def _apart_from_twins(file: str, folder: Folder) -> str:
    """Each directory and file that is not the first of its twins gets a mark."""
    parts = file.split("/")
    names = []
    for depth, name in enumerate(parts, start=1):
        path = "/".join(parts[:depth])
        names.append(_marked(name, path) if path in folder.twins_of(path)[1:] else name)
    return "/".join(names)


def _allowed_on_windows(path: str) -> str:
    names = _NOT_ON_WINDOWS.sub("_", path).split("/")
    return "/".join(f"_{name}" if is_device(name) else name for name in names)


def _short_enough(path: str, original: str) -> str:
    """A long path keeps its opening and the opening of its file's name."""
    if len(path) <= _STORED_LETTERS:
        return path
    directory, _, name = path.rpartition("/")
    stem, _, ending = name.rpartition(".")
    kept = directory[:_KEPT_LETTERS].rpartition("/")[0] if len(directory) > _KEPT_LETTERS else directory
    return joined(kept, f"{stem[:_KEPT_LETTERS]}.{_mark(original)}.{ending[-_ENDING_LETTERS:]}")


def stored_name(file: str, folder: Folder | None = None) -> str:
    """Where a file of this project's folder lies in an archive's payload, and in the project's part of a site."""
    apart = _apart_from_twins(file, folder) if folder else file
    name = _allowed_on_windows(apart)
    if name != apart:
        name = _marked(name, file)
    if name.rpartition(".")[2].lower() not in _INERT_ENDINGS:
        name += ".download"
    return f"files/{writable_path(_short_enough(name, file))}"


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
