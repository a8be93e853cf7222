"""Earlier files of the same layout, whose descriptions answer for the next one."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from jcm_report.authoring.add.cells import TIMES, Kind, kind_of
from jcm_report.authoring.add.draft import Keys
from jcm_report.authoring.add.outline import Outline, outlines_in
from jcm_report.findings import Findings
from jcm_report.parsing.dates import common_era, meanings
from jcm_report.parsing.dates_in_text import dates_in
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.tables.summaries import is_total, mentions_statistic
from jcm_report.parsing.text import fold

_CLOCK = re.compile(r"\d\d?[:.]\d\d(?:[:.]\d\d)?")
_NO_LETTER = re.compile(r"[\W\d_]+")
_FOUR_DIGITS = re.compile(r"(?<!\d)\d{4}(?!\d)")
_SHORTEST_SERIAL = 5  # digits


class Likeness(NamedTuple):
    """What stays the same from one month's file to the next."""

    layout: tuple[object, ...]  # the heading, the kinds of the cells below it, and the wording of the titles
    owner: frozenset[str]  # what may tell one meter's file from another's, such as its number


def _years_of(outline: Outline) -> set[int]:
    """Those that its first row may mean, and the next, since a year's file may open on the eve of it."""
    stamps = [stamp for text in outline.rows[0].texts for stamp in meanings(text).values()]
    return {stamp.day.year + later for stamp in stamps for later in (0, 1)}


def _without_dates(text: str, years: Collection[int] = ()) -> str:
    """Four digits alone are a date only if they are one of these years. Else they may be a meter's number."""
    rest = _CLOCK.sub("", dates_in(fold(text)).rest)
    rest = _FOUR_DIGITS.sub(lambda found: "" if common_era(int(found[0])) in years else found[0], rest)
    return _NO_LETTER.sub(lambda found: re.sub(r"\D", "", found.group()), rest)


def _constant_labels(outline: Outline) -> set[str]:
    labels = set()
    for at, text in enumerate(outline.rows[0].texts):
        is_label = kind_of(text) is Kind.TEXT or (text.isdigit() and len(text) >= _SHORTEST_SERIAL)
        same = sum(row.text(at) == text for row in outline.rows)
        if is_label and same > 1 and 2 * same > len(outline.rows):
            labels.add(fold(text))
    return labels


def likeness_of(outline: Outline) -> Likeness:
    years = _years_of(outline)
    titles = []
    for row in outline.titles:
        if not any(is_total(text) or mentions_statistic(text) for text in row.texts):
            titles += [_without_dates(text, years) for text in row.texts if kind_of(text) not in TIMES]
    heading = [tuple(map(_without_dates, parts)) for parts in outline.header_parts if parts]
    if outline.across:
        heading = heading[: outline.across.start]
    time_positions = tuple(outline.rows[0].positions(*TIMES))
    width = 0 if outline.heading else len(outline.rows[0].texts)
    wording = _NO_LETTER.sub("", "".join(titles))
    owner = frozenset({*filter(None, titles), *_constant_labels(outline)})
    return Likeness(layout=(tuple(heading), time_positions, width, wording, outline.across is None), owner=owner)


@dataclass(frozen=True, kw_only=True)
class Precedent:
    keys: Keys
    folder: Folder
    file: str  # the latest that it describes

    @cached_property
    def likenesses(self) -> list[Likeness]:
        outlines = []
        with Findings().catching():  # a file that cannot be read is no precedent
            data = self.folder.read(self.file)
            outlines = outlines_in(data, self.file, encoding=self.keys.get("encoding"), sheet=self.keys.get("sheet"))
        return [likeness_of(outline) for outline in outlines]

    @property
    def ids(self) -> set[str]:
        return {_id_of(column) for column in self.keys["columns"].values()} - {""}

    def only_for(self, ids: set[str]) -> "Precedent":
        columns = {name: column for name, column in self.keys["columns"].items() if _id_of(column) in ids}
        return replace(self, keys=self.keys | {"columns": columns})


def _id_of(column: Keys | None) -> str:
    return fold((column or {}).get("id") or "")


class Inheritance(NamedTuple):
    keys: Keys
    is_same_meter: bool
    shows_columns: bool  # False where files of this layout were read by different columns
    file: str


_OF_ONE_FILE = ("file", "first_row", "table", "across", "sheet", "date", "interval", "last_day", "date_order")


def lasting(keys: Keys) -> str:
    """What a description says of all files like its own, in a form that can be compared."""
    return repr(sorted((key, repr(value)) for key, value in keys.items() if key not in _OF_ONE_FILE))


def inheritance(outline: Outline, precedents: Iterable[Precedent], *, ids_named: set[str]) -> Inheritance | None:
    """`precedents` come latest first. `ids_named` are those in the flags or the file's name, folded."""
    own = likeness_of(outline)
    alike = [each for each in precedents if any(likeness.layout == own.layout for likeness in each.likenesses)]
    same_meter = [each for each in alike if own in each.likenesses]
    if ids_named:
        same_meter = [each.only_for(ids_named) for each in same_meter if ids_named <= each.ids]
    if len({lasting(each.keys) for each in same_meter}) == 1:
        return Inheritance(same_meter[0].keys, is_same_meter=True, shows_columns=True, file=same_meter[0].file)
    if not alike or not outline.heading:  # with none, any two loggers' files look alike
        return None
    agree = len({tuple(each.keys["columns"]) for each in alike}) == 1
    return Inheritance(alike[0].keys, is_same_meter=False, shows_columns=agree, file=alike[0].file)
