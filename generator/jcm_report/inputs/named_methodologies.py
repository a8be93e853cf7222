"""Which methodologies project.yaml names, and which of its settings belong to each."""

from typing import NamedTuple

from jcm_report.findings import Findings, Place, Refusal, from_project
from jcm_report.inputs.settings import PeriodSettings
from jcm_report.methodology.library import Library
from jcm_report.methodology.loaded import Methodology
from jcm_report.methodology.model import normal_version, split_version
from jcm_report.parsing.text import fold_key, quote, some, suggest
from jcm_report.parsing.yaml_file import Map, Seq, copy

_BY_METHODOLOGY = ("plan", "eligibility")  # the keys that may hold a block for each methodology, under its code


class _Named(NamedTuple):
    code: str
    version: str | None
    place: Place
    version_place: Place


def _key_as_written(document: Map, name: str) -> str:
    """This comes before the keys are checked, since the methodologies say which keys there can be."""
    return next((key for key in document if fold_key(key) == name), name)


def _split(text: str, place: Place, library: Library) -> _Named:
    code, version = (text, None) if library.versions_of(text) else split_version(text)
    return _Named(code, version, place, version_place=place)


def _names(document: Map, library: Library) -> list[_Named]:
    """Empty where they are malformed, which is reported with the other keys."""
    key = _key_as_written(document, "methodology")
    written = document.get(key)
    if isinstance(written, str):
        named = [_split(written, document.at(key), library)]
    elif isinstance(written, Seq) and all(isinstance(item, str) for item in written):
        named = [_split(item, place, library) for item, place in zip(written, written.places, strict=True)]
    else:
        return []

    version_key = _key_as_written(document, "version")
    version = document.get(version_key)
    if not version:
        return named
    if len(named) != 1 or named[0].version:
        cure = "Put each version in its name, as in `methodology: [TH_AM002-02.0, TH_AM006]`, and remove this line."
        raise Refusal("bad-value", document.at(version_key), f"`version` goes with one bare code. {cure}")
    try:
        return [named[0]._replace(version=normal_version(version), version_place=document.at(version_key))]
    except (ValueError, AttributeError):
        return []


def _meant_by_bare_version(version: str, named: list[_Named], library: Library, place: Place) -> str:
    """The code of the only methodology that this version would make a difference to."""
    having = [each for each in named if version in library.versions_of(each.code)]
    changing = [each for each in having if each.version not in (None, version)]
    candidates = changing or having or named
    if len(candidates) > 1:
        example = f"`version: {candidates[0].code}-{version}`"
        raise Refusal("ambiguous", place, f"This project has several methodologies. Say whose version: {example}.")
    return candidates[0].code


def _under_period(named: list[_Named], period: PeriodSettings, library: Library) -> list[_Named]:
    place = period.at("version")
    by_code = {fold_key(each.code): each for each in named}
    for code, version in period.version.items():
        meant = fold_key(code or _meant_by_bare_version(version, named, library, place))
        if meant not in by_code:
            suggestion = suggest(code, (each.code for each in named))
            raise Refusal("unknown-methodology", place, f"This project is not under {quote(code)}. {suggestion}")
        by_code[meant] = by_code[meant]._replace(version=version, version_place=place)
    return list(by_code.values())


def _refuse_repeats(named: list[_Named]) -> None:
    seen = set()
    for each in named:
        if fold_key(each.code) in seen:
            raise Refusal("repeated", each.place, f"{each.code} is named twice. Keep one of the two.")
        seen.add(fold_key(each.code))


def _refuse_two_files_of_one_name(methodologies: list[Methodology], place: Place) -> None:
    """An archive holds each methodology file once."""
    files: dict[str, bytes] = {}
    for methodology in methodologies:
        for name, data in methodology.files.items():
            if files.setdefault(name, data) != data:
                cause = f"These methodologies build on different versions of {name}"
                cure = "Make yours fit the bundled one, or include a copy under a name of your own."
                raise Refusal("bad-methodology", place, f"{cause}. {cure}")


def find_methodologies(
    document: Map, library: Library, period: PeriodSettings | None, findings: Findings
) -> list[Methodology]:
    """In the versions that the period names, or else the project's. Empty unless all of them can be had."""
    named = _names(document, library)
    _refuse_repeats(named)
    if named and period:
        named = _under_period(named, period, library)
    methodologies = []
    for each in named:
        found = library.find(each.code, each.version, each.place, each.version_place, in_list=len(named) > 1)
        findings.extend(from_project(finding) for finding in found.findings)
        if found.methodology:
            methodologies.append(found.methodology)
    _refuse_two_files_of_one_name(methodologies, document.at("methodology"))
    return methodologies if len(methodologies) == len(named) else []


def _narrowed_block(block: Map, own: str, codes: list[str]) -> Map:
    """What stands under this methodology's code is laid over what stands under none."""
    narrowed = Map(block.place)
    for key, value in block.items():
        if fold_key(key) not in codes:
            narrowed.put(key, value, block.at(key))
    for key, value in block.items():
        if fold_key(key) == own and isinstance(value, Map):
            for inner, item in value.items():
                narrowed.put(inner, item, value.at(inner))
    return narrowed


def _refuse_statements_for_no_one(document: Map, methodologies: list[Methodology]) -> None:
    statements = document.get("eligibility")
    codes = [methodology.definition.code for methodology in methodologies]
    if len(codes) == 1 or not isinstance(statements, Map):
        return
    for key in statements:
        if fold_key(key) not in map(fold_key, codes):
            cause = f"Each methodology has criteria of its own, and {quote(key)} is none of {some(codes)}"
            cure = f"Put each statement under its methodology's code, as in `{codes[0]}: {{1: {{statement: …}}}}`."
            raise Refusal("unknown-key", statements.at(key), f"{cause}. {cure}")


def settings_for(methodology: Methodology, document: Map, methodologies: list[Methodology]) -> Map:
    """project.yaml as it would read if this were the only methodology."""
    _refuse_statements_for_no_one(document, methodologies)
    own = fold_key(methodology.definition.code)
    codes = [fold_key(each.definition.code) for each in methodologies]
    narrowed: Map = copy(document)
    narrowed["methodology"] = methodology.definition.code
    for key in _BY_METHODOLOGY:
        if isinstance(narrowed.get(key), Map):
            narrowed[key] = _narrowed_block(narrowed[key], own, codes)
    return narrowed
