"""Gives each meter's columns their id, parameter, unit and multiplier."""

import re
from typing import NamedTuple

from jcm_report.authoring.add import headings
from jcm_report.authoring.add.cells import Kind, is_any_unit
from jcm_report.authoring.add.choosing import MeterColumns
from jcm_report.authoring.add.draft import Draft, Keys
from jcm_report.authoring.add.figures import Figures
from jcm_report.authoring.add.questions import Choice, Question, setting_choices, shell_word
from jcm_report.authoring.add.rows import label_columns, labels_in
from jcm_report.findings import Place, Refusal
from jcm_report.inputs.readings.stamped.units import unit_from_cells
from jcm_report.parsing.text import quote, some
from jcm_report.parsing.units import find_conversion

_UNIT_IN_TITLE = re.compile(r"(?i)(?:units?|単位|หน่วย)\s*[:：=]?\s*[\[(]?(?P<unit>[^\s\])]+)")
_USUAL_UNITS = {
    "kWh": "Energy in kilowatt-hours",
    "MWh": "Energy in megawatt-hours",
    "Wh": "Energy in watt-hours",
    "kW": "Power in kilowatts",
    "W": "Power in watts",
}


class Labelled(NamedTuple):
    keys: Keys  # the column's item of `columns:`
    is_rate: bool  # its figures are power, or the like


def _looks_like_an_id(unit: str) -> bool:
    """M2 is a machine more often than it is square metres."""
    return unit[-1].isdigit() and unit.lower() not in ("m3", "nm3")


class Labeller:
    """For the columns of one meter."""

    def __init__(self, draft: Draft, figures: Figures, meter: MeterColumns) -> None:
        self._draft = draft
        self._figures = figures
        self._meter = meter
        self._at = meter.added[0]
        self._parts = draft.table.parts_of(self._at)
        self._subject = (
            "the figures" if draft.export.across else quote(draft.table.headers[self._at] or draft.name(self._at))
        )
        self._given = draft.column_keys

    def _refuse_unit(self, message: str) -> Refusal:
        return Refusal("bad-unit", self._draft.table.header_place, message)

    def _unit_in_headings(self) -> str:
        units = [headings.unit_in(self._draft.table.parts_of(at)) for at in self._meter.added]
        stated = list(dict.fromkeys(unit for unit in units if unit))
        if any(not _is_same(unit, stated[0]) for unit in stated):
            raise self._refuse_unit(f"Columns in different units cannot be added: {some(stated)}. Name those of one.")
        return stated[0] if stated else ""

    def _unit_beside(self) -> str:
        """In a column of units, or in a title."""
        draft = self._draft
        for at in label_columns(draft):
            labels = labels_in(draft, at)
            if len(labels) == 1 and len(labels[0]) > 1 and is_any_unit(labels[0]) and not _looks_like_an_id(labels[0]):
                return labels[0]
        in_titles = {found["unit"] for found in _UNIT_IN_TITLE.finditer(" ".join(draft.table.titles))}
        units = [unit for unit in in_titles if is_any_unit(unit)]
        return units[0] if len(units) == 1 else ""

    def _unit_in_file(self) -> str:
        in_cells = unit_from_cells([self._figures.numbers[at] for at in self._meter.added])
        stated = in_cells or self._unit_in_headings()
        given = self._given.get("unit")
        if stated and given and not _is_same(stated, given) and not self._has_unit_in_each_cell:
            raise self._refuse_unit(
                f"The file gives {self._subject} in {stated}, and not in {given}. Leave --unit out."
            )
        return given or stated or self._unit_beside()

    @property
    def _has_unit_in_each_cell(self) -> bool:
        return len({unit for at in self._meter.added for unit in self._figures.numbers[at].units}) > 1

    def _ids_of_rows(self) -> list[str]:
        name = self._draft.keys.get("id_column")
        return labels_in(self._draft, self._draft.position(name)) if name else []

    def _wanted_unit(self, parameter: str, id: str | None) -> str:
        points = self._draft.points
        known = points.known_id(parameter, id) if id else None
        return points.unit(parameter, known or points.ids(parameter)[0])

    def _parameter(self, id: str | None, unit: str) -> str:
        """With no id yet, the first that the unit fits, as in a plain file."""
        draft = self._draft
        points = draft.points
        if "parameter" in self._given:
            return points.require_parameter(self._given["parameter"], draft.table.header_place)
        if named := headings.parameter_in(self._parts, points):
            return named
        own = [name for name in points.parameters() if id is None or points.known_id(name, id)]
        fitting = [name for name in own if headings.measures(unit, self._wanted_unit(name, id))] or own
        if len(fitting) <= 1 or id is None:
            return (fitting or points.parameters())[0]
        choices = setting_choices("parameter", {name: f"{name}, in {self._wanted_unit(name, id)}" for name in fitting})
        return draft.ask(Question(text=f"What of {id} is measured in {self._subject}?", choices=choices))[0]

    def _ask_id(self, parameter: str) -> str:
        ids = self._draft.points.ids(parameter)
        if len(ids) == 1:
            return ids[0]
        choices = [Choice(value=id, meaning=id, flag=f"--id {shell_word(id)}") for id in ids]
        text = f"Which of the {self._draft.points.plural(parameter)} are these readings for?"
        return self._draft.ask(Question(text=text, choices=choices), about=[self._at])[0]

    def _ask_unit(self, wanted: str) -> str:
        usual = {unit: meaning for unit, meaning in _USUAL_UNITS.items() if headings.measures(unit, wanted)}
        choices = [Choice(value=unit, meaning=meaning, flag=f"--unit {unit}") for unit, meaning in usual.items()]
        question = Question(text=f"What is the unit of {self._subject}?", choices=choices, flag="--unit UNIT")
        return self._draft.ask(question, about=[self._at])[0]

    def _sign_of_multiplier(self) -> str | None:
        """What the file says that may mean that its figures are still to be multiplied."""
        draft = self._draft
        if headings.is_scaled(draft.table.headers[self._at]):
            return quote(draft.table.headers[self._at])
        for at in draft.columns_of(Kind.NUMBER):
            header = draft.table.headers[at]
            is_factor = headings.names_multiplier(header) or headings.names_ratio(header)
            factor = draft.table.columns[at].text(0)
            if is_factor and at not in self._meter.added and not headings.unit_in([header]) and factor != "1":
                return f"{quote(header)} of {factor}"
        return next((quote(title) for title in draft.table.titles if headings.names_multiplier(title)), None)

    def _multiplier(self) -> str:
        known = self._given.get("multiplier") or self._draft.answers.get("multiplier")
        sign = self._sign_of_multiplier()
        if known or not sign:
            return str(known or "1")
        text = f"The file has {sign}. By what must {self._subject} be multiplied? Answer 1 if by nothing."
        return self._draft.ask(Question(text=text, flag="--set multiplier=NUMBER"), about=[self._at])[0]

    def labelled(self) -> Labelled:
        draft = self._draft
        unit = self._unit_in_file()
        id = self._given.get("id") or headings.id_in(self._parts, draft.points)
        id_of_a_row = next(iter(self._ids_of_rows()), None)
        parameter = self._parameter(id or id_of_a_row, unit)
        keys: Keys = {}
        if id or not id_of_a_row:
            id = draft.points.require_id(parameter, id or self._ask_id(parameter), Place(draft.keys["file"]))
            keys["id"] = id
        wanted = self._wanted_unit(parameter, id or id_of_a_row)
        unit = unit or self._ask_unit(wanted)
        keys["parameter"] = parameter
        if not self._has_unit_in_each_cell:
            keys["unit"] = unit
        if (multiplier := self._multiplier()) != "1":
            keys["multiplier"] = multiplier
        if self._meter.added[1:]:
            keys["plus"] = [draft.name(at) for at in self._meter.added[1:]]
        if self._meter.previous is not None:
            keys["minus"] = draft.name(self._meter.previous)
        keys |= {key: self._given[key] for key in ("meter", "plus", "minus") if key in self._given}
        return Labelled(keys, is_rate=headings.is_rate(unit, wanted))


def _is_same(unit: str, other: str) -> bool:
    conversion = find_conversion(unit, other)
    return conversion is not None and not conversion.changes
