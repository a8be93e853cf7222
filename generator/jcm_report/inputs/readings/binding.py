"""Ties the plain labels of stamped values to the project's equipment, and to the methodology's units."""

from typing import NamedTuple

import numpy as np

from jcm_report.findings import Place, Refusal
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.readings.series import Series, Source
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.stamped.values import StampedValues
from jcm_report.inputs.rows import Row
from jcm_report.parsing.arrays import constant
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import quote, suggest
from jcm_report.parsing.units import Conversion, conversion, find_conversion, times_hour


class EquipmentPoints:
    """The `KnownPoints` of a project's equipment, under all its methodologies."""

    def __init__(self, equipment: Equipment) -> None:
        self._equipment = equipment

    def parameters(self) -> list[str]:
        return list(dict.fromkeys(name for each in self._equipment.family for name in each.methodology.monitored))

    def _monitoring(self, parameter: str) -> list[Equipment]:
        return [equipment for equipment in self._equipment.family if parameter in equipment.methodology.monitored]

    def ids(self, parameter: str) -> list[str]:
        return list(dict.fromkeys(row.id for each in self._monitoring(parameter) for row in each.metered(parameter)))

    def plural(self, parameter: str) -> str:
        return " and ".join(dict.fromkeys(each.table_of(parameter) for each in self._monitoring(parameter)))

    def usual_unit(self, parameter: str) -> str | None:
        return self._monitoring(parameter)[0].definition_of(parameter).unit

    def unit(self, parameter: str, id: str) -> str:
        equipment, row = _rows_named(self._equipment, parameter, id)[0]
        return equipment.unit(row, parameter)

    def known_id(self, parameter: str, text: str) -> str | None:
        named = _rows_named(self._equipment, parameter, text)
        return named[0].row.id if named else None

    def require_id(self, parameter: str, text: str, place: Place) -> str:
        if id := self.known_id(parameter, text):
            return id
        suggestion = suggest(text, self.ids(parameter))
        raise Refusal("unknown-id", place, f"There is no {quote(text)} in {self.plural(parameter)}. {suggestion}")

    def require_parameter(self, text: str, place: Place) -> str:
        return self._equipment.first_to_monitor(text).parameter(text, place)


class _OwnedRow(NamedTuple):
    equipment: Equipment
    row: Row


def _rows_named(equipment: Equipment, parameter: str, id: str) -> list[_OwnedRow]:
    """More than one only for what methodologies have in common, such as a factory."""
    return [
        _OwnedRow(each, row)
        for each in equipment.family
        if parameter in each.methodology.monitored and (row := each.get_metered(parameter, id))
    ]


class SeriesBinder:
    """Makes series of the stamped values of one table."""

    def __init__(self, equipment: Equipment, table: Table, export: Export) -> None:
        self._equipment = equipment
        self._table = table
        self._export = export

    def bind(self, values: StampedValues) -> list[Series]:
        """One for each methodology that has the point. Blank and faulty cells are still in it, each in its position."""
        return [self._series(values, *owned) for owned in _rows_named(self._equipment, values.parameter, values.id)]

    def _series(self, values: StampedValues, equipment: Equipment, row: Row) -> Series:
        source = Source(
            file=self._table.file,
            sheet=self._table.sheet,
            column=values.column,
            unit=values.unit,
            conversion=self._conversion(values, equipment, row),
            kind=self._export.kind,
            rollover=self._export.rollover,
            resets_daily=self._export.resets == "daily",
            columns_added=values.columns_added,
            rows_added=values.rows_added,
            multiplier=values.multiplier,
        )
        return Series(
            row=row,
            parameter=values.parameter,
            meter=values.meter,
            sources=[source],
            scale=values.scale,
            start=values.start,
            end=values.end,
            value=values.value,
            line=values.line,
            source=constant(0, len(values.line), np.int16),
        )

    def _conversion(self, values: StampedValues, equipment: Equipment, row: Row) -> Conversion:
        unit = values.unit
        wanted = equipment.unit(row, values.parameter)
        subject = f"The column {quote(values.column)}"
        if not unit:
            cure = f'Head it "{values.column} [{wanted}]", with the unit that it is in, or set `unit` under `columns:`.'
            raise Refusal("bad-unit", values.unit_place, f"{subject} states no unit, and readings must. {cure}")
        is_power = self._export.kind == "power"
        try:
            return conversion(times_hour(unit) if is_power else unit, wanted)
        except ValueError as problem:
            unit_per = equipment.definition_of(values.parameter).unit_per
            if is_power:
                message = f"{subject} is in {unit}, which is no rate. With `kind: power`, state a unit such as kW."
            elif find_conversion(times_hour(unit), wanted):
                message = f"{subject} is in {unit}, a rate. {self._table.cure('`kind: power`')}"
            elif unit_per:
                message = f"{subject} {problem}, or give {unit_per} of {row.id} per {unit}."
            else:
                message = f"{subject} {problem}."
            raise Refusal("bad-unit", values.unit_place, message) from None
