"""Keeps work between runs. Keys are digests of content; file times play no part."""

import contextlib
import hashlib
import os
import pickle
import secrets
import shutil
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import TypeVar

from platformdirs import user_cache_path

from jcm_report.parsing.folder import sha256
from jcm_report.product import PACKAGE, library_versions

Kept = TypeVar("Kept")

_OWNER_FILE = "content-folder.txt"  # names the content folder that a cache belongs to
_CHECKSUM_LENGTH = 64  # an entry opens with the SHA-256 of its key and its data
_PRIVATE = 0o700


def _sources_in(directory: str) -> Iterator[str]:
    """`Path.rglob` would take longer than reading them."""
    with os.scandir(directory) as entries:
        for entry in entries:
            if entry.name.endswith((".py", ".yaml")):
                yield entry.path
            elif entry.name != "__pycache__" and entry.is_dir():
                yield from _sources_in(entry.path)


@cache
def _product_digest() -> str:
    """Of the libraries' versions, and of the code itself, which changes within a version while it is worked on."""
    digest = hashlib.sha256(ascii(library_versions()).encode())
    for source in sorted(_sources_in(str(PACKAGE))):
        digest.update(Path(source).read_bytes())
    return digest.hexdigest()


def key_of(*parts: object) -> str:
    return sha256(ascii((_product_digest(), parts)).encode())


def lasting_key(name: str) -> str:
    """The key of an entry that is kept, used or not, until the product changes."""
    return f"{_product_digest()[:16]}-{name}"


def _checksum(key: str, data: bytes | memoryview) -> bytes:
    digest = hashlib.sha256(key.encode())
    digest.update(data)
    return digest.hexdigest().encode()


class Cache:
    """Entries in one folder of the user's own cache. With no folder it keeps nothing."""

    def __init__(self, directory: Path | None) -> None:
        self.directory = directory
        self.used: set[str] = set()

    def has(self, key: str) -> bool:
        return self.directory is not None and (self.directory / key).exists()

    def load(self, key: str) -> object:
        """None where the entry is absent or damaged."""
        self.used.add(key)
        if self.directory is None:
            return None
        try:
            entry = (self.directory / key).read_bytes()
        except OSError:
            return None
        data = memoryview(entry)[_CHECKSUM_LENGTH:]
        return pickle.loads(data) if entry.startswith(_checksum(key, data)) else None

    def store(self, key: str, value: object) -> None:
        self.used.add(key)
        if self.directory is None:
            return
        data = pickle.dumps(value)
        partial = self.directory / secrets.token_hex(8)
        with contextlib.suppress(OSError):  # nothing fails for want of a cache
            self.directory.mkdir(mode=_PRIVATE, parents=True, exist_ok=True)
            with partial.open("wb") as file:
                file.writelines([_checksum(key, data), data])
            partial.replace(self.directory / key)
            return
        with contextlib.suppress(OSError):  # what a killed run leaves goes when the cache is next pruned
            partial.unlink()

    def get(self, key: str, kind: type[Kept], *, make: Callable[[], Kept], keep: Callable[[Kept], bool]) -> Kept:
        loaded = self.load(key)
        if isinstance(loaded, kind):
            return loaded
        made = make()
        if keep(made):
            self.store(key, made)
        return made

    def prune(self) -> None:
        """Drop the entries that this run did not use, but for the lasting ones."""
        if self.directory is None:
            return
        with contextlib.suppress(OSError):
            for entry in self.directory.iterdir():
                if entry.name not in self.used and not entry.name.startswith((_OWNER_FILE, lasting_key(""))):
                    entry.unlink()


def _top() -> Path:
    return Path(os.environ.get("JCM_REPORT_CACHE") or user_cache_path("jcm-report", appauthor=False)).resolve()


def open_build_cache(*, content: Path, site: Path, variant: str) -> Cache:
    """One content folder's rendered work. It never lies where a build would publish it."""
    top = _top()
    if top.is_relative_to(site) or top.is_relative_to(content / "projects"):
        return Cache(None)
    directory = top / f"{sha256(os.fsencode(content))[:24]}-{variant}"
    try:
        directory.mkdir(mode=_PRIVATE, parents=True, exist_ok=True)
        (directory / _OWNER_FILE).write_bytes(os.fsencode(content))
    except OSError:
        return Cache(None)
    return Cache(directory)


def open_common_cache() -> Cache:
    """What holds for all content folders: which archives have been verified, and the compiled templates."""
    return Cache(_top() / "verified")


def drop_abandoned_caches() -> None:
    """Those of content folders that are gone."""
    with contextlib.suppress(OSError):
        for owner in _top().glob(f"*/{_OWNER_FILE}"):
            if not Path(os.fsdecode(owner.read_bytes())).exists():
                shutil.rmtree(owner.parent)
