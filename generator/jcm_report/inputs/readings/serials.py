"""Notices where the serial number beside a register's readings changes, which means another meter."""

import re

import numpy as np

from jcm_report.inputs.readings.series import SerialChange
from jcm_report.inputs.readings.stamped.values import StampedValues
from jcm_report.parsing.tables.columns import Column, cell_text
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import fold, is_no_value

_SERIAL_HEADING = re.compile(
    r"(?i)serial|\bs/?n\b|^(?:meter|device)(?:[ _.#-]*(?:no|number|id)\.?)?$"
    r"|(?:หมายเลข|เลขที่)(?:เครื่อง|มิเตอร์)|(?:製造|計器|メーター?)番号|シリアル"
)
# A column that changes more often than once in this many readings numbers the rows, and names no meter.
_FEWEST_READINGS_FOR_A_METER = 2


def serial_column(table: Table) -> Column | None:
    for at, header in enumerate(table.headers):
        if _SERIAL_HEADING.search(header):
            return table.columns[at]
    return None


def serial_changes(serials: Column, values: StampedValues) -> dict[int, SerialChange]:
    """By the time of each new meter's first reading."""
    codes, cells = serials.distinct()
    if not 1 < len(cells) <= len(codes) / _FEWEST_READINGS_FOR_A_METER:
        return {}
    texts = [cell_text(cell) for cell in cells]
    is_serial = np.array([bool(text) and not is_no_value(text) for text in texts])
    own_codes = codes[values.cell_rows]
    stated = np.flatnonzero(is_serial[own_codes] & values.filled)
    in_order = stated[np.argsort(values.start[stated], kind="stable")]
    changes = {}
    for at in np.flatnonzero(np.diff(own_codes[in_order])).tolist():
        change = SerialChange(old=texts[own_codes[in_order[at]]], new=texts[own_codes[in_order[at + 1]]])
        if fold(change.old) != fold(change.new):
            changes[int(values.start[in_order[at + 1]])] = change
    return changes
