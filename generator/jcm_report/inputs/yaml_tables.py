"""Reads the rows of a table that is written as a list in YAML."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.table_rows import Columns, FilledCell, TableRow, is_blank_cell
from jcm_report.parsing.date_order import settle_order
from jcm_report.parsing.dates import Order, meanings
from jcm_report.parsing.schema import match_keys
from jcm_report.parsing.tables.headers import split_header
from jcm_report.parsing.text import fold_key
from jcm_report.parsing.yaml_file import Map, Seq, scalars


def _single_value(name: str, value: Any, place: Place) -> str:
    if not isinstance(value, str):
        raise Refusal("bad-value", place, f"{name} must be a single value, such as 0.5 or {{value: 0.5, source: …}}.")
    return value


def cell_from_yaml(name: str, value: Any, place: Place, findings: Findings, *, unit: str = "") -> FilledCell | None:
    """`0.4857`, `0.4857 tCO2/MWh` or `{value: …, source: …}`. `unit` is the one that the key states."""
    if value is None:
        return None
    if not isinstance(value, Map):
        return FilledCell(name, _single_value(name, value, place), place, unit=unit)

    block = value
    match_keys(block, ("value", "unit", "source"), findings)
    if block.get("value") is None:
        raise Refusal("missing-key", place, f"{name} has no `value`. Write it as {{value: …, source: …}}.")
    own_unit = block.get("unit")
    source = block.get("source")
    if not isinstance(own_unit, str | None) or not isinstance(source, str | None):
        raise Refusal("bad-value", place, f"The unit and source of {name} must be text. Put them in quotes.")
    text = _single_value(name, block["value"], block.at("value"))
    return FilledCell(name, text, block.at("value"), unit=unit if own_unit is None else own_unit, source=source)


def _date_orders(items: list[Map], columns: Columns) -> list[Order]:
    """The orders of day and month that fit all the table's dates."""
    dates: list[str] = []
    for item in items:
        for key, value in item.items():
            if columns.get(key) == "date":
                dates += scalars(value)
    return settle_order(meanings(text) for text in dates)


def _row_from_yaml(item: Map, columns: Columns, date_orders: Sequence[Order], findings: Findings) -> TableRow:
    by_name = Map(item.place)  # the item, without the units in its keys
    units = {}
    for key, value in item.items():
        name, unit = split_header(key)
        if name in by_name:
            findings.error("repeated", item.at(key), f"{name} stands twice. Keep one of the two.")
        by_name.put(name, value, item.at(key))
        units[fold_key(name)] = unit
    match_keys(by_name, columns, findings)

    cells = {}
    faulty = set(by_name)  # until each has been read
    for name, value in by_name.items():
        with findings.catching():
            cell = cell_from_yaml(name, value, by_name.at(name), findings, unit=units.get(fold_key(name), ""))
            faulty.remove(name)
            if cell and not is_blank_cell(cell.text, columns[name]):
                cells[name] = replace(cell, date_orders=date_orders)
    return TableRow(item.place, cells, faulty=frozenset(faulty))


def rows_from_yaml(written: Any, place: Place, columns: Columns, findings: Findings) -> list[TableRow]:
    """A single row need not be written as a list."""
    items = [written] if isinstance(written, Map) else written
    if not isinstance(items, Seq | list) or not all(isinstance(item, Map) for item in items):
        raise Refusal("bad-value", place, "This must be a list of rows, each opening with a dash, as in `- id: F1`.")
    date_orders = _date_orders(items, columns)
    return [_row_from_yaml(item, columns, date_orders, findings) for item in items]
