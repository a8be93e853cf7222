"""The error for a readings file that is not understood: it shows the columns, and a block to start from."""

import json
import re
from collections.abc import Callable
from decimal import Decimal

from jcm_report.findings import Refusal
from jcm_report.inputs.equipment import Equipment
from jcm_report.parsing.dates import meanings, parse_time
from jcm_report.parsing.tables.numeric import read_cell
from jcm_report.parsing.tables.table import Table, split_header
from jcm_report.parsing.text import quote, some
from jcm_report.parsing.units import find_conversion


def sample_rows(table: Table) -> range:
    return range(min(len(table), 20))


def _headers_over(table: Table, test: Callable[[str], object]) -> list[str]:
    columns = zip(table.headers, table.columns, strict=True)
    return [header for header, cells in columns if header and any(test(cells.text(row)) for row in sample_rows(table))]


def _text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _block(table: Table, equipment: Equipment) -> str:
    days = _headers_over(table, lambda text: not text.replace(".", "", 1).isdigit() and meanings(text))
    clocks = _headers_over(table, lambda text: ":" in text and parse_time(text) is not None)
    numbers = _headers_over(table, lambda text: isinstance(read_cell(text, None)[0], Decimal))
    numbers = [header for header in numbers if header not in (*days, *clocks)] or ["COLUMN"]
    parameter, (owner, _) = next(iter(equipment.methodology.monitored.items()))
    named = {header: row for header in numbers if (row := equipment.get(owner, split_header(header)[0]))}
    lines, power = [], False
    for header, row in (named or {numbers[0]: equipment.rows[owner][0]}).items():
        stated = re.search(r"(?i)(?<![a-z])[kM]?Wh?(?![a-z])", header)
        unit = split_header(header)[1] or (stated[0] if stated else "UNIT")
        power = power or find_conversion(unit, "kW") is not None
        lines.append(f"      {_text(header)}: {{id: {_text(row.id)}, parameter: {parameter}, unit: {unit}}}")
    others = [header for header in numbers[0 if named else 1 :] if header not in named]
    lines += [f"      # Add a line for any of these that holds readings: {some(others, 12)}"] if others else []
    times = [*days[:1], *clocks[:1]] or ["COLUMN"]
    head = f"""readings:
  - file: {_text(table.file.rpartition("/")[2])}
    time: {_text(times if len(times) > 1 else times[0])}
    stamp: end      # or start: which end of its interval a time marks
    kind: {"power " if power else "amount"}    # amount, register (a running total) or power (a mean)
    columns:"""
    return "\n".join([head, *lines])


def not_understood(table: Table, equipment: Equipment, cause: str) -> Refusal:
    parameter, (_, spec) = next(iter(equipment.methodology.monitored.items()))
    columns, plain = (
        some((quote(header) for header in table.headers if header), 30),
        f"month,id,{parameter} [{spec.unit}]",
    )
    if sum(bool(meanings(header)) for header in table.headers) > 2:
        cure = f"The months run across. Turn the table so that they run down (Excel: Paste, Transpose), as in {plain}."
    else:
        cure = f"Head them like {plain}, or describe the file in period.yaml. Check each line of this start:"
        cure += f"\n{_block(table, equipment)}"
    return Refusal("columns-not-understood", table.header_place, f"{cause} Its columns are {columns}. {cure}")
