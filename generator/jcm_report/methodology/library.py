"""Finds and loads methodology files: the bundled ones, and a user's own."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from jcm_report.findings import Finding, Findings, Place, Refusal
from jcm_report.methodology.lint import lint
from jcm_report.methodology.model import Definition, Methodology, normal_version
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import validate
from jcm_report.parsing.text import fold_key, quote, suggest
from jcm_report.parsing.yaml_file import Map, read_yaml

BUNDLED = Path(__file__).parent / "bundled"
DIRECTORY = "methodologies"


@dataclass(frozen=True)
class LibraryEntry:
    """A file that names a code and a version, with what was found in it."""

    methodology: Methodology | None
    findings: tuple[Finding, ...]


def _merge(base: Map, over: Map) -> Map:
    """`over` laid on `base`, key by key. A null removes the key."""
    merged = Map(over.place)
    for key in {**base, **over}:
        value: Any = over[key] if key in over else base[key]
        if key in over and isinstance(value, Map) and isinstance(base.get(key), Map):
            value = _merge(base[key], value)
        if value is not None:
            merged.put(key, value, (over if key in over else base).at(key))
    return merged


class Library:
    """A set of methodology files by name. A file with no `code` is only there to be included."""

    def __init__(self, files: dict[str, bytes], bundled: "Library | None") -> None:
        self.files, self.bundled = files, bundled
        self.findings = Findings()
        self._entries: dict[str, LibraryEntry] = {}
        self.index: dict[tuple[str, str], str] = {}
        for name in files:
            with self.findings.catching():
                self._register(name)

    def _read(self, name: str, findings: Findings) -> Map:
        return read_yaml(self.files[name], f"{DIRECTORY}/{name}", findings)

    def _register(self, name: str) -> None:
        document = self._read(name, Findings())
        keys = {fold_key(key): value for key, value in document.items()}
        if not keys.keys() & {"code", "version", "title"}:
            return
        try:
            key = keys["code"].upper(), normal_version(keys["version"])
        except (KeyError, AttributeError, ValueError):
            message = "A methodology needs a `code` and a `version`, such as `version: 01.0`."
            raise Refusal("bad-methodology", document.at("version"), message) from None
        if key in self.index or (self.bundled and key in self.bundled.index):
            message = f"{key[0]} version {key[1]} is defined already. Give this file a code of its own."
            raise Refusal("bad-methodology", document.at("code"), message)
        self.index[key] = name

    def _expand(self, name: str, used: dict[str, bytes], findings: Findings) -> Map:
        used[name] = self.files[name]
        document, base = self._read(name, findings), Map()
        names = document.get("include") or []
        for included in names if isinstance(names, list) else [names]:
            libraries = {file: library for library in (self.bundled, self) if library for file in library.files}
            file = next((f for f in libraries if str(included) in (f, f.rpartition(".")[0])), None)
            if file is None or file in used or len(used) > limits.RULE_DEPTH:
                others = suggest(str(included), (file.rpartition(".")[0] for file in libraries))
                cause = "is included more than once. Remove one." if file else f"is not there to include. {others}"
                raise Refusal("bad-methodology", document.at("include"), f"{quote(included)} {cause}")
            base = _merge(base, libraries[file]._expand(file, used, findings))
        return _merge(base, document)

    def load(self, name: str) -> LibraryEntry:
        if name not in self._entries:
            findings, used, methodology = Findings(), dict[str, bytes](), None
            with findings.catching():
                definition = validate(Definition, self._expand(name, used, findings), findings)
                if definition and not findings.errors:
                    varying = lint(definition, findings)
                    own = tuple(file for file in used if self.bundled and self.files.get(file) == used[file])
                    methodology = Methodology(definition, varying, used, own)
            self._entries[name] = LibraryEntry(None if findings.errors else methodology, tuple(findings))
        return self._entries[name]

    def entries(self) -> Iterator[LibraryEntry]:
        return map(self.load, self.index.values())

    def find(self, code: str, version: str | None, place: Place, version_place: Place) -> LibraryEntry:
        """With no version given, there must be just one."""
        libraries = {key: library for library in (self.bundled, self) if library for key in library.index}
        matches = sorted(key for key in libraries if fold_key(key[0]) == fold_key(code))
        if not matches:
            others = suggest(code, dict.fromkeys(key[0] for key in libraries))
            raise Refusal("unknown-methodology", place, f"There is no methodology {quote(code)}. {others}")
        chosen = [key for key in matches if version in (None, key[1])]
        if len(chosen) != 1:
            cause = f"has no version {version}" if version else "has several versions"
            cure = " or ".join(f'`version: "{key[1]}"`' for key in matches)
            raise Refusal("unknown-methodology", version_place, f"{matches[0][0]} {cause}. Write {cure}.")
        return libraries[chosen[0]].load(libraries[chosen[0]].index[chosen[0]])


@cache
def bundled_library() -> Library:
    return Library({path.name: path.read_bytes() for path in sorted(BUNDLED.glob("*.yaml"))}, None)


@lru_cache(maxsize=8)
def _own_library(files: tuple[tuple[str, bytes], ...]) -> Library:
    return Library(dict(files), bundled_library())


def library_of(content: Folder | None) -> Library:
    """A content folder's own methodologies, with the bundled ones behind them."""
    if content is None:
        return _own_library(())
    names = [name for name in content.names(DIRECTORY) if name.lower().endswith((".yaml", ".yml"))]
    return _own_library(tuple((name, content.read(f"{DIRECTORY}/{name}", limits.YAML_BYTES)) for name in names))
