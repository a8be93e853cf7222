"""Finds the columns that hold readings: those that the description names, or else those whose headers say so."""

import re

from jcm_report.findings import Refusal
from jcm_report.inputs.readings.stamped.columns import column_name, find_column
from jcm_report.inputs.readings.stamped.description import ColumnSettings
from jcm_report.inputs.readings.stamped.headers import Headers, IdHeading
from jcm_report.inputs.readings.stamped.layout import ValueColumn
from jcm_report.parsing.tables.headers import split_header
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import quote
from jcm_report.parsing.units import find_conversion

_ELECTRICAL_UNIT = re.compile(r"(?i)[kmg]?(?:w|var?)h?")


def _contradicts(header_unit: str, unit: str) -> bool:
    """What a header has in brackets need not be a unit, so an unrelated text counts only if it is an electrical one."""
    if conversion := find_conversion(header_unit, unit):
        return conversion.changes
    return _ELECTRICAL_UNIT.fullmatch(header_unit) is not None


def _described_parameter(settings: ColumnSettings, unit: str, headers: Headers) -> str:
    if settings.parameter:
        return headers.points.require_parameter(settings.parameter, settings.at("parameter"))
    ids = headers.id_heading(settings.id).ids if settings.id else {}
    if ids:
        return headers.only_parameter(IdHeading(ids, unit), settings.at())
    return next(iter(headers.points.parameters()), "")


def _refuse_contradiction(table: Table, at: int, unit: str, settings: ColumnSettings) -> None:
    header_unit = split_header(table.headers[at]).unit
    if _contradicts(header_unit, unit):
        cause = f"The column {quote(table.headers[at])} says {header_unit}, but its unit is set to {unit}"
        cure = "Set it to what the file says; for kW, with `kind: power`."
        raise Refusal("bad-unit", settings.at("unit"), f"{cause}. {cure}")


def described_column(table: Table, name: str, settings: ColumnSettings, headers: Headers) -> ValueColumn:
    """The column that one item of `columns:` describes."""
    at = find_column(table, name, settings.at())
    plus = tuple(find_column(table, other, settings.at("plus")) for other in settings.plus)
    minus = find_column(table, settings.minus, settings.at("minus")) if settings.minus else None
    unit = settings.unit or split_header(table.headers[at]).unit
    for part in (at, *plus):
        _refuse_contradiction(table, part, unit, settings)
    parameter = _described_parameter(settings, unit, headers)
    id = headers.points.require_id(parameter, settings.id, settings.at("id")) if settings.id else None
    return ValueColumn(
        at=at,
        label=column_name(table, at),
        plus=plus,
        minus=minus,
        parameter=parameter,
        unit=unit,
        unit_place=settings.at("unit"),
        id=id,
        meter=settings.meter or "",
        multiplier=settings.multiplier,
    )


def _is_users_own(table: Table, at: int, heading: IdHeading, headers: Headers) -> bool:
    """Whether a column such as `C1 [h]` holds no readings, since those of C1 stand in another."""
    if not heading.unit or headers.fitting_parameters(heading):
        return False
    others = (headers.id_heading(header) for other_at, header in enumerate(table.headers) if other_at != at)
    return any(other.ids == heading.ids and headers.fitting_parameters(other) for other in others)


def headed_column(table: Table, at: int, headers: Headers) -> ValueColumn | None:
    """A column that is headed by a parameter, or by an id. None for any other."""
    header = table.headers[at]
    if not header:
        return None
    if known := headers.key_or_parameter(header):
        return ValueColumn(at=at, label=header, parameter=known.name, unit=known.unit, unit_place=table.header_place)
    heading = headers.id_heading(header)
    if not heading.ids or _is_users_own(table, at, heading, headers):
        return None
    parameter = headers.only_parameter(heading, table.header_place)
    return ValueColumn(
        at=at,
        label=header,
        parameter=parameter,
        unit=heading.unit,
        unit_place=table.header_place,
        id=heading.ids[parameter],
    )
