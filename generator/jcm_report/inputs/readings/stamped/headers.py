"""Recognises the headers of a readings file, each by its text alone."""

import re
from typing import NamedTuple

from jcm_report.findings import Place, Refusal
from jcm_report.inputs.headings import CLOSING_BRACKETS, known_heading, split_at_last_space
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.stamped.points import KnownPoints
from jcm_report.parsing.tables.headers import NameAndUnit, split_header
from jcm_report.parsing.text import fold_key, some
from jcm_report.parsing.units import find_conversion, times_hour

KEYS = ("month", "date", "start", "end", "time", "id", "meter", "year", "unit")  # columns that label the readings
_KEYS_IN_THAI_AND_JAPANESE = {
    "เดือน": "month",
    "年月": "month",
    "月": "month",
    "วันที่": "date",
    "日付": "date",
    "年月日": "date",
    "เวลา": "time",
    "時刻": "time",
    "日時": "time",
    "ปี": "year",
    "年": "year",
    "หน่วย": "unit",
    "単位": "unit",
}
_LAST_BRACKET = re.compile(r"(?P<name>.+?) *[\[(](?P<unit>[^\[(]*)[\])]")
_LONGEST_HEADER = 300  # characters that are searched for a bracket


class IdHeading(NamedTuple):
    """A header such as `C1 [kWh]`, in a wide file: one that has a column for each id."""

    ids: dict[str, str]  # by each parameter that has this id; empty where the header names none
    unit: str


def names_months(header: str) -> bool:
    return "month" in fold_key(header) or _KEYS_IN_THAI_AND_JAPANESE.get(fold_key(header)) == "month"


def _ways_to_split(header: str) -> list[NameAndUnit]:
    """An id may itself hold brackets or spaces, so the unit may start in several places."""
    ways = [NameAndUnit(header, unit=""), split_header(header)]
    if found := _LAST_BRACKET.fullmatch(header[:_LONGEST_HEADER]):
        ways.append(NameAndUnit(found["name"], found["unit"]))
    ways.append(split_at_last_space(header))
    return ways


class Headers:
    """The headers that a file can have, under one description."""

    def __init__(self, points: KnownPoints, export: Export) -> None:
        self.points = points
        self.export = export
        self._parameters = points.parameters()
        self._names = {fold_key(name): name for name in (*KEYS, *self._parameters)} | _KEYS_IN_THAI_AND_JAPANESE
        self._described = {fold_key(name) for name in export.named_columns}

    def is_known(self, header: str) -> bool:
        if fold_key(header) in self._described or fold_key(split_header(header).name) in self._described:
            return True
        return bool(self.key_or_parameter(header) or self.id_heading(header).ids)

    def key_or_parameter(self, header: str) -> NameAndUnit | None:
        return known_heading(header, self._names)

    def id_heading(self, header: str) -> IdHeading:
        for name, unit in dict.fromkeys(_ways_to_split(header)):
            heading = IdHeading(self._ids_named(name), unit)
            if not heading.ids:
                continue
            if name == header or header.endswith(CLOSING_BRACKETS) or self.fitting_parameters(heading):
                return heading
        return IdHeading(ids={}, unit=split_header(header).unit)

    def _ids_named(self, text: str) -> dict[str, str]:
        ids = {}
        for parameter in self._parameters:
            if id := self.points.known_id(parameter, text):
                ids[parameter] = id
        return ids

    def fitting_parameters(self, heading: IdHeading) -> list[str]:
        """Those of the id's parameters that can be measured in the heading's unit."""
        amount_unit = times_hour(heading.unit) if self.export.kind == "power" else heading.unit
        return [
            parameter
            for parameter, id in heading.ids.items()
            if find_conversion(amount_unit, self.points.unit(parameter, id))
        ]

    def only_parameter(self, heading: IdHeading, place: Place) -> str:
        """The id's one parameter, or else the one that the unit fits."""
        parameters = list(heading.ids) if len(heading.ids) == 1 else self.fitting_parameters(heading)
        if len(parameters) != 1:
            id = next(iter(heading.ids.values()))
            cause = f"It is not clear which of {some(heading.ids)} the readings of {id} are"
            raise Refusal("ambiguous", place, f"{cause}. State their unit, or their `parameter` under `columns:`.")
        return parameters[0]
