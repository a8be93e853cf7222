"""Keeps rendered work between builds. Keys are digests of content; file times play no part."""

import contextlib
import os
import pickle
import secrets
import shutil
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

from platformdirs import user_cache_path

from jcm_report.parsing.folder import sha256
from jcm_report.product import PACKAGE, library_versions

T = TypeVar("T")
_OWNER = "content-folder.txt"


@cache
def _product() -> str:
    """The version, and the code itself, which changes within a version while it is worked on."""
    sources = sorted(path for pattern in ("*.py", "*.yaml") for path in PACKAGE.rglob(pattern))
    return sha256(b"".join(path.read_bytes() for path in sources) + ascii(library_versions()).encode())


def key_of(*parts: object) -> str:
    return sha256(ascii((_product(), parts)).encode())


def _lasting() -> str:
    """Opens the keys that are kept, used or not, until the product changes."""
    return f"{_product()[:16]}-"


def lasting_key(name: str) -> str:
    return _lasting() + name


class Cache:
    """One content folder's entries, in the user's own cache folder. With no directory it keeps nothing."""

    def __init__(self, directory: Path | None) -> None:
        self.directory = directory
        self.used: set[str] = set()

    def load(self, key: str) -> object:
        """None where the entry is absent or damaged."""
        self.used.add(key)
        with contextlib.suppress(OSError):
            data = (self.directory / key).read_bytes() if self.directory else b""
            if data[:64] == sha256(key.encode() + data[64:]).encode():
                return pickle.loads(data[64:])
        return None

    def store(self, key: str, value: object) -> None:
        self.used.add(key)
        if self.directory:
            data, partial = pickle.dumps(value), self.directory / secrets.token_hex(8)
            with contextlib.suppress(OSError):  # a build does not fail for want of a cache
                partial.write_bytes(sha256(key.encode() + data).encode() + data)
                partial.replace(self.directory / key)

    def get(self, key: str, kind: type[T], make: Callable[[], T], keep: Callable[[T], bool] = bool) -> T:
        if isinstance(value := self.load(key), kind):
            return value
        if keep(made := make()):
            self.store(key, made)
        return made

    def prune(self) -> None:
        """Drop what this build did not use, and the caches of content folders that are gone."""
        if self.directory is None:
            return
        with contextlib.suppress(OSError):
            for entry in self.directory.iterdir():
                if entry.name not in self.used and not entry.name.startswith((_OWNER, _lasting())):
                    entry.unlink()
            for owner in self.directory.parent.glob(f"*/{_OWNER}"):
                if not Path(os.fsdecode(owner.read_bytes())).exists():
                    shutil.rmtree(owner.parent)


def open_cache(content: Path, site: Path, variant: str) -> Cache:
    top = Path(os.environ.get("JCM_REPORT_CACHE") or user_cache_path("jcm-report", appauthor=False)).resolve()
    directory = top / f"{sha256(os.fsencode(content))[:24]}-{variant}"
    if top.is_relative_to(site) or top.is_relative_to(content / "projects"):
        return Cache(None)
    try:
        directory.mkdir(mode=0o700, parents=True, exist_ok=True)
        (directory / _OWNER).write_bytes(os.fsencode(content))
    except OSError:
        return Cache(None)
    return Cache(directory)
