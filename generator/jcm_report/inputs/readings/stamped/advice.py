"""The error for a readings file that is not understood: it shows the columns, and a block to start from."""

import json
import re
from collections.abc import Callable
from decimal import Decimal

from jcm_report.findings import Refusal
from jcm_report.inputs.readings.stamped.columns import opens_with
from jcm_report.inputs.readings.stamped.points import KnownPoints
from jcm_report.parsing.dates import meanings, parse_time
from jcm_report.parsing.tables.headers import split_header
from jcm_report.parsing.tables.numeric import read_cell
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import quote, some
from jcm_report.parsing.units import find_conversion

_SOME_COLUMN = "COLUMN"  # stands in the block where the user must fill a name in
_SOME_UNIT = "UNIT"
_ENERGY_OR_POWER = re.compile(r"(?i)(?<![a-z])[kM]?Wh?(?![a-z])")
_HEADERS_NAMED = 30
_OTHER_NUMBERS_NAMED = 12
_MONTHS_ACROSS = 3  # this many headers that are dates show that time runs across


def _is_day(text: str) -> bool:
    is_bare_number = text.replace(".", "", 1).isdigit()
    return not is_bare_number and bool(meanings(text))


def _is_clock(text: str) -> bool:
    return ":" in text and parse_time(text) is not None


def _is_number(text: str) -> bool:
    return isinstance(read_cell(text, mark=None).value, Decimal)


def _headers_over(table: Table, test: Callable[[str], bool]) -> list[str]:
    return [header for at, header in enumerate(table.headers) if header and opens_with(table, at, test)]


def _as_yaml(value: str | list[str]) -> str:
    return json.dumps(value, ensure_ascii=False)


def _likely_unit(header: str) -> str:
    if unit := split_header(header).unit:
        return unit
    found = _ENERGY_OR_POWER.search(header)
    return found.group() if found else _SOME_UNIT


def _ids_in_headers(number_headers: list[str], parameter: str, points: KnownPoints) -> dict[str, str]:
    """The id of each header that names one."""
    ids = {}
    for header in number_headers:
        if id := points.known_id(parameter, split_header(header).name):
            ids[header] = id
    return ids


def _starting_block(table: Table, points: KnownPoints) -> str:
    """A description of this file, as far as its first rows suggest one."""
    days = _headers_over(table, _is_day)
    clocks = _headers_over(table, _is_clock)
    numbers = [header for header in _headers_over(table, _is_number) if header not in days + clocks]
    numbers = numbers or [_SOME_COLUMN]
    times = days[:1] + clocks[:1] or [_SOME_COLUMN]

    parameter = points.parameters()[0]
    ids = _ids_in_headers(numbers, parameter, points)
    others = [header for header in numbers if header not in ids]
    if not ids:
        first = others.pop(0)
        ids[first] = points.ids(parameter)[0]

    is_power = any(find_conversion(_likely_unit(header), "kW") for header in ids)
    kind = "power" if is_power else "amount"
    file_name = table.file.split("/")[-1]
    time = times if len(times) > 1 else times[0]
    lines = [
        "readings:",
        f"  - file: {_as_yaml(file_name)}",
        f"    time: {_as_yaml(time)}",
        "    stamp: end      # or start: which end of its interval a time marks",
        f"    kind: {kind:<9} # amount, register (a running total) or power (a mean)",
        "    columns:",
    ]
    for header, id in ids.items():
        settings = f"id: {_as_yaml(id)}, parameter: {parameter}, unit: {_likely_unit(header)}"
        lines.append(f"      {_as_yaml(header)}: {{{settings}}}")
    if others:
        lines.append(f"      # Add a line for any of these that holds readings: {some(others, _OTHER_NUMBERS_NAMED)}")
    return "\n".join(lines)


def not_understood(table: Table, points: KnownPoints, cause: str) -> Refusal:
    parameter = points.parameters()[0]
    plain = f"month,id,{parameter} [{points.usual_unit(parameter)}]"
    dated_headers = [header for header in table.headers if meanings(header)]
    if len(dated_headers) >= _MONTHS_ACROSS:
        cure = f"The months run across. Turn the table so that they run down (Excel: Paste, Transpose), as in {plain}."
    else:
        cure = f"Head them like {plain}, or describe the file in period.yaml. Check each line of this start:"
        cure += f"\n{_starting_block(table, points)}"
    columns = some((quote(header) for header in table.headers if header), _HEADERS_NAMED)
    return Refusal("columns-not-understood", table.header_place, f"{cause} Its columns are {columns}. {cure}")
