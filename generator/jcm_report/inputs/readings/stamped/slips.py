"""A column that is nearly a known one is a slip. Ignoring it would lose readings."""

import re
from collections.abc import Collection

from jcm_report.findings import Refusal
from jcm_report.inputs.headings import SLIP_LIKENESS, slip_message
from jcm_report.inputs.readings.stamped.headers import KEYS
from jcm_report.inputs.readings.stamped.layout import ValueColumn
from jcm_report.inputs.readings.stamped.points import KnownPoints
from jcm_report.parsing.tables.headers import split_header
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import fold, nearest, quote
from jcm_report.parsing.units import find_conversion

_HINT_LIKENESS = 0.75  # a hint may guess more freely, since its file is refused in any case


def _without_numbers(id: str) -> str:
    return re.sub(r"[\d_ -]+", "", fold(id))


def _looks_like_one_of(name: str, ids: list[str]) -> bool:
    if _without_numbers(name) in {_without_numbers(id) for id in ids}:
        return True
    return bool(nearest(name, ids, SLIP_LIKENESS))


def refuse_slips(
    table: Table, unused: list[int], values: list[ValueColumn], points: KnownPoints, *, has_meter_column: bool
) -> None:
    """`unused` holds the columns that would be ignored."""
    present = {column.parameter for column in values}
    absent = [parameter for parameter in points.parameters() if parameter not in present]
    if not has_meter_column:
        absent.append("meter")
    headed_by_id = [column for column in values if column.id is not None]
    for at in unused:
        name, unit = split_header(table.headers[at])
        meant = nearest(name, absent, SLIP_LIKENESS)
        if meant and (meant == "meter" or not headed_by_id):
            raise Refusal("unknown-column", table.header_place, slip_message(name, meant))
        for column in headed_by_id:
            if find_conversion(unit, column.unit) and _looks_like_one_of(name, points.ids(column.parameter)):
                points.require_id(column.parameter, name, table.header_place)


def hint_at_key(table: Table, found_keys: Collection[str]) -> str:
    """A sentence to append about the first header that is nearly a key such as `month`, or else nothing."""
    absent = [key for key in KEYS if key not in found_keys]
    for header in table.headers:
        if meant := nearest(header, absent, _HINT_LIKENESS):
            return f" Did you mean {quote(meant)} for {quote(header)}?"
    return ""
