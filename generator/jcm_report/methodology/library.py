"""Finds and loads methodology files: the bundled ones, and a user's own."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from jcm_report.findings import Finding, Findings, Place, Refusal
from jcm_report.methodology.dimensions import check_dimensions
from jcm_report.methodology.first_release import LaterAdditions, first_files
from jcm_report.methodology.lint import lint
from jcm_report.methodology.loaded import Methodology
from jcm_report.methodology.model import Definition, normal_version
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import validate
from jcm_report.parsing.text import fold_key, quote, some, suggest
from jcm_report.parsing.yaml_file import Map, read_yaml

BUNDLED = Path(__file__).parent / "bundled"
DIRECTORY = "methodologies"
_OWN_KEYS = ("code", "version", "title")  # a file with none of these is only there to be included


class MethodologyId(NamedTuple):
    code: str
    version: str


class _MethodologyFile(NamedTuple):
    name: str
    data: bytes


@dataclass(frozen=True)
class LibraryEntry:
    """A file that names a code and a version, with what was found in it."""

    methodology: Methodology | None
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class _Expansion:
    """One reading of a methodology with all that it includes."""

    as_first_released: tuple[str, ...] = ()  # the bundled files that are not taken as they are today
    used: dict[str, bytes] = field(default_factory=dict)  # each file that has been read


def _read(name: str, data: bytes, findings: Findings) -> Map:
    return read_yaml(data, f"{DIRECTORY}/{name}", findings)


def _files_that_alter(own: tuple[str, ...], included: list[str], used: dict[str, bytes]) -> set[str]:
    """The bundled files whose later additions would give one of the user's another meaning."""
    ignored = Findings()  # told when the methodology is loaded
    altering = set()
    with ignored.catching():
        documents = [_read(file, used[file], ignored) for file in own]
        for file in included:
            first = _read(file, first_files()[file], ignored)
            additions = LaterAdditions(first=first, today=_read(file, used[file], ignored))
            if any(additions.alter(document) for document in documents):
                altering.add(file)
    return altering


def _merge(base: Map, over: Map) -> Map:
    """`over` laid on `base`, key by key. A null removes the key."""
    merged = Map(over.place)
    for key in {**base, **over}:
        source = over if key in over else base
        value = source[key]
        if isinstance(over.get(key), Map) and isinstance(base.get(key), Map):
            value = _merge(base[key], over[key])
        if value is not None:
            merged.put(key, value, source.at(key))
    return merged


def _stem(file: str) -> str:
    stem, _dot, _suffix = file.rpartition(".")
    return stem


def _included_names(document: Map) -> list[str]:
    written = document.get("include") or []
    if not isinstance(written, list):
        written = [written]
    return [str(name) for name in written]


class Library:
    """A set of methodology files by name. A file with no `code` is only there to be included."""

    def __init__(self, files: dict[str, bytes], bundled: "Library | None") -> None:
        self.files = files
        self.bundled = bundled
        self.findings = Findings()
        self._entries: dict[str, LibraryEntry] = {}
        self.index: dict[MethodologyId, str] = {}  # each methodology's file
        for name in files:
            with self.findings.catching():
                self._register(name)

    def _register(self, name: str) -> None:
        document = _read(name, self.files[name], Findings())
        values = {fold_key(key): value for key, value in document.items()}
        if not any(key in values for key in _OWN_KEYS):
            return
        try:
            identity = MethodologyId(values["code"].upper(), normal_version(values["version"]))
        except (KeyError, AttributeError, ValueError):
            message = "A methodology needs a `code` and a `version`, such as `version: 01.0`."
            raise Refusal("bad-methodology", document.at("version"), message) from None
        if identity in self._library_by_id():
            message = (
                f"{identity.code} version {identity.version} is defined already. Give this file a code of its own."
            )
            raise Refusal("bad-methodology", document.at("code"), message)
        self.index[identity] = name

    def _layers(self) -> list["Library"]:
        """The libraries in reach. What a later one holds outranks an earlier one's."""
        return [self.bundled, self] if self.bundled else [self]

    def _library_by_file(self) -> dict[str, "Library"]:
        return {file: library for library in self._layers() for file in library.files}

    def _library_by_id(self) -> dict[MethodologyId, "Library"]:
        return {identity: library for library in self._layers() for identity in library.index}

    def _file_to_include(self, included: str, used: dict[str, bytes], place: Place) -> str:
        """The file that `include` names, with or without its suffix."""
        files = list(self._library_by_file())
        matches = [file for file in files if included in (file, _stem(file))]
        matches.sort(key=lambda file: file not in first_files() and file not in self.files)  # a later one yields
        if not matches:
            others = suggest(included, map(_stem, files))
            raise Refusal("bad-methodology", place, f"{quote(included)} is not there to include. {others}")
        if len(used) > limits.INCLUDED_FILES:
            cause = f"A methodology may build on {limits.INCLUDED_FILES} files in all, and this is one more"
            raise Refusal("bad-methodology", place, f"{cause}. Join some of them.")
        if matches[0] in used:
            raise Refusal("bad-methodology", place, f"{quote(included)} is included more than once. Remove one.")
        return matches[0]

    def _expand(self, name: str, expansion: _Expansion, findings: Findings) -> Map:
        """A file laid on those that it includes."""
        data = first_files()[name] if name in expansion.as_first_released else self.files[name]
        expansion.used[name] = data
        document = _read(name, data, findings)
        base = Map()
        for included in _included_names(document):
            file = self._file_to_include(included, expansion.used, document.at("include"))
            library = self._library_by_file()[file]
            base = _merge(base, library._expand(file, expansion, findings))
        return _merge(base, document)

    def _users_files(self, used: dict[str, bytes]) -> tuple[str, ...]:
        if self.bundled is None:
            return ()
        return tuple(file for file, data in used.items() if self.files.get(file) == data)

    def _checked(self, name: str, expansion: _Expansion, findings: Findings) -> Methodology | None:
        """None if the file has errors."""
        document = self._expand(name, expansion, findings)
        definition = validate(Definition, document, findings)
        if definition is None or findings.errors:
            return None
        reach = lint(definition, findings)
        if findings.errors:
            return None
        own = self._users_files(expansion.used)
        if own:
            check_dimensions(definition, findings)
        if expansion.as_first_released:
            findings.tell("first-release-included", definition.at("include"), files=some(expansion.as_first_released))
        return Methodology(
            definition=definition,
            varying=frozenset(key for key, each in reach.items() if each.varies),
            depth=max(each.depth for each in reach.values()),
            files=expansion.used,
            own=own,
        )

    def _entry(self, name: str, expansion: _Expansion) -> LibraryEntry:
        findings = Findings()
        methodology = None
        with findings.catching():
            methodology = self._checked(name, expansion, findings)
        return LibraryEntry(methodology, tuple(findings))

    def _load(self, name: str) -> LibraryEntry:
        """On today's bundled files, but for the fewest that it needs as the first release had them."""
        expansion = _Expansion()
        on_todays = self._entry(name, expansion)
        own = self._users_files(expansion.used)
        included = [file for file in expansion.used if file not in own]
        if not own or not included or not first_files().keys() >= set(included):
            return on_todays
        altering = _files_that_alter(own, included, expansion.used)
        if on_todays.methodology and not altering:
            return on_todays
        for count in range(1, len(included) + 1):
            for files in combinations(included, count):
                if altering.issubset(files):
                    entry = self._entry(name, _Expansion(as_first_released=files))
                    if entry.methodology:
                        return entry
        return on_todays

    def load(self, name: str) -> LibraryEntry:
        if name not in self._entries:
            self._entries[name] = self._load(name)
        return self._entries[name]

    def entries(self) -> Iterator[LibraryEntry]:
        return map(self.load, self.index.values())

    def versions_of(self, code: str) -> list[str]:
        return [each.version for each in self._library_by_id() if fold_key(each.code) == fold_key(code)]

    def find(
        self, code: str, version: str | None, place: Place, version_place: Place, *, in_list: bool = False
    ) -> LibraryEntry:
        """With no version given, there must be just one. Within a list of several, a version is part of the name."""
        libraries = self._library_by_id()
        with_code = sorted(each for each in libraries if fold_key(each.code) == fold_key(code))
        if not with_code:
            others = suggest(code, dict.fromkeys(each.code for each in libraries))
            raise Refusal("unknown-methodology", place, f"There is no methodology {quote(code)}. {others}")
        with_version = [each for each in with_code if version is None or each.version == version]
        if len(with_version) != 1:
            cause = f"has no version {version}" if version else "has several versions"
            cure = " or ".join(f'`version: "{each.version}"`' for each in with_code)
            if in_list:
                cure = " or ".join(f"{each.code}-{each.version}" for each in with_code)
            raise Refusal("unknown-methodology", version_place, f"{with_code[0].code} {cause}. Write {cure}.")
        (identity,) = with_version
        library = libraries[identity]
        return library.load(library.index[identity])


_bundled: list[Library] = []  # the one that this process has, once it has one


def bundled_library() -> Library:
    if not _bundled:
        files = {path.name: path.read_bytes() for path in sorted(BUNDLED.glob("*.yaml"))}
        _bundled.append(Library(files, bundled=None))
    return _bundled[0]


def offer_bundled_library(library: Library) -> None:
    """One that an earlier run has read. It is taken unless this process has its own already."""
    if not _bundled:
        _bundled.append(library)


@lru_cache(maxsize=8)
def _own_library(files: tuple[_MethodologyFile, ...]) -> Library:
    return Library(dict(files), bundled_library())


def library_of(content: Folder | None) -> Library:
    """A content folder's own methodologies, with the bundled ones behind them."""
    if content is None:
        return _own_library(())
    files = []
    for name in content.names(DIRECTORY):
        if name.lower().endswith((".yaml", ".yml")):
            data = content.read(f"{DIRECTORY}/{name}", most=limits.YAML_BYTES)
            files.append(_MethodologyFile(name, data))
    return _own_library(tuple(files))
