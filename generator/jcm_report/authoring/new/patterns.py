"""The participants' own methodology file for a project that follows a pattern, such as solar."""

from itertools import count
from pathlib import Path
from typing import NamedTuple

from jcm_report.findings import NOWHERE, Findings, Refusal
from jcm_report.methodology.library import Library, bundled_library
from jcm_report.methodology.loaded import Methodology
from jcm_report.parsing.text import some

_STARTERS = Path(__file__).parent / "starters"


class PatternFile(NamedTuple):
    methodology: Methodology
    name: str
    data: bytes | None  # None where the content folder has the file already


def pattern_names() -> list[str]:
    return sorted(path.stem for path in _STARTERS.glob("*.yaml"))


def file_for(pattern: str, library: Library, findings: Findings) -> PatternFile | None:
    """The file that follows this pattern already, or else a new one. None where mistakes hide which it should be."""
    findings.extend(library.findings)
    following = {}
    for name in library.index.values():
        entry = library.load(name)
        if entry.methodology is None:
            findings.extend(entry.findings)
        elif entry.methodology.definition.pattern == pattern:
            following[name] = entry.methodology
    if findings.errors:
        return None
    if len(following) > 1:
        names = some(methodology.name for methodology in following.values())
        cause = f"Several of your methodologies follow the {pattern} pattern"
        raise Refusal("ambiguous", NOWHERE, f"{cause}. Name one in place of {pattern}: {names}.")
    if following:
        name, methodology = following.popitem()
        return PatternFile(methodology=methodology, name=name, data=None)
    return _starter(pattern, library, findings)


def _starter(pattern: str, library: Library, findings: Findings) -> PatternFile | None:
    name = _free_name(pattern, library)
    data = (_STARTERS / f"{pattern}.yaml").read_bytes()
    with_starter = Library(library.files | {name: data}, bundled_library())
    entry = with_starter.load(name)
    findings.extend([*with_starter.findings, *entry.findings])  # its code may be taken
    if entry.methodology is None or findings.errors:
        return None
    return PatternFile(methodology=entry.methodology, name=name, data=data)


def _free_name(pattern: str, library: Library) -> str:
    """Whatever its case and suffix, since `include` names a file by its stem and Windows ignores case."""
    taken = {Path(file).stem.lower() for file in library.files}
    stem = pattern
    numbers = count(2)
    while stem in taken:
        stem = f"{pattern}-{next(numbers)}"
    return f"{stem}.yaml"
