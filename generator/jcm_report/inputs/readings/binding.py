"""Ties the plain labels of stamped values to the project's equipment, and to the methodology's units."""

import numpy as np

from jcm_report.findings import Place, Refusal
from jcm_report.inputs.equipment import Equipment, Row
from jcm_report.inputs.readings.series import Series, Source
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.stamped.values import StampedValues
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import quote
from jcm_report.parsing.units import Conversion, conversion, find_conversion, times_hour


class EquipmentPoints:
    """The `KnownPoints` of a project's equipment."""

    def __init__(self, equipment: Equipment) -> None:
        self._equipment = equipment

    def parameters(self) -> list[str]:
        return list(self._equipment.methodology.monitored)

    def ids(self, parameter: str) -> list[str]:
        return [row.id for row in self._equipment.rows_with(parameter)]

    def plural(self, parameter: str) -> str:
        return self._equipment.table_of(parameter)

    def usual_unit(self, parameter: str) -> str | None:
        return self._equipment.definition_of(parameter).unit

    def unit(self, parameter: str, id: str) -> str:
        return self._equipment.unit(_known_row(self._equipment, parameter, id), parameter)

    def known_id(self, parameter: str, text: str) -> str | None:
        row = self._equipment.get(self._equipment.table_of(parameter), text)
        return row.id if row else None

    def require_id(self, parameter: str, text: str, place: Place) -> str:
        return self._equipment.point(text, parameter, place).row.id

    def require_parameter(self, text: str, place: Place) -> str:
        return self._equipment.parameter(text, place)


def _known_row(equipment: Equipment, parameter: str, id: str) -> Row:
    row = equipment.get(equipment.table_of(parameter), id)
    assert row is not None, "the id was given out by EquipmentPoints"
    return row


class SeriesBinder:
    """Makes series of the stamped values of one table."""

    def __init__(self, equipment: Equipment, table: Table, export: Export) -> None:
        self._equipment = equipment
        self._table = table
        self._export = export

    def bind(self, values: StampedValues) -> Series:
        """Position for position, so that blank and faulty cells are still in it."""
        row = _known_row(self._equipment, values.parameter, values.id)
        source = Source(
            file=self._table.file,
            sheet=self._table.sheet,
            column=values.column,
            unit=values.unit,
            conversion=self._conversion(values, row),
            kind=self._export.kind,
            rollover=self._export.rollover,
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
            source=np.zeros(len(values.line), np.int16),
        )

    def _conversion(self, values: StampedValues, row: Row) -> Conversion:
        unit = values.unit
        wanted = self._equipment.unit(row, values.parameter)
        subject = f"The column {quote(values.column)}"
        if not unit:
            cure = f'Head it "{values.column} [{wanted}]", with the unit that it is in, or set `unit` under `columns:`.'
            raise Refusal("bad-unit", values.unit_place, f"{subject} states no unit, and readings must. {cure}")
        is_power = self._export.kind == "power"
        try:
            return conversion(times_hour(unit) if is_power else unit, wanted)
        except ValueError as problem:
            unit_per = self._equipment.definition_of(values.parameter).unit_per
            if is_power:
                message = f"{subject} is in {unit}, which is no rate. With `kind: power`, state a unit such as kW."
            elif find_conversion(times_hour(unit), wanted):
                message = f"{subject} is in {unit}, a rate. {self._table.cure('`kind: power`')}"
            elif unit_per:
                message = f"{subject} {problem}, or give {unit_per} of {row.id} per {unit}."
            else:
                message = f"{subject} {problem}."
            raise Refusal("bad-unit", values.unit_place, message) from None
