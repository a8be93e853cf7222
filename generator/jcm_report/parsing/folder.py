"""The only door to users' files: it stays inside one folder and remembers what it read."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path

from jcm_report.findings import Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.text import natural

_SURROGATES = range(0xD800, 0xE000)  # how Python hands over the bytes of a name that are no text


def is_litter(name: str) -> bool:
    """Lock files and the like, which programs leave beside the real ones."""
    return name.startswith((".", "~$")) or name.lower() in ("thumbs.db", "desktop.ini", "__macosx")


def _is_text(name: str) -> bool:
    if name.isprintable():
        return True
    return not any(character < " " or ord(character) in _SURROGATES for character in name)


def absolute(path: Path) -> Path:
    """Without following links, so that a linked project keeps its name and its content folder."""
    return Path(os.path.normpath(path.absolute()))


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Folder:
    """Files are named by paths relative to `root`, with forward slashes."""

    def __init__(self, root: Path) -> None:
        self.root = Path(os.path.realpath(root))
        self._digests: dict[str, str] = {}
        self.tables: dict[str, dict[str | None, str | None]] = {}  # by file: each sheet read, with the encoding set

    def path(self, name: str) -> Path:
        real = Path(os.path.realpath(self.root / name))
        if not real.is_relative_to(self.root):
            cure = "Copy the file itself in, in place of the link or path."
            raise Refusal("outside-folder", Place(name), f"This leads out of its folder, so it is not read. {cure}")
        return real

    def exists(self, name: str) -> bool:
        return os.path.lexists(self.root / name)

    def names(self, directory: str = "") -> list[str]:
        """What a directory holds, or nothing if there is no such directory."""
        try:
            found = [entry.name for entry in self.path(directory).iterdir() if not is_litter(entry.name)]
        except (FileNotFoundError, NotADirectoryError):
            return []
        except OSError as problem:
            raise _unreadable(directory, problem) from None
        for name in found:
            if not _is_text(name):
                message = f"The name {name!a} holds characters that are not text. Rename the file."
                raise Refusal("unreadable", Place(directory or None), message)
        return sorted(found, key=natural)

    def is_directory(self, name: str) -> bool:
        return (self.root / name).is_dir()

    def walk(self, name: str, above: tuple[str, ...] = ()) -> list[str]:
        """A name and all below it. A directory ends in a slash; a link out of the folder counts as a file.

        `above` holds the real paths of the directories on the way here, so that a loop of links ends.
        """
        real = os.path.realpath(self.root / name)
        if not self.is_directory(name) or not Path(real).is_relative_to(self.root):
            return [name] if self.exists(name) else []
        found = [f"{name}/"]
        if real not in above:
            for child in self.names(name):
                found += self.walk(f"{name}/{child}".removeprefix("/"), above=(*above, real))
        return found

    def fingerprint(self, names: Iterable[str]) -> str:
        """Changes with the name or content of anything at or below these names, and with nothing else."""
        contents = []
        for top in names:
            for name in self.walk(top):
                contents.append((name, self._content_mark(name)))
        return sha256(ascii(contents).encode())

    def _content_mark(self, name: str) -> str:
        """A file's digest, or why it has none. A directory has no content of its own."""
        if name.endswith("/"):
            return ""
        try:
            return self.digest(name)
        except Refusal as refusal:
            return str(refusal)

    def read(self, name: str, most: int = limits.FILE_BYTES) -> bytes:
        try:
            data = self._file(name, most).read_bytes()
        except OSError as problem:
            raise _unreadable(name, problem) from None
        digest = sha256(data)
        first_digest = self._digests.setdefault(name, digest)
        if digest != first_digest:
            raise Refusal("unreadable", Place(name), "This file changed while it was being read. Run again.")
        return data

    def size(self, name: str) -> int:
        """In bytes, or 0 for what cannot be read."""
        try:
            return self.path(name).stat().st_size
        except OSError:
            return 0

    def digest(self, name: str, most: int = limits.FILE_BYTES) -> str:
        """The SHA-256 of a file. Any later `read` gives those same bytes or refuses."""
        if name not in self._digests:
            try:
                with self._file(name, most).open("rb") as file:
                    self._digests[name] = hashlib.file_digest(file, "sha256").hexdigest()
            except OSError as problem:
                raise _unreadable(name, problem) from None
        return self._digests[name]

    def _file(self, name: str, most: int) -> Path:
        path = self.path(name)
        size = path.stat().st_size
        if not path.is_file():
            raise Refusal("unreadable", Place(name), "This is not an ordinary file. Put the file in its place.")
        if size > most:
            sizes = f"{size / limits.MIB:,.0f} MiB; the limit for its kind is {most // limits.MIB} MiB"
            raise Refusal("too-large", Place(name), f"This file has {sizes}. Split it or make it smaller.")
        return path


def _unreadable(name: str, problem: OSError) -> Refusal:
    if isinstance(problem, FileNotFoundError):
        return Refusal("missing-file", Place(name), "This file is needed, but is not there. Check its name.")
    cure = "Close any program that holds it, and check its permissions."
    return Refusal("unreadable", Place(name), f"This cannot be read: {problem.strerror}. {cure}")
