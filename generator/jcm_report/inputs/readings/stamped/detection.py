"""Works out a table's layout from its headers and its description."""

from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.headings import column_label, is_in_use, tell_ignored
from jcm_report.inputs.readings.stamped.advice import not_understood
from jcm_report.inputs.readings.stamped.columns import column_name, find_column
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.stamped.headers import KEYS, Headers
from jcm_report.inputs.readings.stamped.layout import Layout, ValueColumn
from jcm_report.inputs.readings.stamped.slips import hint_at_key, refuse_slips
from jcm_report.inputs.readings.stamped.time_columns import find_time_columns
from jcm_report.inputs.readings.stamped.value_columns import described_column, headed_column
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import quote


class _SortedColumns:
    """A table's columns, sorted into keys such as `month` or `id`, and columns of readings."""

    def __init__(self, table: Table, headers: Headers) -> None:
        described = headers.export.columns
        self.keys: dict[str, int] = {}
        self.values: list[ValueColumn] = [
            described_column(table, name, settings, headers) for name, settings in described.items()
        ]
        for at, header in enumerate(table.headers):
            known = headers.key_or_parameter(header)
            if known and known.name in KEYS:
                if known.name in self.keys and not described:
                    raise Refusal("repeated", table.header_place, f"Two columns are headed {known.name}. Rename one.")
                self.keys.setdefault(known.name, at)
            elif not described:
                column = headed_column(table, at, headers)
                if column:
                    self.values.append(column)


def _refuse_added_twice(table: Table, values: list[ValueColumn], export: Export) -> None:
    counted = [column.at for column in values]
    for column in values:
        for at in column.plus:
            if at in counted:
                message = (
                    f"The column {quote(column_name(table, at))} is named twice, so it would count twice. Keep one."
                )
                raise Refusal("repeated", export.at("columns"), message)
            counted.append(at)


def find_layout(table: Table, headers: Headers, findings: Findings) -> Layout:
    columns = _SortedColumns(table, headers)
    export = headers.export
    keys = columns.keys
    if export.id_column:
        keys["id"] = find_column(table, export.id_column, export.at("id_column"))
    if export.meter_column:
        keys["meter"] = find_column(table, export.meter_column, export.at("meter_column"))
    times = find_time_columns(table, keys, export)
    time_positions = times.positions if times else []
    values = [column for column in columns.values if column.at not in time_positions]

    id_at = keys.get("id") if any(column.id is None for column in values) else None
    meter_at = keys.get("meter") if any(not column.meter for column in values) else None
    sum_over = find_column(table, export.sum_over, export.at("sum_over")) if export.sum_over else None
    if meter_at == sum_over:
        meter_at = None
    unit_at = keys.get("unit") if len(values) == 1 else None

    value_positions = [at for column in values for at in column.positions]
    _refuse_added_twice(table, values, export)
    used = {id_at, meter_at, unit_at, sum_over, *time_positions, *value_positions}
    unused = [at for at in range(len(table.headers)) if at not in used and is_in_use(table, at)]
    if not export.columns:
        refuse_slips(table, unused, values, headers.points, has_meter_column=meter_at is not None)
    if not times or not values:
        lacking = "the readings" if times else "the month, date or time"
        cause = f"No column of this file is known to hold {lacking}.{hint_at_key(table, keys)}"
        if not times and not values:
            cause += table.where_headers_are_sought
        raise not_understood(table, headers.points, cause)
    tell_ignored(table, [column_label(table, at) for at in unused], findings)
    return Layout(times=times, values=values, id=id_at, meter=meter_at, unit=unit_at, sum_over=sum_over, unused=unused)
