"""Parts a table's rows by the id and the meter that they name."""

from typing import NamedTuple

import numpy as np

from jcm_report.parsing.tables.columns import Ints, Mask, cell_text
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import fold


class MeterRows(NamedTuple):
    """The id and the meter are as first written, and blank where no column gives them."""

    id: str
    meter: str
    rows: Ints  # in the file's order


class LabelColumns(NamedTuple):
    id: int | None
    meter: int | None


class _Labels(NamedTuple):
    codes: Ints | int  # for each row, or for all alike, an index into the texts
    texts: list[str]


def _labels(table: Table, at: int | None) -> _Labels:
    """Cells that differ only in letter case are one label."""
    if at is None:
        return _Labels(codes=0, texts=[""])
    cell_codes, cells = table.columns[at].distinct()
    texts: list[str] = []
    code_by_label: dict[str, int] = {}
    codes = []
    for cell in cells:
        text = cell_text(cell)
        label = fold(text)
        if label not in code_by_label:
            code_by_label[label] = len(texts)
            texts.append(text)
        codes.append(code_by_label[label])
    return _Labels(codes=np.array(codes, dtype=np.int32)[cell_codes], texts=texts)


def rows_by_meter(table: Table, good: Mask, columns: LabelColumns) -> list[MeterRows]:
    """Only the `good` rows. One sort parts them all, however many meters there are."""
    if not len(table):
        return []
    ids = _labels(table, columns.id)
    meters = _labels(table, columns.meter)
    stray_key = len(ids.texts) * len(meters.texts)  # beyond the key of any pair
    keys = np.where(good, ids.codes * np.int64(len(meters.texts)) + meters.codes, stray_key)
    keys = keys.astype(np.min_scalar_type(stray_key))  # small integers sort fastest
    order = np.argsort(keys, kind="stable").astype(np.int32)
    boundaries = np.flatnonzero(np.diff(keys[order])) + 1
    groups = []
    for rows in np.split(order, boundaries):
        key = int(keys[rows[0]])
        if key != stray_key:
            id_code, meter_code = divmod(key, len(meters.texts))
            groups.append(MeterRows(id=ids.texts[id_code], meter=meters.texts[meter_code], rows=rows))
    return groups
