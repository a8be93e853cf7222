"""The only door to users' files: it stays inside one folder and remembers what it read."""

import errno
import hashlib
import math
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from jcm_report.findings import Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.disk import cannot_read, means_absent, patiently, real_path, real_path_in, verbatim
from jcm_report.parsing.file_names import is_litter, is_text
from jcm_report.parsing.listing import Listing, joined, listing_of
from jcm_report.parsing.text import natural

_DEEPEST = 50  # directories. A longer path is looked for only as it is written.


def absolute(path: Path) -> Path:
    """Without following links, so that a linked project keeps its name and its content folder."""
    return Path(os.path.normpath(path.absolute()))


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Folder:
    """Files are named by paths relative to `root`, with forward slashes.

    As on Windows and macOS, letter case and Unicode form play no part in finding one.
    """

    def __init__(self, root: Path) -> None:
        self.root = real_path(root)
        self._digests: dict[str, str] = {}
        self._listings: dict[str, Listing] = {}
        self._found: dict[str, Path] = {}  # by each name that the disk has, as it spells it
        self._real_paths: dict[str, Path | None] = {"": self.root}  # of those. None for one that leads out.
        self._failures: dict[tuple[str, str], OSError] = {}  # by name, and by what was wanted of it
        self.tables: dict[str, dict[str | None, str | None]] = {}  # by file: each sheet read, with the encoding set

    @contextmanager
    def _reading(self, name: str, wanted: str = "content") -> Iterator[None]:
        """What has failed once fails for good, so that no run goes on with a file that only a part of it has seen."""
        try:
            if (name, wanted) in self._failures:
                raise self._failures[name, wanted]
            yield
        except OSError as problem:
            if means_absent(problem):
                raise no_such_file(name) from None
            self._failures[name, wanted] = problem
            raise _unreadable(name, problem) from None

    def _status(self, name: str, path: Path, *, follow_links: bool) -> os.stat_result | None:
        """None where there is no such thing, which is never assumed of what cannot be reached."""
        with self._reading(name, wanted="status"):
            try:
                return verbatim(path).stat(follow_symlinks=follow_links)
            except ValueError:  # such as a null character in the name
                return None
            except OSError as problem:
                if means_absent(problem) or problem.errno == errno.ELOOP:
                    return None
                raise

    def _list(self, directory: str) -> Listing:
        entries = []
        if self.is_directory(directory):
            with self._reading(directory):
                entries = [entry.name for entry in verbatim(self.path(directory)).iterdir()]
        return listing_of(entries, directory=directory)

    def _listing(self, directory: str) -> Listing:
        if directory not in self._listings:
            self._listings[directory] = self._list(directory)
        return self._listings[directory]

    def known_as(self, written: str) -> str:
        """The name under which `names` and `walk` give what a user has written, if there is such a thing."""
        name = ""
        for part in written.split("/"):
            found = self._listing(name).find(part)
            if found is None:
                return written
            name = joined(name, found)
        return name

    def on_disk(self, name: str) -> str:
        """How the disk spells a name. What is not there stays as it is."""
        if name in self._found:
            return name
        parts = name.split("/")
        if not {"", ".", ".."}.isdisjoint(parts) or len(parts) > _DEEPEST:
            return name
        path = self.root / name
        if self._status(name, path, follow_links=False):
            self._found[name] = path
            return name
        directory, _, last = name.rpartition("/")
        listing = self._listing(directory)
        found = listing.find(last)
        return joined(self.on_disk(directory), listing.on_disk[found] if found else last)

    def _as_written(self, name: str) -> Path:
        """With no link followed."""
        spelled = self.on_disk(name)
        return self._found.get(spelled) or self.root / spelled

    def _if_inside(self, real: Path) -> Path | None:
        return real if real.is_relative_to(self.root) else None

    def _real(self, name: str) -> Path | None:
        """With all links followed, once for each name. None where they lead out of the folder."""
        spelled = self.on_disk(name)
        if spelled in self._real_paths:
            return self._real_paths[spelled]
        if spelled not in self._found:
            return self._if_inside(real_path(self.root / spelled))
        directory, _, last = spelled.rpartition("/")
        above = self._real(directory)
        real = real_path_in(above, last) if above else real_path(self._found[spelled])
        self._real_paths[spelled] = self._if_inside(real)
        return self._real_paths[spelled]

    def path(self, name: str) -> Path:
        real = self._real(name)
        if real is None:
            cure = "Copy the file itself in, in place of the link or path."
            raise Refusal("outside-folder", Place(name), f"This leads out of its folder, so it is not read. {cure}")
        return real

    def lies_in(self, name: str, directory: str) -> bool:
        """Whether a file does, once its links are followed."""
        return self.path(name).is_relative_to(self._as_written(directory))

    def exists(self, name: str) -> bool:
        return self._status(name, self._as_written(name), follow_links=False) is not None

    def is_directory(self, name: str) -> bool:
        status = self._status(name, self._as_written(name), follow_links=True)
        return status is not None and stat.S_ISDIR(status.st_mode)

    def names(self, directory: str = "") -> list[str]:
        """What a directory holds, or nothing if there is no such directory."""
        found = [name for name in self._listing(directory).on_disk if not is_litter(name)]
        for name in found:
            if not is_text(name):
                message = f"The name {name!a} holds characters that are not text. Rename the file."
                raise Refusal("unreadable", Place(directory or None), message)
        return sorted(found, key=natural)

    def twins_of(self, name: str) -> list[str]:
        """The entries beside it, itself among them, whose names only Linux keeps apart. The first is the plain one."""
        directory, _, last = name.rpartition("/")
        return [joined(directory, twin) for twin in self._listing(directory).twins.get(last, [])]

    def _directory_identity(self, name: str) -> Path | None:
        """The same for all ways to one directory. None for a file, and for a link out of the folder."""
        return self._real(name) if self.is_directory(name) else None

    def walk(self, name: str, above: tuple[Path, ...] = ()) -> list[str]:
        """A name and all below it. A directory ends in a slash; a link out of the folder counts as a file.

        `above` holds the real paths of the directories on the way here, so that a loop of links ends.
        """
        real = self._directory_identity(name)
        if real is None:
            return [name] if self.exists(name) else []
        found = [f"{name}/"]
        if real not in above:
            for child in self.names(name):
                found += self.walk(joined(name, child), above=(*above, real))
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
        with self._reading(name):
            data = patiently(self._file(name, most).read_bytes)
        digest = sha256(data)
        first_digest = self._digests.setdefault(name, digest)
        if digest != first_digest:
            raise Refusal("unreadable", Place(name), "This file changed while it was being read. Run again.")
        return data

    def size(self, name: str) -> int:
        """In bytes, or 0 for what cannot be read."""
        try:
            return verbatim(self.path(name)).stat().st_size
        except OSError:
            return 0

    def digest(self, name: str, most: int = limits.FILE_BYTES) -> str:
        """The SHA-256 of a file. Any later `read` gives those same bytes or refuses."""
        if name not in self._digests:
            with self._reading(name):
                path = self._file(name, most)
                with patiently(lambda: path.open("rb")) as file:
                    self._digests[name] = hashlib.file_digest(file, "sha256").hexdigest()
        return self._digests[name]

    def _file(self, name: str, most: int) -> Path:
        path = verbatim(self.path(name))
        status = path.stat()
        if not stat.S_ISREG(status.st_mode) or path.is_symlink():  # a link may have been put in its place since
            raise Refusal("unreadable", Place(name), "This is not an ordinary file. Put the file in its place.")
        if status.st_size > most:
            mebibytes = math.ceil(10 * status.st_size / limits.MIB) / 10  # rounded up, so that it is past the limit
            sizes = f"{mebibytes:,.1f} MiB; the limit for its kind is {most // limits.MIB} MiB"
            raise Refusal("too-large", Place(name), f"This file has {sizes}. Split it or make it smaller.")
        return path


def known_name(path: Path) -> str:
    """A folder's name as the one above it lists it. On Windows and macOS, it may have been typed in another case."""
    try:
        entries = [entry.name for entry in verbatim(path.parent).iterdir()]
    except PermissionError:  # a folder may be entered though it cannot be listed
        entries = [path.name]
    except FileNotFoundError:
        return path.name
    listing = listing_of(entries)
    return listing.find(path.name) or path.name


def no_such_file(name: str) -> Refusal:
    return Refusal("missing-file", Place(name), "This file is needed, but is not there. Check its name.")


def _unreadable(name: str, problem: OSError) -> Refusal:
    """Where a directory cannot be entered, that is named in place of each file in it."""
    if isinstance(problem, PermissionError) and problem.filename:
        path = Path(problem.filename)
        while name and not os.path.lexists(path):
            path = path.parent
            name = name.rpartition("/")[0]
    return cannot_read(name or ".", problem)
